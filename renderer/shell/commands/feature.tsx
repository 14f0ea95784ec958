import { Keyboard, PanelBottom, PanelLeft, SquareChevronRight } from 'lucide-react';
import { hasService } from '../app/connection';
import { desktop } from '../app/electron-platform';
import type { Command, Feature } from '../app/feature';
import { useLayout } from '../app/layout-store';
import { setPreference, usePreferences } from '../app/preferences';
import { type ThemeChoice, themeChoice } from '../../shared/theme/theme';
import { openDialog } from '../../shared/ui/dialog';
import { About } from './about';
import './commands.css';
import { HelpSheet } from './help-sheet';
import { Palette } from './palette';

const themeCommand = (theme: ThemeChoice, label: string): Command => ({
  id: `view.theme-${theme}`,
  label,
  menu: 'View',
  submenu: 'Theme',
  order: 830,
  withoutTrace: true,
  checked: () => themeChoice() === theme,
  run() {
    setPreference('theme', theme);
    return hasService('desktop') && desktop.setTheme(theme);
  },
});

export default {
  stores: [useLayout, usePreferences],
  commands: [
    {
      id: 'view.side',
      label: 'Process List',
      menu: 'View',
      order: 810,
      keys: ['Ctrl+B'],
      icon: PanelLeft,
      toolbar: 20,
      checked: () => useLayout.getState().sideOpen,
      run: () => useLayout.setState(({ sideOpen }) => ({ sideOpen: !sideOpen })),
    },
    {
      id: 'view.bottom',
      label: 'Bottom Panes',
      menu: 'View',
      order: 820,
      keys: ['Ctrl+J'],
      icon: PanelBottom,
      checked: () => useLayout.getState().bottomOpen,
      run: () => useLayout.setState(({ bottomOpen }) => ({ bottomOpen: !bottomOpen })),
    },
    themeCommand('system', 'Follow the System'),
    themeCommand('light', 'Light'),
    themeCommand('dark', 'Dark'),
    {
      id: 'help.palette',
      label: 'Command Palette…',
      menu: 'Help',
      order: 100,
      keys: ['Ctrl+Shift+P', 'F1'],
      icon: SquareChevronRight,
      withoutTrace: true,
      run: () => openDialog(<Palette />),
    },
    {
      id: 'help.keys',
      label: 'Keys and Mouse…',
      menu: 'Help',
      order: 110,
      keys: ['?'],
      icon: Keyboard,
      toolbar: 900,
      withoutTrace: true,
      run: () => openDialog(<HelpSheet />),
    },
    {
      id: 'help.about',
      label: 'About Wakeline…',
      menu: 'Help',
      order: 900,
      withoutTrace: true,
      run: () => openDialog(<About />),
    },
  ],
} satisfies Feature;
