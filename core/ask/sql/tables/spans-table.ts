import type { RowId } from '../../../base/protocol/trace';
import type { ChartContents } from '../../../build/contents/chart-contents';
import type { SpanCursor } from '../../../build/contents/span-cursor';
import { type Buffers, buffersFor, handOver } from './cell-buffer';
import { ABSENT, type Batch, BATCH_ROWS, columnsOf, type Table, type Wanted } from './table';

const COLUMNS = columnsOf({
  row_id: 'small',
  role: 'text',
  lane: 'small',
  start_ns: 'time',
  end_ns: 'time',
  duration_ns: 'integer',
  state: 'text',
  label: 'text',
  cpu: 'small',
  priority: 'small',
  owner_id: 'small',
  edge: 'small',
  continued: 'small',
  event_id: 'small',
});

/** Takes a lane's spans until it ends or the batch is full, and gives the batch's new length. */
function take(row: RowId, span: SpanCursor, buffers: Buffers, first: number): number {
  const [rowId, role, lane, start, end, duration, state, label, cpu, priority, owner, edge, continued, event] = buffers;
  let at = first;
  for (; at < BATCH_ROWS && span.next(); at++) {
    if (start) start.numbers[at] = Math.round(span.from);
    if (end) end.numbers[at] = Math.round(span.to);
    if (duration) duration.numbers[at] = Math.round(span.to) - Math.round(span.from);
    if (state) state.setPooled(at, span.state);
    if (cpu) cpu.integers[at] = span.cpu ?? ABSENT;
    if (priority) priority.integers[at] = span.priority ?? ABSENT;
    if (edge) edge.integers[at] = span.edge ? 1 : 0;
    if (continued) continued.integers[at] = span.continued ? 1 : 0;
    if (event) event.integers[at] = span.event ?? ABSENT;
    if (!label && !owner) continue;
    const style = span.style();
    if (label && style.label !== '') label.setPooled(at, style.label);
    if (owner) owner.integers[at] = style.row ?? ABSENT;
  }
  if (at === first) return at;
  rowId?.integers.fill(row, first, at);
  lane?.integers.fill(span.number, first, at);
  role?.setPooled(first, span.role);
  role?.integers.fill(role.integers[first], first, at);
  return at;
}

/** In the order of `row_id`. */
export function spansTable(contents: ChartContents): Table {
  function* batches(wanted: Wanted): Generator<Batch> {
    const buffers = buffersFor(COLUMNS, wanted);
    let length = 0;
    for (const row of contents.rows) {
      for (const span of contents.cursors(row)) {
        while ((length = take(row.id, span, buffers, length)) === BATCH_ROWS) {
          yield* handOver(COLUMNS, buffers, length);
          length = 0;
        }
      }
    }
    yield* handOver(COLUMNS, buffers, length);
  }
  return { name: 'spans', about: "Tasks' states, and every other span and tick", columns: COLUMNS, batches };
}
