import { STATE_NAMES } from '../../core/draw/draw-spans';
import { rowPath } from '../../core/draw/row-labels';
import { printable } from '../../core/base/display/escape';
import { describeTime, formatDuration } from '../../core/base/display/time';
import type { Span } from '../../core/base/protocol/timeline';
import { State, type Row } from '../../core/base/protocol/trace';
import type { OpenTrace } from '../shell/app/trace-store';

export function rowTitle(row: Row): string {
  if (row.threads !== undefined) return printable(`${row.name} (process ${row.pid})`);
  return printable(row.kind !== 'cpu' && row.pid > 0 ? `${row.name} (${row.pid})` : row.name);
}

/** What a span is, for the tooltip and for screen readers. */
export function describeSpan(span: Span, { rows, info }: OpenTrace): { title: string; lines: string[] } {
  // While the trace loads, an answer can name a row that the window does not have yet.
  const subject = rows[span.owner ?? span.row] ?? rows[span.row];
  const lines: string[] = [];
  const length = `${span.edge ? 'at least ' : ''}${formatDuration(span.to - span.from, info.unit)}`;
  const cpu = span.cpu === undefined || span.cpu < 0 ? '' : ` on CPU ${span.cpu}`;
  if (span.label && span.label !== subject.name && span.role !== 'idle') lines.push(printable(span.label));
  if (span.role === 'idle')
    lines.push(`Idle${span.depth === undefined ? '' : ` in state ${span.depth}`} for ${length}`);
  else if (span.role !== 'ticks') {
    const state = subject.kind === 'task' || span.state !== State.Running ? STATE_NAMES[span.state] : '';
    const where = span.state === State.Running || span.state === State.Interrupted ? cpu : '';
    const text = state ? `${state}${where} · ${length}` : `${length}${where}`;
    lines.push(text[0].toUpperCase() + text.slice(1));
  }
  lines.push(`${span.role === 'ticks' ? 'At' : 'From'} ${describeTime(span.from, info)}`);
  // On a plugin's row, an arrow that sets out later is an answer to the span, such as a call's reply.
  const wake = span.arrows.find(
    ({ to, fromTime }) => to === subject.id && (subject.kind === 'task' || fromTime <= span.from),
  );
  if (wake && rows[wake.from])
    lines.push(`${wake.fromTime === wake.toTime ? 'Woken by' : 'Linked from'} ${rowTitle(rows[wake.from])}`);
  if (span.edge && span.state !== State.Lost) lines.push('The trace does not show both of its ends');
  return { title: rowTitle({ ...subject, name: rowPath(subject, rows) }), lines };
}
