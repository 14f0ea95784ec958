import type { Channel, FileChoice } from '../../../core/base/protocol/app';

/** What differs between Electron's window and a browser. */
export interface Platform {
  kind: 'electron' | 'browser';
  /** Calls `connected` with a channel to the session, and with a new one after each reconnection. */
  connect(connected: (channel: Channel) => void): void;
  /** Lets the user choose files, and gives paths that the session may read. */
  chooseFiles(choice: FileChoice): Promise<string[]>;
  /** The same for files that were dropped on the window. */
  pathsOf(files: File[]): Promise<string[]>;
  /** Gives what to call the saved file, or nothing if the user cancelled. */
  saveFile(name: string, data: Blob): Promise<string | undefined>;
}

let current: Platform;

export function setPlatform(chosen: Platform): void {
  current = chosen;
}

export function platform(): Platform {
  return current;
}
