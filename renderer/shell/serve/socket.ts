import { create } from 'zustand';
import type { Channel } from '../../../core/base/protocol/app';
import { SOCKET_PATH, TAB_EXPIRED, TAB_TAKEN } from '../../../core/base/protocol/serve';
import { decodeMessage, encodeMessage } from '../../../core/base/protocol/wire';

const FIRST_RETRY_MS = 200;
const LAST_RETRY_MS = 3000;

/** `refused` means that a server answers, but not to this page's token. */
export const useLink = create<{ state: 'up' | 'down' | 'refused' }>(() => ({ state: 'up' }));

/** Each of the server's addresses has its own, so that one pasted into this tab opens its own file. */
const tabKey = (): string => `tab ${location.pathname}${location.search}`;

/** It lasts through a reload of the page, which so finds its trace still loaded. */
function tabId(): string {
  const id = sessionStorage.getItem(tabKey()) ?? crypto.randomUUID();
  sessionStorage.setItem(tabKey(), id);
  return id;
}

function socketAddress(resume: boolean): URL {
  const address = new URL(SOCKET_PATH + location.search, location.href);
  address.protocol = 'ws:';
  address.searchParams.set('tab', tabId());
  if (resume) address.searchParams.set('resume', '');
  return address;
}

async function isRefused(): Promise<boolean> {
  const response = await fetch(location.href, { method: 'HEAD' }).catch(() => undefined);
  return response?.status === 403;
}

/** Connects, and does so again whenever the connection drops. */
export function keepConnected(connected: (channel: Channel) => void): void {
  let resume = false;
  let delay = FIRST_RETRY_MS;

  function dial(): void {
    const socket = new WebSocket(socketAddress(resume));
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      resume = true;
      delay = FIRST_RETRY_MS;
      useLink.setState({ state: 'up' });
      connected({
        post: (message) => void (socket.readyState === WebSocket.OPEN && socket.send(encodeMessage(message))),
        on: (take) => void (socket.onmessage = (event) => take(decodeMessage(new Uint8Array(event.data)))),
      });
    };
    socket.onclose = async ({ code }) => {
      // A duplicated tab starts with a copy of this one's id.
      if (code === TAB_TAKEN) sessionStorage.removeItem(tabKey());
      if (code === TAB_TAKEN || code === TAB_EXPIRED) return location.reload();
      useLink.setState({ state: 'down' });
      if (await isRefused()) return useLink.setState({ state: 'refused' });
      setTimeout(dial, delay);
      delay = Math.min(delay * 2, LAST_RETRY_MS);
    };
  }
  dial();
}
