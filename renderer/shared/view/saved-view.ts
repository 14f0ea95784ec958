import { z } from 'zod';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { sameRange } from './navigation';
import { INITIAL_VIEW, useView } from './view-store';

const range = z.object({ from: z.number(), to: z.number() }).refine(({ from, to }) => from < to);
const keys = z.array(z.string()).default([]);

/** Users store this, so fields may be added with a default but never changed. */
const savedView = z.object({
  /** The times below count from this value of the clock. Loading a part of a trace can move the origin. */
  originNs: z.string().regex(/^-?\d+$/),
  /** Absent for the whole trace. */
  range: range.optional(),
  selection: range.optional(),
  hidden: keys,
  pinned: keys,
  collapsed: keys,
  seriesLooks: z
    .record(
      z.string(),
      z.object({ style: z.enum(['steps', 'lines', 'points']).optional(), log: z.boolean().optional() }),
    )
    .default({}),
  filter: z
    .object({ text: z.string(), leastNs: z.number(), leastCount: z.number(), only: z.array(z.string()).optional() })
    .default(INITIAL_VIEW.filter),
  toggles: z.record(z.string(), z.boolean()).default({}),
  rowScale: z.number().min(0.1).max(10).default(1),
  markers: z.array(z.object({ time: z.number(), name: z.string() })).default([]),
});

export type SavedView = z.infer<typeof savedView>;

/** What is worth keeping of the view, as plain JSON. */
export function saveView(originNs: string): SavedView {
  const view = useView.getState();
  return {
    originNs,
    range: sameRange(view.range, view.bounds) ? undefined : view.range,
    selection: view.selection,
    hidden: [...view.hidden],
    pinned: [...view.pinned],
    collapsed: [...view.collapsed],
    seriesLooks: view.seriesLooks,
    filter: view.filter,
    toggles: { ...view.toggles },
    rowScale: view.rowScale,
    markers: [...view.markers],
  };
}

/** Call `setBounds` afterwards, as the trace may have changed. It gives false, and changes nothing, for damaged data. */
export function restoreView(data: unknown, originNs: string): boolean {
  const { data: saved } = savedView.safeParse(data);
  if (!saved) return false;
  const shift = Number(BigInt(saved.originNs) - BigInt(originNs));
  const shifted = ({ from, to }: TimeRange): TimeRange => ({ from: from + shift, to: to + shift });
  useView.setState({
    range: saved.range ? shifted(saved.range) : useView.getState().bounds,
    selection: saved.selection && shifted(saved.selection),
    hidden: new Set(saved.hidden),
    pinned: saved.pinned,
    collapsed: new Set(saved.collapsed),
    seriesLooks: saved.seriesLooks,
    filter: saved.filter,
    toggles: { ...INITIAL_VIEW.toggles, ...saved.toggles },
    rowScale: saved.rowScale,
    markers: saved.markers.map(({ time, name }) => ({ time: time + shift, name })).sort((a, b) => a.time - b.time),
  });
  return true;
}
