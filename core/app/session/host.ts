import type { SessionState, TraceRequest } from '../../base/protocol/app';
import type { Remote, TraceQueries } from '../../base/protocol/queries';
import type { Profile } from '../settings/profile';
import type { Workspace } from '../workspace/workspace-file';

/** What a session may do, and how, as decided by the program that runs it: Electron or `serve`. */
export interface Host {
  /** The user's settings and library. The sessions of one process share one. */
  profile: Profile;
  /** From `--plugins`. */
  pluginFolders: string[];
  /** Asked for every path that a page or a workspace names. */
  mayRead(path: string): boolean;
  mayWritePlugins: boolean;
  /** A file that will be gone by the next run, such as an upload, stays out of the library. */
  isTemporary?(path: string): boolean;
  /** Opens another window. Without it, a second trace replaces the first. */
  openWindow?(request: TraceRequest): void;
  /** Shows a file or a folder with the desktop's own program for it. */
  openPath?(path: string): Promise<void>;
  /** Shows a source file to be edited, and never runs it. */
  openInEditor?(path: string): Promise<void>;
  /**
   * Has `write` make a file for the user: at a path from a dialog, or at a temporary one that is then downloaded.
   * Gives what to call the result, or nothing if the user cancelled.
   */
  saveFile(suggestedName: string, write: (path: string) => Promise<void>): Promise<string | undefined>;
  /** Services of this host alone, beside those in services.ts. */
  services: Record<string, ServiceFactory>;
}

export interface ServiceContext {
  host: Host;
  session: {
    state(): SessionState;
    open(request: TraceRequest, inThisWindow?: boolean): Promise<void>;
    reload(changes?: Partial<TraceRequest>): void;
    workspace(): Workspace;
  };
  /** Of the trace that is shown. Throws if there is none. */
  queries(): Remote<TraceQueries>;
  /** Reaches the window's `onServiceEvent`. */
  emit(event: unknown): void;
  /** Runs when the window has gone. */
  onDispose(cleanUp: () => void | Promise<void>): void;
}

/** Makes a plain object of functions, once for each session. A page can call any of them with any values. */
export type ServiceFactory = (context: ServiceContext) => object;
