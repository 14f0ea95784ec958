import type { EventContext } from '../plugin-api/plugin';
import type { Grid } from './timeline';
import type { EventId, Nanoseconds, RowId, TimeRange } from './trace';

/** Which events a list holds. A position is a place in that list, from 0. */
export interface EventScope {
  /** An event must match one of them, if there are any. */
  filters: string[];
  /** An event must belong to one of them, if there are any. */
  rows: RowId[];
  range?: TimeRange;
  /** An event's line must have this text, in any case. */
  text?: string;
}

export interface ListProgress {
  /** The events of the list that have been found so far. Their positions are final. */
  length: number;
  /** From 0 to 1. */
  done: number;
}

/** What the CPU was doing at an event. */
export interface ShownContext extends EventContext {
  /** As the kernel writes it, such as `d.h1.`. */
  flags: string;
}

/** What every event has. */
export interface EventHead {
  id: EventId;
  time: Nanoseconds;
  cpu: number;
  pid: number;
  comm: string;
  name: string;
  /** Missing where the trace does not tell. */
  context?: ShownContext;
}

export interface ListedEvent extends EventHead {
  /** One printable line, perhaps cut short. */
  text: string;
  /** The row of the task that ran, or of the CPU if it was idle. */
  row?: RowId;
  /** Events of its CPU were lost just before it. */
  lost?: { count?: number };
}

/** The filter for the events of a name, such as `cycles\:u`. What a backslash cannot disarm is written as its code. */
export function eventFilter(name: string): string {
  return name.replace(/[^\w-]/gu, (character) =>
    /[:/.,]/.test(character) ? `\\${character}` : `\\x{${character.codePointAt(0)!.toString(16)}}`,
  );
}

export interface EventFacts {
  /** A filter for the events of its name. */
  filter: string;
  /** `filter` lets through the events that have the same value. */
  fields: { name: string; value: string; filter?: string }[];
  /** All of its lines, with its stack. */
  text: string;
}

/** Something wrong at a part of a filter's text. */
export interface FilterProblem {
  start: number;
  end: number;
  message: string;
  /** What to write in its place. */
  nearest?: string;
}

export interface FilterCheck {
  /** The filter cannot be used. */
  error?: FilterProblem;
  /** It names events or fields that the trace lacks. */
  missing: FilterProblem[];
}

export interface Completion {
  name: string;
  kind: 'event' | 'system' | 'field';
}

/** The names that can replace the word from `start` to `end`. */
export interface Completions {
  start: number;
  end: number;
  options: Completion[];
}

/** Long work is cut into slices of a few milliseconds, each a call, so that to cancel is to stop asking. */
export interface EventListQueries {
  checkFilter(text: string): Promise<FilterCheck>;
  completeFilter(text: string, caret: number): Promise<Completions>;
  /** Looks for more of the list's events, going on from the last call. */
  extendList(scope: EventScope): ListProgress;
  listedEvents(scope: EventScope, first: number, count: number): ListedEvent[];
  eventFacts(id: EventId): EventFacts;
  /** The position of the first listed event at or after this one, or this time. */
  listPosition(scope: EventScope, at: { id: EventId } | { time: Nanoseconds }): number;
  /** How many listed events each bucket has. */
  listDensity(scope: EventScope, grid: Grid): Uint32Array;

  /** Events as a text trace, without plugins' handlers so that it opens again. It may stop before `end`. */
  listText(scope: EventScope, first: number, end: number): { text: string; next: number };
}

/** It emits how far it has got, from 0 to 1. */
export interface EventFileService {
  /** Saves the first `length` events of a list. Gives what to call the file, or nothing if it was cancelled. */
  save(name: string, scope: EventScope, length: number): Promise<string | undefined>;
  cancel(): void;
}
