import { resolve } from 'node:path';
import { compare } from '../../ask/compare/compare';
import type { CompareService, Digest } from '../../base/protocol/compare';
import type { ServiceContext } from '../session/host';
import { mapPaths, pathsOf, requestSchema } from '../settings/request-schema';
import { TraceWorker } from '../worker/trace-worker';

/** The other trace is read in a thread of its own, which ends as soon as it has given its digest. */
export function compareService({ host, session, queries, emit, onDispose }: ServiceContext): CompareService {
  let cancel = (): void => {};
  onDispose(() => cancel());

  function digestOf(other: unknown): Promise<Digest | undefined> {
    const request = mapPaths({ ...requestSchema.parse(other), symbols: undefined }, (path) => resolve(path));
    const refused = pathsOf(request).find((path) => !host.mayRead(path));
    if (refused) throw new Error(`${refused} is not among the files that this window may read.`);
    cancel();
    const { pluginFolders, profile } = host;
    let worker: TraceWorker;
    return new Promise<Digest | undefined>((answer, fail) => {
      cancel = () => answer(undefined);
      worker = new TraceWorker(
        { ...request, pluginFolders, disabledPlugins: profile.settings.disabledPlugins },
        {
          progress: ({ done }) => emit(done),
          loaded: () => void worker.queries.digest().then(answer, fail),
          failed: (message) => fail(new Error(message)),
        },
      );
    }).finally(() => void worker.close());
  }

  return {
    cancel: () => cancel(),
    show: (request) => session.open(request, true),
    async compare(request) {
      const shown = queries();
      const [other, own] = await Promise.all([digestOf(request), shown.digest()]);
      return other && { before: compare(other, own), after: compare(own, other) };
    },
  };
}
