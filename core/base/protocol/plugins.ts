import type { EventId } from './trace';

/** One event, as far as a plugin's author needs to know it. */
export interface EventSample {
  name: string;
  fields: { name: string; value: number | string | readonly number[] }[];
}

/** An event, or the two events that begin and end something. */
export type PluginSubject = [only: EventSample] | [begin: EventSample, end: EventSample];

export interface PluginQueries {
  pluginSubject(id: EventId): PluginSubject;
}

export interface PluginService {
  /** Switches a plugin, by its `PluginStatus.id`, and so loads the trace again. */
  setEnabled(id: string, enabled: boolean): void;
  /** Writes the template into the user's folder, filled in for an event if one is given. Gives the file's path. */
  create(name: string, event?: EventId): Promise<string>;
  openFolder(): Promise<void>;
  /** Opens one of the user's plugins, or a file that it imports, in the desktop's program for it. */
  openInEditor(file: string): Promise<void>;
}
