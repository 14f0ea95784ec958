import type { Feature } from './feature';

/** Filled by main.tsx, so that a feature can import any module of the frame without a cycle. */
export const features: Feature[] = [];

/** What all features add of one kind, in order. */
export function gather<Item extends { order?: number }>(pick: (feature: Feature) => Item[] | undefined): Item[] {
  return features.flatMap((feature) => pick(feature) ?? []).sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
}

export function watchFeatures(changed: () => void): void {
  for (const store of new Set(features.flatMap((feature) => feature.stores ?? []))) store.subscribe(changed);
}
