import { type Grid, SHARES } from '../../../core/base/protocol/timeline';
import type { Nanoseconds } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import type { OpenTrace } from '../../shell/app/trace-store';
import { moveTo } from '../../shared/view/navigation';
import { goToLine } from '../events/list-navigation';
import { useList } from '../events/list-store';
import { spanOf } from '../statistics/go-to-case';
import type { Count, Kind } from './search-store';

/** The hits of one text among one kind of thing. */
export interface Finder {
  /** Searches on, for a slice of time. */
  extend(): Promise<Count>;
  /** The index of the first hit from this time on. */
  indexFrom(time: Nanoseconds): Promise<number>;
  show(index: number): Promise<void>;
  marks(grid: Grid): Promise<ArrayLike<number>>;
}

/** The busiest first. Their marks are where they ran. */
function taskFinder({ rows, queries }: OpenTrace, text: string): Finder {
  const sought = text.toLowerCase();
  const matches = (id: number | undefined): boolean =>
    id !== undefined && (String(rows[id].pid) === text || rows[id].name.toLowerCase().includes(sought));
  const hits = rows
    .filter(({ id, kind, threads }) => (kind === 'task' || threads !== undefined) && matches(id))
    .sort((a, b) => b.totalNs - a.totalNs);
  // A process and its first thread are one hit.
  const covered = new Set(
    hits.map(({ heading, pid }) => (heading !== undefined && rows[heading].pid === pid ? heading : -1)),
  );
  const ids = hits.map(({ id }) => id).filter((id) => !covered.has(id));
  return {
    extend: async () => ({ hits: ids.length, done: 1 }),
    indexFrom: async () => 0,
    show: async (index) => moveTo({ row: ids[index] }),
    async marks(grid) {
      const { buckets = [], shares = [] } = await queries.busy(ids, grid);
      const counts = new Uint8Array(grid.buckets);
      buckets.forEach((bucket: number, at: number) => (counts[bucket] = shares[at * SHARES]));
      return counts;
    },
  };
}

function spanFinder({ queries, info }: OpenTrace, text: string): Finder {
  return {
    extend: async () => ({ hits: info.complete ? await queries.countFoundSpans(text) : 0, done: 1 }),
    indexFrom: (time) => queries.countFoundSpans(text, time),
    async show(index) {
      const { row, ...range } = await queries.foundSpan(text, index);
      moveTo({ row, span: await spanOf(row, range), range, time: range.from });
      showPane('details');
    },
    marks: (grid) => queries.foundSpanDensity(text, grid),
  };
}

/** Among the events that are listed. */
function eventFinder({ queries }: OpenTrace, text: string): Finder {
  const listed = useList.getState().scope;
  const scope = { ...listed, text };
  return {
    extend: () => queries.extendList(scope).then(({ length, done }) => ({ hits: length, done })),
    indexFrom: (time) => queries.listPosition(scope, { time }),
    async show(index) {
      showPane('events');
      const [{ id }] = await queries.listedEvents(scope, index, 1);
      goToLine(await queries.listPosition(listed, { id }));
    },
    marks: (grid) => queries.listDensity(scope, grid),
  };
}

export function findersFor(trace: OpenTrace, text: string): Record<Kind, Finder> {
  return { tasks: taskFinder(trace, text), spans: spanFinder(trace, text), events: eventFinder(trace, text) };
}
