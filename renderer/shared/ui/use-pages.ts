import { useCallback, useState } from 'react';
import type { Page, PageRequest, Sort } from '../../../core/base/protocol/page';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { useTableSort } from './table-memory';

/** Lines are fetched in steps of this many, with as many to spare on each side. */
const STEP = 32;

/** The lines of a table that the worker keeps, for `Table`. */
export interface Pages<Item> {
  /** The last that has come. */
  page: Page<Item>;
  fetch(from: number, count: number): Promise<Item[]>;
  /** Says which lines are on the screen. */
  show(first: number, last: number): void;
}

/** `label` is the table's, whose sort it follows. `ask` comes from `useCallback`, and `defaultSort` is a constant. */
export function usePages<Answer extends Page<unknown>>(
  label: string,
  defaultSort: Sort,
  ask: (trace: OpenTrace, request: PageRequest) => Promise<Answer>,
): { value?: Answer; error?: string; pages?: Pages<Answer['items'][number]> } {
  const trace = useTrace();
  const [sort] = useTableSort(label, defaultSort);
  const [from, setFrom] = useState(0);
  const [count, setCount] = useState(3 * STEP);
  const { value, error } = useQuery(
    useCallback(
      (now: OpenTrace) => (now.info.complete ? ask(now, { sort, from, count }) : undefined),
      [ask, sort, from, count],
    ),
  );
  const show = useCallback((first: number, last: number) => {
    setFrom(Math.max(0, Math.floor(first / STEP) - 1) * STEP);
    setCount((before) => Math.max(before, (Math.ceil((last - first) / STEP) + 3) * STEP));
  }, []);
  const fetch = async (from: number, count: number): Promise<Answer['items']> =>
    (await ask(trace, { sort, from, count })).items;
  return { value, error, pages: value && { page: value, fetch, show } };
}
