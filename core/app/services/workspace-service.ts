import { basename, dirname, join } from 'node:path';
import { WORKSPACE_EXTENSION, type WorkspaceService } from '../../base/protocol/library';
import type { ServiceContext } from '../session/host';
import { mapPaths } from '../settings/request-schema';
import { writeWorkspace } from '../workspace/workspace-file';

export function workspaceService({ host, session }: ServiceContext): WorkspaceService {
  return {
    async save() {
      const { trace, view } = session.workspace();
      const stem = basename(trace.path).replace(/(?<=.)\.[^.]*?(\.(gz|xz|lzma|zst))?$/, '');
      return host.saveFile(`${stem}.${WORKSPACE_EXTENSION}`, (path) => {
        // Where a download will end up is not known, nor where an upload came from: they are taken to lie together.
        const base = dirname(host.openWindow ? path : trace.path);
        const place = (file: string): string =>
          host.isTemporary?.(file) || host.isTemporary?.(trace.path) ? join(base, basename(file)) : file;
        return writeWorkspace(path, { trace: mapPaths(trace, place), view }, base);
      });
    },
  };
}
