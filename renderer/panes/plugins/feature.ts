import { FolderOpen, Plus, Puzzle } from 'lucide-react';
import type { Feature } from '../../shell/app/feature';
import { showPane } from '../../shell/app/layout-store';
import { useList } from '../events/list-store';
import { newPlugin } from './new-plugin';
import { pluginService } from './plugin-service';
import { PluginsPane } from './plugins-pane';

/** Only the desktop's window may write plugins. */
const WRITING = { menu: 'Plugins', service: 'desktop' } as const;

export default {
  panes: [{ id: 'plugins', title: 'Plugins', place: 'drawer', order: 80, component: PluginsPane }],
  stores: [useList],
  commands: [
    {
      id: 'plugins.show',
      label: 'Show Plugins',
      menu: 'Plugins',
      order: 10,
      icon: Puzzle,
      run: () => showPane('plugins'),
    },
    {
      ...WRITING,
      id: 'plugins.new',
      label: 'New Plugin…',
      order: 110,
      icon: Plus,
      withoutTrace: true,
      run: () => newPlugin(),
    },
    {
      ...WRITING,
      id: 'plugins.write-for-event',
      label: 'Write a Plugin for This Event…',
      order: 120,
      enabled: () => useList.getState().current !== undefined,
      run: () => newPlugin(useList.getState().current?.event),
    },
    {
      ...WRITING,
      id: 'plugins.open-folder',
      label: 'Open Plugins Folder',
      order: 130,
      icon: FolderOpen,
      withoutTrace: true,
      run: () => pluginService.openFolder(),
    },
  ],
} satisfies Feature;
