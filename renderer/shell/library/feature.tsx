import { Info, Save } from 'lucide-react';
import { WORKSPACE_EXTENSION, type WorkspaceService } from '../../../core/base/protocol/library';
import { service } from '../app/connection';
import type { Feature } from '../app/feature';
import { openPaths } from '../app/files';
import { platform } from '../app/platform';
import { keepViewNow } from '../app/saved-view';
import { currentTrace } from '../app/trace-store';
import { openDialog } from '../../shared/ui/dialog';
import { toast } from '../../shared/ui/toast';
import { followLibrary } from './library-store';
import { MissingFileDialog } from './missing-file';
import { Properties } from './properties';

export default {
  start: followLibrary,
  banners: [{ id: 'missing', order: 0, component: MissingFileDialog }],
  commands: [
    {
      id: 'file.open-workspace',
      label: 'Open Workspace…',
      menu: 'File',
      order: 200,
      withoutTrace: true,
      async run() {
        const filters = [{ name: 'Wakeline workspaces', extensions: [WORKSPACE_EXTENSION] }];
        await openPaths(await platform().chooseFiles({ title: 'Open a Workspace', filters }));
      },
    },
    {
      id: 'file.save-workspace',
      label: 'Save Workspace…',
      menu: 'File',
      order: 210,
      keys: ['Ctrl+S'],
      icon: Save,
      async run() {
        keepViewNow();
        const saved = await service<WorkspaceService>('workspace').save();
        if (saved !== undefined) toast(`Saved ${saved}`);
      },
    },
    {
      id: 'trace.properties',
      label: 'Properties…',
      menu: 'Trace',
      order: 900,
      keys: ['Ctrl+I'],
      icon: Info,
      run() {
        const trace = currentTrace();
        if (trace) openDialog(<Properties path={trace.request.path} info={trace.info} />);
      },
    },
  ],
} satisfies Feature;
