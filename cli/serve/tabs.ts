import type { WebSocket } from 'ws';
import type { Channel } from '../../core/base/protocol/app';
import { TAB_EXPIRED, TAB_TAKEN } from '../../core/base/protocol/serve';
import { decodeMessage, encodeMessage } from '../../core/base/protocol/wire';
import type { Session } from '../../core/app/session/session';

const GOING_AWAY = 1001;
const UNREADABLE = 1007;
/** How long a trace stays loaded: for a page that was closed or is reloading, and for one that lost its connection. */
const KEEP_MS = { closed: 30_000, dropped: 4 * 3600_000 };
/** Traffic keeps an idle tunnel open, and is how TCP notices a dead one. */
const PING_MS = 20_000;

interface Tab {
  session: Session;
  socket?: WebSocket;
  expiry?: NodeJS.Timeout;
}

function channelOf(socket: WebSocket): Channel {
  return {
    post: (message) => socket.send(encodeMessage(message)),
    on: (take) =>
      void socket.on('message', (data: Buffer) => {
        try {
          take(decodeMessage(data));
        } catch {
          socket.close(UNREADABLE);
        }
      }),
  };
}

/** A session for each browser tab, which outlives the tab's connections. */
export class Tabs {
  private readonly tabs = new Map<string, Tab>();

  /** `begin` is given the number of the file that the page asks for. */
  constructor(private readonly begin: (file: number) => Session) {}

  attach(socket: WebSocket, query: URLSearchParams): void {
    // The close that follows an error does all that is needed.
    socket.on('error', () => undefined);
    const id = query.get('tab') ?? '';
    if (query.has('resume') && !this.tabs.has(id)) return socket.close(TAB_EXPIRED);
    const tab = this.tabs.get(id) ?? { session: this.begin(Number(query.get('file') ?? 1)) };
    this.tabs.set(id, tab);
    clearTimeout(tab.expiry);
    tab.socket?.close(TAB_TAKEN);
    tab.socket = socket;
    tab.session.connect(channelOf(socket));

    const pings = setInterval(() => socket.ping(), PING_MS).unref();
    socket.on('close', (code) => {
      clearInterval(pings);
      if (tab.socket !== socket) return;
      tab.socket = undefined;
      tab.expiry = setTimeout(() => void this.end(id), code === GOING_AWAY ? KEEP_MS.closed : KEEP_MS.dropped).unref();
    });
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.tabs.keys()].map((id) => this.end(id)));
  }

  private async end(id: string): Promise<void> {
    const tab = this.tabs.get(id);
    this.tabs.delete(id);
    await tab?.session.dispose();
  }
}
