import { compilePattern, PatternError, type Pattern } from '../../../core/base/display/pattern';
import type { RowActivity } from '../../../core/base/protocol/timeline';
import type { Row } from '../../../core/base/protocol/trace';
import type { RowFilter } from '../../shared/view/view-store';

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

/** Names such as `c++` and `[pool` are no regular expressions, and neither is one that is half typed. */
function patternOf(text: string): Pattern {
  return patternProblem(text)
    ? { test: (name) => name.toLowerCase().includes(text.toLowerCase()) }
    : compilePattern(text);
}

let last: { rows: readonly Row[]; text: string; matches: Uint8Array } | undefined;

/** By id, 1 for the rows that the text names, and for all under them. */
function textMatches(rows: readonly Row[], text: string): Uint8Array {
  if (last?.rows === rows && last.text === text) return last.matches;
  const pattern = patternOf(text);
  const pids = /^\d+([ ,]+\d+)*$/.test(text) ? new Set(text.split(/[ ,]+/).map(Number)) : undefined;
  const byName = new Map<string, boolean>();
  const matches = new Uint8Array(rows.length);
  for (const { id, name, pid, parent } of rows) {
    if (!byName.has(name)) byName.set(name, name === text || pattern.test(name));
    if (byName.get(name) || (pid > 0 && pids?.has(pid)) || (parent !== undefined && matches[parent])) matches[id] = 1;
  }
  last = { rows, text, matches };
  return matches;
}

export function forgetMatches(): void {
  last = undefined;
}

/** The test that the list and the timeline share. Times and counts are those of `activity`, or else the whole trace's. */
export function rowFilter(rows: readonly Row[], filter: RowFilter, activity?: RowActivity): (row: Row) => boolean {
  const text = filter.text.trim();
  const matches = text ? textMatches(rows, text) : undefined;
  const { leastNs, leastCount } = filter;
  return (row) =>
    (!matches || matches[row.id] === 1) &&
    (leastNs <= 0 || (activity?.totalNs[row.id] ?? row.totalNs) >= leastNs) &&
    (leastCount <= 0 || (activity?.spans[row.id] ?? row.series?.samples ?? row.spans) >= leastCount);
}
