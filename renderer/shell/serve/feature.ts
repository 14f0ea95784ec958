import type { ServeService } from '../../../core/base/protocol/serve';
import { hasService, onServiceEvent, service, useHost } from '../app/connection';
import type { Feature } from '../app/feature';
import { keepViewNow } from '../app/saved-view';
import { LinkBanner, UploadBanner } from './banners';
import { ServerFilesDialog, useServerFiles } from './choose-files';
import { download } from './download';

async function listServerFiles(): Promise<void> {
  useServerFiles.setState({ paths: await service<ServeService>('serve').givenFiles() });
}

export default {
  banners: [
    { id: 'serve.link', order: 0, component: LinkBanner },
    { id: 'serve.upload', order: 1, component: UploadBanner },
    { id: 'serve.files', order: 2, component: ServerFilesDialog },
  ],
  start() {
    if (!hasService('serve')) return;
    onServiceEvent('serve', download);
    // The session has not heard of what was changed while the connection was down.
    useHost.subscribe(keepViewNow);
    void listServerFiles();
  },
} satisfies Feature;
