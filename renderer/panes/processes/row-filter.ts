import { compilePattern, PatternError, patternOrText } from '../../../core/base/display/pattern';
import type { RowActivity } from '../../../core/base/protocol/timeline';
import type { Row, RowId } from '../../../core/base/protocol/trace';
import type { RowFilter } from '../../shared/view/view-store';
import { rowAbove } from '../../../core/draw/row-tree';

/** What is wrong with the filter's text as a regular expression, if anything. */
export function patternProblem(text: string): string | undefined {
  try {
    compilePattern(text.trim());
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}

/** By id, 1 for the rows that pass, and for all under them. */
function withAllUnder(rows: readonly Row[], passes: (row: Row) => boolean): Uint8Array {
  const own = Uint8Array.from(rows, (row) => Number(passes(row)));
  const isUnder = (id: RowId | undefined): boolean =>
    id !== undefined && (own[id] === 1 || isUnder(rowAbove(rows[id])));
  return own.map((_, id) => Number(isUnder(id)));
}

let last: { rows: readonly Row[]; text: string; matches: Uint8Array } | undefined;

/** By id, 1 for the rows that the text names, and for all under them. */
function textMatches(rows: readonly Row[], text: string): Uint8Array {
  if (last?.rows === rows && last.text === text) return last.matches;
  const pattern = patternOrText(text);
  const pids = /^\d+([ ,]+\d+)*$/.test(text) ? new Set(text.split(/[ ,]+/).map(Number)) : undefined;
  const byName = new Map<string, boolean>();
  const matches = withAllUnder(rows, ({ name, pid }) => {
    if (!byName.has(name)) byName.set(name, pattern.test(name));
    return byName.get(name) || (pid > 0 && (pids?.has(pid) ?? false));
  });
  last = { rows, text, matches };
  return matches;
}

export function forgetMatches(): void {
  last = undefined;
}

export const filtersRows = ({ text, only, leastNs, leastCount }: RowFilter): boolean =>
  text.trim() !== '' || only !== undefined || leastNs > 0 || leastCount > 0;

/** The test that the list and the timeline share. Times and counts are those of `activity`, or else the whole trace's. */
export function rowFilter(rows: readonly Row[], filter: RowFilter, activity?: RowActivity): (row: Row) => boolean {
  const text = filter.text.trim();
  const matches = text ? textMatches(rows, text) : undefined;
  const { leastNs, leastCount } = filter;
  const keys = filter.only && new Set(filter.only);
  const kept = keys && withAllUnder(rows, ({ key }) => keys.has(key));
  return (row) =>
    (!matches || matches[row.id] === 1) &&
    (!kept || kept[row.id] === 1) &&
    (leastNs <= 0 || (activity?.totalNs[row.id] ?? row.totalNs) >= leastNs) &&
    (leastCount <= 0 || (activity?.spans[row.id] ?? row.series?.samples ?? row.spans) >= leastCount);
}
