import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { EventScope } from '../../base/protocol/events';
import type { EventId } from '../../base/protocol/trace';
import { EventScan } from './event-scan';
import { ALL_EVENTS, type EventSet } from './match-set';
import { TaskLives } from './row-events';

const KEPT_SCANS = 6;

/** The events of a scope that have been found so far, by position. */
class EventList {
  readonly length: number;
  /** From 0 to 1. */
  readonly done: number;
  private readonly skipped: number;

  constructor(
    private readonly set: EventSet,
    private readonly first: EventId,
    private readonly reached: EventId,
    end: EventId,
  ) {
    this.skipped = set.rank(first);
    this.length = set.rank(reached) - this.skipped;
    this.done = reached === end ? 1 : (reached - first) / (end - first);
  }

  idAt(position: number): EventId {
    return this.set.select(this.skipped + position);
  }

  /** Of the first listed event at or after this one. */
  positionOf(id: EventId): number {
    return this.set.rank(Math.max(this.first, Math.min(id, this.reached))) - this.skipped;
  }
}

/** Keeps the last few scans, so that moving the selection or switching a filter off and on costs nothing. */
export class EventLists {
  readonly lives: TaskLives;
  private readonly scans = new Map<string, EventScan>();

  constructor(private readonly trace: LoadedTrace) {
    this.lives = new TaskLives(trace.model.rows.tasks);
  }

  /** With `extend`, it first looks for more of the list's events. */
  of(scope: EventScope, extend = false): EventList {
    const { events } = this.trace;
    const first = scope.range ? events.indexFrom(scope.range.from) : 0;
    const end = Math.max(first, scope.range ? events.indexAfter(scope.range.to) : events.length);
    if (scope.filters.length === 0 && scope.rows.length === 0 && !scope.text)
      return new EventList(ALL_EVENTS, first, end, end);
    const scan = this.scanOf(scope);
    if (extend) scan.extend(first, end);
    return new EventList(scan.matches, first, scan.reach(first, end), end);
  }

  private scanOf(scope: EventScope): EventScan {
    const { scans } = this;
    const key = JSON.stringify([scope.filters, scope.rows, scope.text]);
    const scan = scans.get(key) ?? new EventScan(this.trace, this.lives, scope);
    scans.delete(key);
    scans.set(key, scan);
    if (scans.size > KEPT_SCANS) scans.delete(scans.keys().next().value!);
    return scan;
  }
}
