import { FilePlus2 } from 'lucide-react';
import type { Feature } from '../../shell/app/feature';
import { currentTrace } from '../../shell/app/trace-store';
import { AddedFiles } from './added-files';
import { AlignmentStatus } from './alignment-status';
import { ADDED_FILES_PANE, addFile, editImport, openWith } from './import-actions';
import { showPane } from '../../shell/app/layout-store';

export default {
  commands: [
    { id: 'file.open-with', label: 'Open With…', menu: 'File', order: 105, withoutTrace: true, run: () => openWith() },
    { id: 'trace.add-file', label: 'Add File…', menu: 'Trace', order: 600, icon: FilePlus2, run: addFile },
    {
      id: 'trace.added-files',
      label: 'Show Added Files',
      menu: 'Trace',
      order: 605,
      run: () => showPane(ADDED_FILES_PANE),
    },
    {
      id: 'trace.import-options',
      label: 'Import Options…',
      menu: 'Trace',
      order: 610,
      enabled: () => currentTrace()?.info.importer !== undefined,
      run: editImport,
    },
  ],
  panes: [{ id: ADDED_FILES_PANE, title: 'Added Files', place: 'drawer', order: 70, component: AddedFiles }],
  statusItems: [{ id: 'alignment', order: 60, component: AlignmentStatus }],
} satisfies Feature;
