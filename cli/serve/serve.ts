import { hostname } from 'node:os';
import { join } from 'node:path';
import { printable } from '../../core/base/display/escape';
import type { TraceRequest } from '../../core/base/protocol/app';
import { quit } from '../../core/app/session/quit';
import { checkSymbolOptions, type TraceOptions, traceRequest } from '../trace-options';
import { giveFile } from './given-files';
import { ServedFiles } from './served-files';
import { startServer } from './server';

/** Serves the window until the process is told to end. It resolves once the address has been printed. */
export async function serve(names: string[], options: TraceOptions & { port?: number } = {}): Promise<void> {
  const files = new ServedFiles();
  let close = async (): Promise<void> => undefined;
  let save = close;
  process.on('exit', () => files.removeAll());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      void quit({ ended: close(), save, exit: () => process.exit(), cleanUp: () => files.removeAll() });
    });
  }

  await checkSymbolOptions(options);
  for (const path of [options.symfs, options.kallsyms]) if (path !== undefined) files.allow(path);
  const given: TraceRequest[] = [];
  for (const name of names) {
    const { path, choice, from, to, symbols } = await traceRequest(await giveFile(name, files), options);
    given.push({ path, choice, from, to, symbols });
  }
  const server = await startServer({
    given,
    files,
    port: options.port,
    pageFolder: join(__dirname, 'renderer'),
    pluginFolders: options.plugins ?? [],
  });
  const { address, port } = server;
  ({ close, save } = server);

  const others = names.slice(1).map((name, index) => `${address}?file=${index + 2}  ${printable(name)}`);
  console.log([address, ...others].join('\n'));
  const tunnel = `ssh -N -L ${port}:127.0.0.1:${port} ${hostname()}`;
  console.error(`Open this address in a browser. From another machine, first run "${tunnel}". Ctrl+C ends the server.`);
}
