import { useHost } from '../app/connection';
import type { Feature } from '../app/feature';
import { openPaths } from '../app/files';

export default {
  commands: [
    {
      id: 'help.demo',
      label: 'Open the Demo',
      menu: 'Help',
      order: 200,
      withoutTrace: true,
      run: () => openPaths([useHost.getState().demoPath]),
    },
  ],
} satisfies Feature;
