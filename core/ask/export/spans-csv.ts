import { csvLine } from '../../base/display/escape';
import { type Clock, formatTime } from '../../base/display/time';
import type { ChartContents } from '../../build/contents/chart-contents';

/** A line for each span, tick and sample, row by row. */
export function* spansCsv(contents: ChartContents, clock: Clock): Generator<string> {
  const [point, length] = clock.unit === 'ticks' ? ['ticks', 'ticks'] : ['s', 'ns'];
  const times = [`start_${point}`, `end_${point}`, `duration_${length}`];
  yield csvLine([
    'row',
    'parent',
    'kind',
    'type',
    'pid',
    'role',
    'lane',
    'state',
    'label',
    'cpu',
    ...times,
    'edge',
    'value',
    'unit',
  ]);
  for (const row of contents.rows) {
    const parent = contents.path(row).slice(0, -1).join(' / ');
    // A CPU's spans have the pid of the task that ran.
    const pidOf = (owner: number | undefined): number | undefined =>
      row.kind !== 'cpu' ? row.pid : owner === undefined ? undefined : contents.allRows[owner].pid;
    for (const { row: owner, role, lane, state, label, cpu, from, to, edge } of contents.spans(row)) {
      yield csvLine([
        ...[row.name, parent, row.kind, row.type, pidOf(owner), role, lane, state, label, cpu],
        ...[formatTime(from, clock), formatTime(to, clock), Math.round(to) - Math.round(from), Number(edge), '', ''],
      ]);
    }
    const [pid, cpu] = row.kind === 'cpu' ? [undefined, row.pid] : [row.pid, undefined];
    for (const [time, value] of contents.samples(row)) {
      const at = formatTime(time, clock);
      yield csvLine([
        ...[row.name, parent, row.kind, row.type, pid, 'samples', 0, 'sample', '', cpu],
        ...[at, at, 0, 0, value, row.series?.unit],
      ]);
    }
  }
}
