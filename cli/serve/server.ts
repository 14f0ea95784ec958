import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';
import { InputError } from '../../core/read/input/input-error';
import { DOWNLOAD_PATH, type Download, type ServeService, SOCKET_PATH } from '../../core/base/protocol/serve';
import type { TraceRequest } from '../../core/base/protocol/app';
import { Session } from '../../core/app/session/session';
import { Profile } from '../../core/app/settings/profile';
import { admit } from './guard';
import { answerRequests, pageFiles } from './routes';
import type { ServedFiles } from './served-files';
import { Tabs } from './tabs';

export interface ServerOptions {
  /** What the command line names. `files` must allow their paths. */
  given: TraceRequest[];
  files: ServedFiles;
  pageFolder: string;
  pluginFolders: string[];
  /** Without one, the usual port if it is free, and else any. */
  port?: number;
}

export interface RunningServer {
  /** With the token. */
  address: string;
  port: number;
  /** Resolves once the settings and views are on the disk. */
  save(): Promise<void>;
  close(): Promise<void>;
}

/** The same on each run, so that a tunnel can be set up once. */
const USUAL_PORT = 7447;
const LOOPBACK = '127.0.0.1';
/** A page sends questions and its view; files go by upload. */
const MAX_MESSAGE_BYTES = 32 * 2 ** 20;

async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
    throw new InputError(`Cannot listen on port ${port}: ${cause}. Choose another with --port.`);
  }
}

function restrictedSession({ given, files, pluginFolders }: ServerOptions, profile: Profile): Session {
  let startDownload: (download: Download) => void;
  return new Session({
    profile,
    pluginFolders,
    mayRead: (path) => files.mayRead(path),
    isTemporary: (path) => files.isTemporary(path),
    mayWritePlugins: false,
    async saveFile(name, write) {
      startDownload({ address: DOWNLOAD_PATH + (await files.offer(name, write)), name });
      return name;
    },
    services: {
      serve({ emit }): ServeService {
        startDownload = emit;
        return { givenFiles: () => given.map(({ path }) => path) };
      },
    },
  });
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const token = randomBytes(16).toString('hex');
  const profile = new Profile();
  const tabs = new Tabs((file) => {
    const session = restrictedSession(options, profile);
    const request = options.given[file - 1];
    if (request) void session.open(request);
    return session;
  });
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    // Rows of pixels are mostly runs, which even the quickest level shrinks to a fraction.
    perMessageDeflate: { threshold: 4096, zlibDeflateOptions: { level: 1 } },
  });
  // An upload through a slow tunnel may take any time.
  const server = createServer(
    { requestTimeout: 0 },
    answerRequests(token, pageFiles(options.pageFolder), options.files),
  );
  server.on('upgrade', (request, socket, head) => {
    const verdict = admit(request, token);
    if (verdict.refusal === undefined && verdict.path === `/${SOCKET_PATH}`) {
      sockets.handleUpgrade(request, socket, head, (opened) => tabs.attach(opened, verdict.query));
    } else {
      socket.on('error', () => undefined);
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', () => socket.destroy());
    }
  });

  const port = await listen(server, options.port);
  return {
    address: `http://${LOOPBACK}:${port}/${token}/`,
    port,
    save: () => profile.flush(),
    async close() {
      server.close();
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await tabs.endAll();
    },
  };
}
