import type { DesktopService } from '../../../core/base/protocol/app';
import { type Bridge, PORT_MESSAGE } from '../../../core/base/protocol/bridge';
import { service } from './connection';
import type { Platform } from './platform';

export const desktop = service<DesktopService>('desktop');

export function electronPlatform(bridge: Bridge): Platform {
  return {
    kind: 'electron',
    connect(connected) {
      const { port1: port, port2: farEnd } = new MessageChannel();
      window.postMessage(PORT_MESSAGE, '*', [farEnd]);
      connected({
        post: (message) => port.postMessage(message),
        on: (take) => void (port.onmessage = (event) => take(event.data)),
      });
    },
    chooseFiles: (choice) => desktop.chooseFiles(choice),
    pathsOf: async (files) => files.map((file) => bridge.pathOf(file)).filter((path) => path !== ''),
    saveFile: async (name, data) => desktop.saveFile(name, new Uint8Array(await data.arrayBuffer())),
  };
}
