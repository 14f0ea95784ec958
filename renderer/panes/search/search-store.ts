import { create } from 'zustand';

export const KINDS = ['tasks', 'spans', 'events'] as const;
export type Kind = (typeof KINDS)[number];

export interface Count {
  hits: number;
  /** From 0 to 1. */
  done: number;
}

interface Search {
  text: string;
  /** A kind has none until it has been searched. */
  counts: Partial<Record<Kind, Count>>;
  /** The kind that the user has chosen. */
  chosen?: Kind;
  /** The hit that was last gone to, from 0. */
  at?: number;
}

export const NO_SEARCH: Search = { text: '', counts: {}, chosen: undefined, at: undefined };

export const useSearch = create<Search>(() => NO_SEARCH);

/** The kind that is stepped through: the chosen one, or else the first with any hit. */
export function kindOf({ chosen, counts }: Search): Kind {
  return chosen ?? KINDS.find((kind) => counts[kind]?.hits) ?? 'events';
}
