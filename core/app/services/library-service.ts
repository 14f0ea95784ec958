import { existsAsFile } from '../session/file-identity';
import type { LibraryEntry, LibraryService } from '../../base/protocol/library';
import type { ServiceContext } from '../session/host';

export function libraryService({ host, emit, onDispose }: ServiceContext): LibraryService {
  const { profile } = host;
  onDispose(profile.onChange((change) => change === 'library' && emit('changed')));

  const list = async (): Promise<LibraryEntry[]> =>
    (await profile.records())
      .filter(({ trace }) => host.mayRead(trace.path))
      .map(({ trace, alias, note, openedAt, facts }) => ({ path: trace.path, alias, note, openedAt, facts }));
  return {
    list,
    async missing() {
      const gone: string[] = [];
      // One at a time, so that a dead mount holds only one of the threads that do all file work.
      for (const { path } of await list()) if (!(await existsAsFile(path))) gone.push(path);
      return gone;
    },
    async label(path, { alias, note }) {
      if (host.mayRead(path)) profile.updateRecord(path, { alias: String(alias), note: String(note) });
      await profile.flush();
    },
    async forget(path) {
      if (host.mayRead(path)) profile.forgetRecord(path);
      await profile.flush();
    },
  };
}
