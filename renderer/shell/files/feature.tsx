import { FolderOpen, RotateCw } from 'lucide-react';
import type { TraceRequest } from '../../../core/base/protocol/app';
import { session, useSession } from '../app/connection';
import { desktop } from '../app/electron-platform';
import type { Feature } from '../app/feature';
import { openPaths } from '../app/files';
import { platform } from '../app/platform';
import { keepViewNow } from '../app/saved-view';
import { openDialog } from '../../shared/ui/dialog';
import { DropTarget } from './drop-target';
import './files.css';
import { LoadingStatus } from './loading';
import { PartDialog } from './part-dialog';
import { SessionBanners } from './session-banners';
import { TraceStatus } from './trace-status';

function latestRequest(): TraceRequest | undefined {
  const { loading, shown } = useSession.getState();
  return (loading ?? shown)?.request;
}

const FILE = { menu: 'File', withoutTrace: true } as const;
const TRACE = { menu: 'Trace', withoutTrace: true, enabled: (): boolean => latestRequest() !== undefined } as const;

export default {
  banners: [
    { id: 'session', order: 10, component: SessionBanners },
    { id: 'drop', order: 11, component: DropTarget },
  ],
  statusItems: [
    { id: 'trace', order: 0, component: TraceStatus },
    { id: 'loading', order: 1000, component: LoadingStatus },
  ],
  commands: [
    {
      ...FILE,
      id: 'file.open',
      label: 'Open…',
      order: 100,
      keys: ['Ctrl+O'],
      icon: FolderOpen,
      toolbar: 10,
      start: 10,
      // Traces are told by their content, so no names are filtered out.
      run: async () => openPaths(await platform().chooseFiles({ title: 'Open a Trace', multiple: true })),
    },
    {
      ...FILE,
      id: 'file.open-part',
      label: 'Open a Part…',
      order: 120,
      async run() {
        const [path] = await platform().chooseFiles({ title: 'Open a Part of a Trace' });
        if (path) openDialog(<PartDialog request={{ path }} />);
      },
    },
    {
      ...FILE,
      id: 'file.new-window',
      label: 'New Window',
      order: 900,
      keys: ['Ctrl+N'],
      service: 'desktop',
      run: () => desktop.newWindow(),
    },
    {
      ...TRACE,
      id: 'file.close',
      label: 'Close Trace',
      menu: 'File',
      order: 910,
      run() {
        keepViewNow();
        return session.closeTrace();
      },
    },
    {
      ...FILE,
      id: 'file.close-window',
      label: 'Close Window',
      order: 920,
      keys: ['Ctrl+W'],
      service: 'desktop',
      run: () => desktop.closeWindow(),
    },
    {
      ...FILE,
      id: 'file.quit',
      label: 'Quit',
      order: 930,
      keys: ['Ctrl+Q'],
      service: 'desktop',
      run: () => desktop.quit(),
    },
    {
      ...TRACE,
      id: 'trace.reload',
      label: 'Reload',
      order: 800,
      keys: ['Ctrl+R'],
      icon: RotateCw,
      run: () => session.reload(),
    },
    {
      ...TRACE,
      id: 'trace.part',
      label: 'Load a Part…',
      order: 810,
      run() {
        const request = latestRequest();
        if (request) openDialog(<PartDialog request={request} />);
      },
    },
    {
      ...TRACE,
      id: 'trace.cancel',
      label: 'Cancel Loading',
      order: 820,
      enabled: () => useSession.getState().loading !== undefined,
      run: () => session.cancel(),
    },
  ],
} satisfies Feature;
