import { create } from 'zustand';
import type { EventScope, ListedEvent, ListProgress } from '../../../core/base/protocol/events';

export interface ListFilter {
  text: string;
  enabled: boolean;
}

/** What the user chose. It is saved with the view. */
export interface ListChoices {
  filters: readonly ListFilter[];
  withinSelection: boolean;
  withinRows: boolean;
}

export interface ListState extends ListProgress {
  scope: EventScope;
  /** The user stopped the filtering, and the list holds what was found until then. */
  stopped: boolean;
  /** The position of the first line in view. It may have a fraction. */
  top: number;
  /** The event that the keys act on. */
  current?: { position: number; event: ListedEvent };
  /** The other end of the marked lines, which run from here to `current`. */
  anchor?: number;
}

export const NO_CHOICES: ListChoices = { filters: [], withinSelection: false, withinRows: false };

export const useListChoices = create<ListChoices>(() => NO_CHOICES);

export const useList = create<ListState>(() => ({
  scope: { filters: [], rows: [] },
  length: 0,
  done: 0,
  stopped: false,
  top: 0,
}));

/** Adds a filter, or puts it in the place of the one that was edited. */
export function putFilter(text: string, replaced?: string): void {
  const filters = useListChoices.getState().filters.filter((filter) => filter.text !== text || text === replaced);
  const at = filters.findIndex((filter) => filter.text === replaced);
  filters.splice(at < 0 ? filters.length : at, 1, { text, enabled: true });
  useListChoices.setState({ filters });
}

export function removeFilter(text: string): void {
  useListChoices.setState(({ filters }) => ({ filters: filters.filter((filter) => filter.text !== text) }));
}

export function enableFilter(text: string, enabled: boolean): void {
  useListChoices.setState(({ filters }) => ({
    filters: filters.map((filter) => (filter.text === text ? { text, enabled } : filter)),
  }));
}
