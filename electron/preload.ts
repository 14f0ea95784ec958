import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { type Bridge, PORT_MESSAGE } from '../core/base/protocol/bridge';

const bridge: Bridge = {
  // `webUtils` came with Electron 29, and `File.path` went with 32.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file as File) : (file as { path: string }).path),
};
contextBridge.exposeInMainWorld('wakeline', bridge);

window.addEventListener('message', (event) => {
  if (event.source === window && event.data === PORT_MESSAGE)
    ipcRenderer.postMessage(PORT_MESSAGE, null, [...event.ports]);
});
