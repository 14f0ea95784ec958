/// <reference types="vite/client" />

interface Window {
  /** Only in Electron. */
  wakeline?: import('../core/base/protocol/bridge').Bridge;
}
