// What a page and `wakeline serve` say to each other, beside the session's messages. Addresses are relative to the page.

/** Takes `tab` (the page's own id), `file` (the given file to open, counted from 1) and `resume` (on a reconnection). */
export const SOCKET_PATH = 'socket';
/** A POST with `name` and the file's bytes. The answer is the path to open. */
export const UPLOAD_PATH = 'upload';
export const DOWNLOAD_PATH = 'download/';

/** Close codes after which the page must load anew: another page has its id, or its session has been given up. */
export const TAB_TAKEN = 4001;
export const TAB_EXPIRED = 4002;

export interface ServeService {
  /** The files on the command line. */
  givenFiles(): string[];
}

/** The event of the `serve` service. */
export interface Download {
  address: string;
  name: string;
}
