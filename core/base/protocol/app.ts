// What a window and its session say to each other, over a MessagePort in Electron and a WebSocket in `serve`.
import type { LoadProgress, OpenRequest } from './trace';

/** Carries structured-clone data (typed arrays and errors too) in order. */
export interface Channel {
  post(message: unknown): void;
  on(take: (message: unknown) => void): void;
}

/** What a page or a workspace may ask for. Which plugins run is never theirs to say. */
export type TraceRequest = Omit<OpenRequest, 'pluginFolders' | 'disabledPlugins'>;

/** What each feature of the window keeps of a trace, as JSON, by `SavedState.key`. */
export type SavedView = Record<string, unknown>;

/** The load that answers the window's queries. */
export interface ShownLoad {
  /** Counts loads. */
  load: number;
  /** Stays the same over reloads, and changes when another trace is opened. */
  opening: number;
  /** Changes whenever more of the trace has been read. */
  revision: number;
  /** As `LoadProgress.generation`. */
  generation: number;
  request: TraceRequest;
}

export interface Loading {
  load: number;
  request: TraceRequest;
  progress: LoadProgress;
  /** The file of the plugin that has held the load up for seconds. */
  stuckIn?: string;
}

export interface Failure {
  request: TraceRequest;
  message: string;
}

/** A file that a workspace names is not where it was. */
export interface MissingFile {
  workspace: string;
  path: string;
  /** It is an overlay, so the rest can open without it. */
  optional: boolean;
}

export interface SessionState {
  shown?: ShownLoad;
  loading?: Loading;
  failure?: Failure;
  /** A file is no longer what was read from it. */
  stale?: { path: string; how: 'changed' | 'vanished' };
  missing?: MissingFile;
  /** Trouble with the stored settings or library. */
  notices?: string[];
}

export interface Greeting {
  state: SessionState;
  version: string;
  /** The names of the services that this host has. */
  services: string[];
  preferences: Record<string, unknown>;
  demoPath: string;
}

export interface SessionFunctions {
  hello(): Greeting;
  /** Opens a trace or a workspace: in a window of its own if this one is taken and the host has windows. */
  open(request: TraceRequest): Promise<void>;
  /** Loads the trace again with these changes, or retries one that failed. What is shown stays until then. */
  reload(changes?: Partial<TraceRequest>): void;
  cancel(): void;
  /** Switches off the plugin of `Loading.stuckIn`, and so loads again. */
  disableStuckPlugin(): void;
  closeTrace(): void;
  dismissFailure(): void;
  /** Says where `SessionState.missing` went, or gives up on it. */
  locate(path: string | undefined): Promise<void>;
  query(load: number, name: string, values: unknown[]): Promise<unknown>;
  /** The window now draws this load, so the ones before it can go. */
  showing(load: number): void;
  savedView(opening: number): SavedView;
  keepView(opening: number, view: SavedView): void;
  setPreference(key: string, value: unknown): void;
  call(service: string, name: string, values: unknown[]): Promise<unknown>;
}

export interface WindowFunctions {
  stateChanged(state: SessionState): void;
  serviceEvent(service: string, event: unknown): void;
}

export interface FileFilter {
  name: string;
  extensions: string[];
}

export interface FileChoice {
  title: string;
  multiple?: boolean;
  /** Asks for a folder, which only the desktop can. */
  folder?: boolean;
  filters?: FileFilter[];
}

/** The message of the error that rejects a query whose load has been replaced or closed. */
export const TRACE_CLOSED = 'The trace has been closed.';

export const MENUS = ['File', 'View', 'Trace', 'Plugins', 'Help'] as const;
export type MenuName = (typeof MENUS)[number];

export interface MenuEntry {
  id: string;
  label: string;
  key?: string;
  enabled: boolean;
  checked?: boolean;
  children?: MenuEntry[];
}

/** A line is drawn between sections. */
export interface MenuModel {
  name: MenuName;
  sections: MenuEntry[][];
}

/** What only Electron's main process can do. Its events are the ids of commands chosen from the native menu. */
export interface DesktopService {
  setMenus(menus: MenuModel[]): void;
  chooseFiles(choice: FileChoice): Promise<string[]>;
  saveFile(name: string, data: Uint8Array): Promise<string | undefined>;
  setTheme(theme: 'system' | 'light' | 'dark'): void;
  newWindow(): void;
  closeWindow(): void;
  quit(): void;
}
