import type { Nanoseconds } from './trace';

/** What a whole load of a trace found. */
export interface TraceFacts {
  format: string;
  kernel?: string;
  cpus: number;
  events: number;
  durationNs: Nanoseconds;
  unit: 'ns' | 'ticks';
}

/** What the user wrote about a trace. */
export interface TraceLabel {
  alias: string;
  note: string;
}

export interface LibraryEntry extends TraceLabel {
  path: string;
  /** In ISO 8601. */
  openedAt: string;
  facts?: TraceFacts;
}

/** It emits an event whenever the list may have changed. */
export interface LibraryService {
  /** The last opened first. */
  list(): Promise<LibraryEntry[]>;
  /** Those of the listed paths whose files have gone. Apart from `list`, as a network mount may be slow to say. */
  missing(): Promise<string[]>;
  label(path: string, label: TraceLabel): Promise<void>;
  forget(path: string): Promise<void>;
}

export interface WorkspaceService {
  /** Asks where, and gives the file's name, or nothing if the user cancelled. */
  save(): Promise<string | undefined>;
}

export const WORKSPACE_EXTENSION = 'wakeline';
