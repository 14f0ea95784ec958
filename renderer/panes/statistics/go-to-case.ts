import type { Span } from '../../../core/base/protocol/timeline';
import type { RowId, TimeRange } from '../../../core/base/protocol/trace';
import { reportError } from '../../shell/app/errors';
import { currentTrace } from '../../shell/app/trace-store';
import { jumpTo, moveTo } from '../../shared/view/navigation';
import type { MenuSubject } from '../../shell/app/feature';

export async function spanOf(row: RowId, { from, to }: TimeRange): Promise<Span | undefined> {
  const trace = currentTrace();
  // Just inside, as the span before it has its end at `from`.
  const time = from + Math.min(0.5, (to - from) / 2);
  let found: Span | undefined;
  for (let lane = 0; trace && lane < trace.rows[row].lanes; lane++) {
    const span = await trace.queries.spanAt({ row, time, lane, tolerance: 0 });
    if (span?.from === from && span.to === to) return span;
    // The first piece of one that interrupts have cut ends sooner.
    if (span?.from === from && span.to < to) found ??= span;
  }
  return found;
}

export async function subjectOfCase(row: RowId, range: TimeRange): Promise<MenuSubject> {
  return { row, range, span: await spanOf(row, range) };
}

/** Fits the timeline to a span of a row, and selects it. Back undoes a click, but not each step of the arrow keys. */
export function goToCase(row: RowId, range: TimeRange | undefined, cause?: { type: string }): void {
  const go = cause?.type === 'keydown' ? moveTo : jumpTo;
  if (!range) return go({ row });
  spanOf(row, range)
    .then((span) => go({ row, span, range, time: range.from }))
    .catch(reportError);
}
