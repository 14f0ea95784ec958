import { create } from 'zustand';
import { usePreferences } from '../../shell/app/preferences';

export type ThemeChoice = 'system' | 'light' | 'dark';

/** For canvases, which must draw again when it changes. All else uses the tokens in tokens.css. */
export const useTheme = create<{ dark: boolean }>(() => ({ dark: false }));

export function themeChoice(): ThemeChoice {
  const { theme } = usePreferences.getState();
  return theme === 'light' || theme === 'dark' ? theme : 'system';
}

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const dark = themeChoice() === 'system' ? system.matches : themeChoice() === 'dark';
    document.documentElement.dataset.theme = dark ? 'dark' : 'light';
    if (dark !== useTheme.getState().dark) useTheme.setState({ dark });
  };
  system.addEventListener('change', apply);
  usePreferences.subscribe(apply);
  apply();
}
