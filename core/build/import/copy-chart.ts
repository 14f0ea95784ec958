import { spanColor, THEMES } from '../../draw/colors';
import { ChartContents, type DrawnSpan } from '../contents/chart-contents';
import { InputError } from '../../read/input/input-error';
import type { LoadedTrace } from '../load/loaded-trace';
import { type Row, ROW_GROUPS } from '../../base/protocol/trace';
import { type DataRow, ImportedData } from './imported-data';
import type { Imported } from './run-importer';

/** A copied span takes several times the memory of one in a model. */
const MOST_SPANS = 3_000_000;
const { states } = THEMES.light;
const STATE_COLORS: Record<string, string | undefined> = {
  interrupted: states.interrupted,
  woken: states.waiting,
  preempted: states.waiting,
  blocked: states.blocked,
  lost: states.lost,
};

function labelOf({ label, state, edge }: DrawnSpan): string {
  return `${label || (state === 'running' ? '' : state)}${edge ? ' (an end is unseen)' : ''}`.trim();
}

/** A plain row's time is that of all its spans. So a CPU's or task's row gets only those that count for its time. */
function partOf({ kind }: Row, { role, lane, state }: DrawnSpan): string | undefined {
  if (kind === 'process') return undefined;
  if (role !== 'spans') return role === 'ticks' ? 'events' : role;
  if (lane > 0) return 'spans';
  if (state === 'lost') return 'lost events';
  return state === 'running' || state === 'interrupted' ? undefined : 'waits';
}

/** Turns another trace's chart into plain rows and spans, so that its CPUs and tasks cannot mix with the open one's. */
export function copyChart(trace: LoadedTrace): Imported {
  const info = trace.info();
  const contents = new ChartContents(trace.model, info.range);
  const all = contents.allRows;
  const data = new ImportedData({ chosen: () => true, warn() {} });
  const copies = new Map<Row, DataRow>();
  const copyOf = (row: Row): DataRow => {
    let copy = copies.get(row);
    if (copy) return copy;
    const parent = row.parent === undefined ? undefined : copyOf(all[row.parent]);
    const name = row.kind === 'task' ? `${row.name} ${row.pid}` : row.name;
    // Two lives of one pid, or rows of two types, may have one name.
    for (let count = 1, known = data.rows.length; data.rows.length === known; count++) {
      copy = data.find_row(count === 1 ? name : `${name} (${count})`, parent);
    }
    copies.set(row, copy as DataRow);
    return copy as DataRow;
  };

  // The two ends, so that it is aligned by its first event and not by its first span.
  data.cover(info.range.from, info.range.to);
  const place = (row: Row): number => ROW_GROUPS.indexOf(row.group);
  for (const row of [...all].sort((a, b) => place(a) - place(b) || a.pid - b.pid)) {
    for (const span of contents.spans(row)) {
      const part = partOf(row, span);
      const copy = part ? data.find_row(`${copyOf(row).name} ${part}`, copyOf(row)) : copyOf(row);
      const color = STATE_COLORS[span.state] ?? spanColor(span, row, all, THEMES.light);
      data.add_state(copy, span.from, span.to, { label: labelOf(span), color });
      if (data.stretches.length > MOST_SPANS) {
        throw new InputError(
          `It has more than ${MOST_SPANS} spans, which is too many to add; open it in a window of its own.`,
        );
      }
    }
    if (!row.series?.samples) continue;
    const parent = row.kind === 'cpu' ? row : row.parent === undefined ? undefined : all[row.parent];
    const options = { parent: parent && copyOf(parent), unit: row.series.unit, style: row.series.style };
    const series = data.find_series('', '', row.kind === 'cpu' ? 'frequency' : row.name, options);
    for (const [time, value] of contents.samples(row)) data.add_sample(series, time, value);
  }
  for (const { from, fromTime, to, toTime, label, color } of contents.arrows()) {
    data.add_link(copyOf(all[from]), fromTime, copyOf(all[to]), toTime, { label, color });
  }
  const wallClockOffset = info.wallClockOffsetNs === undefined ? undefined : BigInt(info.wallClockOffsetNs);
  return {
    data,
    format: info.format,
    origin: BigInt(info.originNs) + data.base,
    wallClockOffset,
    ticks: info.unit === 'ticks',
  };
}
