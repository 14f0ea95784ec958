import { create } from 'zustand';
import { currentTrace } from '../../shell/app/trace-store';
import type { Sort } from './table-columns';

// Tables are unmounted when another tab comes to the front, so their sort and scroll are kept here, by label.

const useSorts = create<Record<string, Sort | undefined>>(() => ({}));
const scrolls = new Map<string, { top: number; opening?: number }>();

export function useTableSort(label: string, defaultSort?: Sort): [Sort | undefined, (sort: Sort) => void] {
  return [useSorts((sorts) => sorts[label]) ?? defaultSort, (sort) => useSorts.setState({ [label]: sort })];
}

export function keepScroll(label: string, top: number): void {
  scrolls.set(label, { top, opening: currentTrace()?.opening });
}

export function keptScroll(label: string): number {
  const kept = scrolls.get(label);
  return kept && kept.opening === currentTrace()?.opening ? kept.top : 0;
}
