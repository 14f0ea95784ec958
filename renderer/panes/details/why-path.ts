import { create } from 'zustand';
import type { Span } from '../../../core/base/protocol/timeline';
import { type Nanoseconds, type Row, type RowId, State } from '../../../core/base/protocol/trace';
import type { Why } from '../../../core/base/protocol/why';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace } from '../../shell/app/trace-store';
import { toast } from '../../shared/ui/toast';
import { jumpTo } from '../../shared/view/navigation';
import { setOverlay, useView } from '../../shared/view/view-store';

export interface Subject {
  task: RowId;
  time: Nanoseconds;
}

/** The answer whose path is on the timeline. It stays while its steps are visited. */
export const useWhyPath = create<{ why?: Why }>(() => ({}));

/** What to ask about a span in which a task is not running. */
export function subjectOfSpan(span: Span, rows: readonly Row[]): Subject | undefined {
  const isState = rows[span.row]?.kind === 'task' && span.role === 'spans' && span.lane === 0;
  return isState && span.state !== State.Running ? { task: span.row, time: (span.from + span.to) / 2 } : undefined;
}

/** The selected span, or else the current row at the cursor. A run stands for the wait that it ended. */
export function subjectOfWhy(): Subject | undefined {
  const rows = currentTrace()?.rows ?? [];
  const { span, currentRow, cursor } = useView.getState();
  const task = span ? (span.owner ?? span.row) : currentRow;
  const time = span ? span.from - 0.5 : cursor;
  if (task === undefined || time === undefined || rows[task]?.kind !== 'task') return undefined;
  return (span && subjectOfSpan(span, rows)) ?? { task, time };
}

export async function askWhy(): Promise<void> {
  const subject = subjectOfWhy();
  const why = subject && (await currentTrace()?.queries.why(subject.task, subject.time));
  if (!why) return;
  if (why.steps.length === 0) return toast(why.sentence);
  showPane('details');
  showPath(why);
}

export function showPath(why: Why): void {
  const [{ row: blamed }] = why.blame;
  const segments = why.steps.flatMap(({ from, to, path, culprit }) => {
    const rows = new Set([...path, ...(culprit.row === undefined ? [] : [culprit.row])]);
    return [...rows].map((row) => ({ row, from, to, emphasis: row === blamed }));
  });
  // A task sleeps through many steps of those that it waits for, and is outlined once for all of them.
  const joined: typeof segments = [];
  const lastByRow = new Map<RowId, (typeof segments)[number]>();
  for (const segment of segments) {
    const last = lastByRow.get(segment.row);
    if (last?.to === segment.from) {
      last.to = segment.to;
    } else {
      joined.push(segment);
      lastByRow.set(segment.row, segment);
    }
  }
  setOverlay('why', { segments: joined, arrows: why.arrows });
  useWhyPath.setState({ why });
  jumpTo({ row: why.task, range: why, select: false });
}

export function hidePath(): void {
  useWhyPath.setState({ why: undefined });
  setOverlay('why', undefined);
}

/** The path goes when the selection is cleared or leaves it, and when a reload drops the drawing. */
export function hidePathWithSelection(): void {
  useView.subscribe(({ span, overlays }, before) => {
    const { why } = useWhyPath.getState();
    if (!why) return;
    const onPath = overlays.why?.segments?.some(
      ({ row, from, to }) => row === span?.row && from <= span.to && span.from <= to,
    );
    if (!overlays.why || (span !== before.span && !onPath)) hidePath();
  });
}
