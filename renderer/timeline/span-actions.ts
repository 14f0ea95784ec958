import type { Arrow, Span, SpanProbe } from '../../core/base/protocol/timeline';
import { State, type Nanoseconds, type RowId } from '../../core/base/protocol/trace';
import { reportError } from '../shell/app/errors';
import { currentTrace, type OpenTrace } from '../shell/app/trace-store';
import { toast } from '../shared/ui/toast';
import { jumpTo, lengthOf, moveTo, selectSpan } from '../shared/view/navigation';
import { useView } from '../shared/view/view-store';
import { useChart } from './chart-store';

type Lane = Pick<SpanProbe, 'role' | 'lane'>;

let queue = Promise.resolve();

/** Each step starts from where the last one ended, however fast the keys come. */
export function inTurn(step: (trace: OpenTrace) => Promise<void> | void): Promise<void> {
  const trace = currentTrace();
  return (queue = queue
    .then(() => (trace && trace.epoch === currentTrace()?.epoch ? step(trace) : undefined))
    .catch(reportError));
}

/** Where the keys act in time: at the cursor if that is in view, and else in the middle. */
export function keyTime(): Nanoseconds {
  const { cursor, range } = useView.getState();
  return cursor !== undefined && cursor >= range.from && cursor <= range.to
    ? cursor
    : Math.round((range.from + range.to) / 2);
}

/** The span at the time, or else one about as near as any. */
async function spanNear(trace: OpenTrace, row: RowId, time: Nanoseconds, lane: Lane = {}): Promise<Span | undefined> {
  const { range, bounds } = useView.getState();
  for (let tolerance = 0; ; tolerance = Math.max(tolerance * 4, lengthOf(range) / 1000)) {
    const span = await trace.queries.spanAt({ row, time, tolerance, ...lane });
    if (span || tolerance > lengthOf(bounds)) return span;
  }
}

export function selectSpanAt(row: RowId, time: Nanoseconds): Promise<void> {
  return inTurn(async (trace) => {
    const { reveal } = useView.getState();
    // A span that ends at the very time still counts, as when a task wakes another with its last event.
    const span =
      (await trace.queries.spanAt({ row, time, tolerance: 0 })) ??
      (await trace.queries.spanAt({ row, time, tolerance: 1 }));
    if (useView.getState().reveal === reveal && trace.epoch === currentTrace()?.epoch) useView.setState({ span });
  });
}

/** After a reload, selects the span that is where this one was. */
export function selectAgain({ row, role, lane, from, to }: Span): Promise<void> {
  return inTurn(async (trace) => {
    const span = await trace.queries.spanAt({ row, role, lane, time: (from + to) / 2, tolerance: 0 });
    if (span?.from === from && !useView.getState().span && trace.epoch === currentTrace()?.epoch)
      useView.setState({ span });
  });
}

export function selectProbed(probe: SpanProbe): Promise<void> {
  return inTurn(async (trace) => {
    const span = await trace.queries.spanAt(probe);
    selectSpan(span);
    const time = Math.round(probe.time);
    useView.setState({ currentRow: probe.row, cursor: span ? Math.max(span.from, Math.min(span.to - 1, time)) : time });
  });
}

/** Makes the row above or below the current one. */
export function stepRow(direction: -1 | 1): Promise<void> {
  return inTurn(() => {
    const { rowWindow } = useChart.getState();
    const { entries, places } = rowWindow.layout;
    const { currentRow } = useView.getState();
    const from = currentRow === undefined ? -1 : (places[currentRow] ?? -1);
    if (from < 0) return moveTo({ row: rowWindow.rowIds()[0] });
    for (let place = from + direction; entries[place]; place += direction) {
      const { row } = entries[place];
      if (row && row.id !== currentRow) return moveTo({ row: row.id });
    }
  });
}

/** Selects the span before or after the selected one, or with no direction the one at the cursor in the current row. */
export function stepSpan(direction?: -1 | 1): Promise<void> {
  return inTurn(async (trace) => {
    const { span, currentRow } = useView.getState();
    const row = currentRow ?? span?.row ?? useChart.getState().rowWindow.rowIds()[0];
    if (row === undefined) return;
    const next =
      direction && span?.row === row
        ? await trace.queries.neighbour(span, direction)
        : await spanNear(trace, row, keyTime());
    if (next) moveTo({ span: next });
  });
}

/** Selects a span in the row's next lane that has any: deeper calls, or a CPU's interrupts and idle states. */
export function stepLane(): Promise<void> {
  return inTurn(async (trace) => {
    const { span } = useView.getState();
    if (!span) return;
    const row = trace.rows[span.row];
    const lanes: Lane[] =
      row.kind === 'cpu'
        ? (['spans', 'interrupts', 'idle'] as const).map((role) => ({ role }))
        : Array.from({ length: row.lanes }, (_, lane) => ({ lane }));
    const at = lanes.findIndex(({ role, lane }) => role === span.role || lane === span.lane);
    for (const lane of [...lanes.slice(at + 1), ...lanes.slice(0, Math.max(0, at))]) {
      const next = await spanNear(trace, row.id, keyTime(), lane);
      if (next) return moveTo({ span: next });
    }
  });
}

/** Goes to one end of an arrow, and selects what is there. */
export function followArrow(arrow: Arrow, end: 'from' | 'to'): void {
  jumpTo(end === 'from' ? { row: arrow.from, time: arrow.fromTime } : { row: arrow.to, time: arrow.toTime });
}

/** Goes back to whoever woke the selected span, or on to the first that it woke. */
export function followWake(end: 'from' | 'to'): Promise<void> {
  return inTurn(() => {
    const { span } = useView.getState();
    if (!span) return;
    const own = span.owner ?? span.row;
    const arrow = span.arrows.find(({ from, to }) => (end === 'from' ? to : from) === own);
    if (arrow) followArrow(arrow, end);
    else if (end === 'from')
      toast(`The trace has no wake that ${span.state === State.None ? 'ends this sleep' : 'leads to this span'}.`);
    else toast('This span wakes nothing.');
  });
}
