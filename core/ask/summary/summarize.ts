import { clockValue } from '../../base/display/time';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { SeriesRow } from '../../build/model/rows';
import { describeRows, rowName, samplesOf } from '../../build/contents/describe-rows';

/** The JSON of `wakeline summary`. It is a public contract: add to it, and change nothing. */
export interface Summary {
  format: string;
  /** What the `Ns` figures count. */
  unit: 'ns' | 'ticks';
  /** Of an imported file: what its importer noted, by label, such as the `Time column`. */
  imported?: Record<string, string>;
  events: number;
  cpus: number;
  firstNs: string;
  lastNs: string;
  eventCounts: Record<string, number>;
  wakes: number;
  tasks: { pid: number; tgid?: number; comm: string; onCpuNs: number; edgeNs: number }[];
  /** Of the tasks whose `tgid` is known. `threads` counts them. */
  processes: { pid: number; name: string; threads: number; onCpuNs: number }[];
  rows: { name: string; type: string; pid: number; spans: number; totalNs: number; parent?: string }[];
  series: { name: string; samples: number; min: number | null; max: number | null; parent?: string }[];
  warnings: { kind: string; count: number; message: string; examples: string[] }[];
}

export function summarize(trace: LoadedTrace): Summary {
  const info = trace.info();
  const { model, events } = trace;
  const imported = events.length === 0 || trace.reader.extent !== undefined;
  const [first, last] = imported ? [info.range.from, info.range.to] : [events.time(0), events.time(events.length - 1)];
  const counts = new Map<string, number>();
  for (const { name, count } of info.eventTypes) counts.set(name, count + (counts.get(name) ?? 0));
  const rows = describeRows(model);
  const parentOf = (id: number): string | undefined => {
    const { parent } = rows[id];
    if (parent === undefined) return undefined;
    const above = parentOf(parent);
    return above === undefined ? rows[parent].name : `${above} / ${rows[parent].name}`;
  };

  return {
    format: info.format,
    unit: info.unit,
    imported: info.importer === undefined ? undefined : info.more,
    events: info.events,
    cpus: info.cpus,
    firstNs: String(clockValue(first, info)),
    lastNs: String(clockValue(last, info)),
    eventCounts: Object.fromEntries(counts),
    wakes: model.wakeCount,
    tasks: model.rows.tasks.map(({ pid, tgid, name, onCpuNs, edgeNs }) => ({ pid, tgid, comm: name, onCpuNs, edgeNs })),
    processes: model.processes.map(({ tgid, name, threads }) => ({
      pid: tgid,
      name,
      threads: threads.length,
      onCpuNs: threads.reduce((sum, { onCpuNs }) => sum + onCpuNs, 0),
    })),
    rows: rows
      .filter(({ kind }) => kind !== 'series')
      .map(({ id, kind, name, type, pid, spans, totalNs }) => ({
        name,
        type,
        pid: kind === 'cpu' ? 0 : pid,
        spans,
        totalNs,
        parent: parentOf(id),
      })),
    series: model.rows.all.flatMap((row) => {
      const samples = samplesOf(row);
      if (samples === undefined) return [];
      const name = row instanceof SeriesRow ? row.name : `${rowName(row)} frequency`;
      const [min, max] = samples.length > 0 ? [samples.min, samples.max] : [null, null];
      return { name, samples: samples.length, min, max, parent: parentOf(row.id) };
    }),
    warnings: info.warnings,
  };
}
