import { join, resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ImportService, Inspection } from '../../base/protocol/import';
import type { ServiceContext } from '../session/host';
import { requestSchema } from '../settings/request-schema';
import type { InspectRequest } from '../../build/import/inspect-file';

/** Importers run in a thread of their own, which the next question or the closing of the dialog ends. */
export function importService({ host, onDispose }: ServiceContext): ImportService {
  let thread: Worker | undefined;
  const cancel = async (): Promise<void> => void (await thread?.terminate());
  onDispose(cancel);
  return {
    cancel,
    inspect(path, choice) {
      const request = requestSchema.parse({ path, choice });
      if (!host.mayRead(resolve(request.path))) throw new Error(`${path} may not be read from this window.`);
      void cancel();
      const workerData: InspectRequest = {
        path: resolve(request.path),
        choice: request.choice,
        pluginFolders: host.pluginFolders,
        disabledPlugins: host.profile.settings.disabledPlugins,
      };
      const started = (thread = new Worker(join(__dirname, 'inspect.thread.js'), { workerData }));
      return new Promise<Inspection | undefined>((answer, fail) => {
        started
          .on('message', answer)
          .on('error', fail)
          .on('exit', () => answer(undefined));
      }).finally(() => void started.terminate());
    },
  };
}
