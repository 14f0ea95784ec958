import { basename } from 'node:path';
import { clockValue } from '../../../base/display/time';
import type { TraceInfo } from '../../../base/protocol/trace';
import type { ChartContents } from '../../../build/contents/chart-contents';
import { listedTable } from './cell-buffer';
import { columnsOf, type Table, type Value } from './table';

export function factsTable(info: TraceInfo, { range }: ChartContents): Table {
  const columns = columnsOf({ name: 'text', value: 'any' });
  return listedTable('trace', 'The file, format, kernel, clock, range and warnings', columns, () => {
    const facts: Record<string, Value> = {
      ...info.more,
      file: basename(info.path),
      format: info.format,
      kernel: info.kernel,
      clock: info.clock,
      unit: info.unit,
      cpus: info.cpus,
      from_ns: clockValue(range.from, info),
      to_ns: clockValue(range.to, info),
      wall_clock_offset_ns: info.wallClockOffsetNs === undefined ? undefined : BigInt(info.wallClockOffsetNs),
    };
    for (const [index, { message }] of info.warnings.entries()) facts[`warning ${index + 1}`] = message;
    return Object.entries(facts).filter(([, value]) => value !== undefined);
  });
}

/** All of them, as spans and links name rows that were not chosen. */
export function rowsTable(contents: ChartContents): Table {
  const columns = columnsOf({
    id: 'small',
    parent_id: 'small',
    kind: 'text',
    type: 'text',
    name: 'text',
    pid: 'integer',
    cpu: 'small',
    unit: 'text',
  });
  return listedTable('rows', "The chart's rows: CPUs, tasks, interrupts, curves", columns, function* () {
    for (const { id, parent, kind, type, name, pid, series } of contents.allRows) {
      const isCpu = kind === 'cpu';
      yield [id, parent, kind, type, name, isCpu ? undefined : pid, isCpu ? pid : undefined, series?.unit];
    }
  });
}

export function linksTable(contents: ChartContents): Table {
  const columns = columnsOf({
    kind: 'text',
    from_id: 'small',
    from_ns: 'time',
    to_id: 'small',
    to_ns: 'time',
    label: 'text',
  });
  return listedTable('links', 'Wakes and other arrows between rows', columns, function* () {
    for (const { kind, from, fromTime, to, toTime, label } of contents.arrows()) {
      yield [kind, from, fromTime, to, toTime, label || undefined];
    }
  });
}

/** In the order of `row_id`. */
export function samplesTable(contents: ChartContents): Table {
  const columns = columnsOf({ row_id: 'small', time_ns: 'time', value: 'real' });
  return listedTable('samples', "The points of curves, and CPUs' frequencies", columns, function* () {
    for (const row of contents.rows) for (const [time, value] of contents.samples(row)) yield [row.id, time, value];
  });
}
