import { create } from 'zustand';
import type { Span } from '../../../core/base/protocol/timeline';
import { type Nanoseconds, type Row, type RowId, State } from '../../../core/base/protocol/trace';
import type { Why } from '../../../core/base/protocol/why';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace, type OpenTrace } from '../../shell/app/trace-store';
import { toast } from '../../shared/ui/toast';
import { jumpTo } from '../../shared/view/navigation';
import { setOverlay, useView } from '../../shared/view/view-store';

/** A task at a time, or a span of its own work such as a frame. */
export type Subject = { task: RowId; time: Nanoseconds } | Span;

/** A part of the lateness. */
const MINOR = 0.02;

/** The answer whose path is on the timeline. It stays while its steps are visited. */
export const useWhyPath = create<{ why?: Why }>(() => ({}));

export function answerTo({ queries }: OpenTrace, subject: Subject): Promise<Why | undefined> {
  return 'task' in subject ? queries.why(subject.task, subject.time) : queries.whySpan(subject);
}

/** What to ask about a span in which a task is not running, or one that stands under a task. */
export function subjectOfSpan(span: Span, rows: readonly Row[]): Subject | undefined {
  let row: Row | undefined = rows[span.row];
  if (span.role !== 'spans' || row === undefined) return undefined;
  if (row.kind === 'task' && span.lane === 0)
    return span.state === State.Running ? undefined : { task: row.id, time: (span.from + span.to) / 2 };
  while (row !== undefined && row.kind !== 'task') row = rows[row.parent ?? -1];
  return row !== undefined && row.totalNs > 0 ? span : undefined;
}

/** The selected span, or else the current row at the cursor. A run stands for the wait that it ended. */
export function subjectOfWhy(): Subject | undefined {
  const rows = currentTrace()?.rows ?? [];
  const { span, currentRow, cursor } = useView.getState();
  const task = span ? (span.owner ?? span.row) : currentRow;
  const time = span ? span.from - 0.5 : cursor;
  const ofRow = task === undefined || time === undefined || rows[task]?.kind !== 'task' ? undefined : { task, time };
  return (span && subjectOfSpan(span, rows)) ?? ofRow;
}

export async function askWhy(): Promise<void> {
  const subject = subjectOfWhy();
  const trace = currentTrace();
  const why = subject && trace && (await answerTo(trace, subject));
  if (!why) return;
  if (why.steps.length === 0) return toast(why.sentence);
  showPane('details');
  showPath(why);
}

export function showPath(why: Why): void {
  const blamed = why.culprit ?? why.blame[0].row;
  // What made the task late comes to the top: not its sleep before that, nor each tick on the way.
  const steps = why.steps.filter(
    ({ late, path }) => why.lateNs === 0 || late || (path.length === 1 && why.label !== undefined),
  );
  const minor = new Set(
    why.blame.filter(({ ns, kind }) => kind !== 'task' && ns < MINOR * why.lateNs).map(({ row }) => row),
  );
  const segments = steps.flatMap(({ from, to, path, culprit }) => {
    const rows = new Set([...path, ...(culprit.row === undefined || minor.has(culprit.row) ? [] : [culprit.row])]);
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
  const drawn = new Set(joined.map(({ row }) => row));
  setOverlay('why', { segments: joined, arrows: why.arrows.filter(({ to }) => drawn.has(to)) });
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
