/** All that Electron's preload gives the page, as `window.wakeline`. */
export interface Bridge {
  /** Of a dropped `File`; empty if it is not on a disk. */
  pathOf(file: object): string;
}

/** The page posts this with a port, which the preload hands to the main process. */
export const PORT_MESSAGE = 'wakeline:port';

/** The main process prints this line on standard error for the command that started it, once a page has loaded. */
export const WINDOW_SHOWN = 'wakeline:window-shown';
/** And this one once its windows are closed and all is saved. How it ends after that does not matter. */
export const WINDOWS_CLOSED = 'wakeline:windows-closed';
