import type { Feature } from '../app/feature';
import { currentTrace } from '../app/trace-store';
import { openDialog } from '../../shared/ui/dialog';
import { ExportDialog } from './export-dialog';

export default {
  commands: [
    {
      id: 'file.export-data',
      label: 'Export Data…',
      menu: 'File',
      order: 320,
      keys: ['Ctrl+E'],
      enabled: () => currentTrace()?.info.complete === true,
      run: () => openDialog(<ExportDialog />),
    },
  ],
} satisfies Feature;
