import { create } from 'zustand';
import type { FlameGraph, Frame, FrameId, OffCpuState } from '../../../core/base/protocol/profile';

/** A function, and the box that it was chosen by, if it was not in the table. */
export interface Chosen extends Pick<Frame, 'name' | 'kind'> {
  id: FrameId;
  path?: FrameId[];
}

interface ProfileChoices {
  /** The default is the trace's first. */
  source?: string;
  state?: OffCpuState;
  inverted: boolean;
  search: string;
  list: 'functions' | 'callers' | 'callees';
  zoom: FrameId[];
  chosen?: Chosen;
}

export const NOTHING_CHOSEN: Pick<ProfileChoices, 'zoom' | 'chosen' | 'list'> = {
  zoom: [],
  chosen: undefined,
  list: 'functions',
};

export const useProfile = create<ProfileChoices>(() => ({ inverted: false, search: '', ...NOTHING_CHOSEN }));

export function chooseSource(source: string | undefined): void {
  useProfile.setState({ source, state: undefined, ...NOTHING_CHOSEN });
}

/** A path means something else in the other direction, so only its function stays chosen. */
export function toggleInverted(): void {
  useProfile.setState(({ inverted, chosen }) => ({
    inverted: !inverted,
    zoom: [],
    chosen: chosen && chosen.id >= 0 ? { ...chosen, path: undefined } : undefined,
  }));
}

/** The frames from the top of the graph down to a box. */
export function pathTo(graph: FlameGraph, place: number): FrameId[] {
  const path: FrameId[] = [];
  for (; place > 0; place = graph[place].parent) path.push(graph[place].id);
  return path.reverse();
}

/** The box at the end of a path, or -1. */
export function placeOf(graph: FlameGraph, path: FrameId[]): number {
  return path.reduce(
    (above, frame) => (above < 0 ? -1 : graph.findIndex(({ parent, id }) => parent === above && id === frame)),
    graph.length > 0 ? 0 : -1,
  );
}
