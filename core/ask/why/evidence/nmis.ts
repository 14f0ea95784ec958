import type { TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { ModelRow } from '../../../build/model/rows';
import { firstIndex } from '../../../build/model/search';
import { derived, lookup } from './event-lookup';

interface Nmi extends TimeRange {
  row: ModelRow;
}

/** An NMI is recorded only at its end, with its length, so it is in no CPU's lane of interrupts. By CPU. */
const nmisByCpu = derived((trace) => {
  const found = lookup(trace);
  const byCpu = new Map<number, Nmi[]>();
  const rows = new Map<string, ModelRow>();
  const hasHandlers = found.has('nmi_handler');
  for (const id of found.all(hasHandlers ? 'nmi_handler' : 'nmi_noise')) {
    const [cpu, to] = [trace.events.cpu(id), trace.events.time(id)];
    const name = hasHandlers ? `NMI ${found.field(id, 'handler')}` : 'NMI';
    if (!rows.has(name))
      rows.set(
        name,
        trace.model.rows.all.find((row) => row.name === name) ?? new ModelRow('process', name, 0, name, 'irq'),
      );
    if (!byCpu.has(cpu)) byCpu.set(cpu, []);
    const nmis = byCpu.get(cpu)!;
    const from = Math.max(
      to - Number(found.field(id, hasHandlers ? 'delta_ns' : 'duration')),
      nmis.at(-1)?.to ?? -Infinity,
    );
    if (from < to) nmis.push({ from, to, row: rows.get(name)! });
  }
  return byCpu;
});

/** Those that overlap the range, in time order. */
export function nmisWithin(trace: LoadedTrace, cpu: number, { from, to }: TimeRange): Nmi[] {
  const nmis = nmisByCpu(trace).get(cpu) ?? [];
  const first = firstIndex(0, nmis.length, (at) => nmis[at].to > from);
  return nmis.slice(
    first,
    firstIndex(first, nmis.length, (at) => nmis[at].from >= to),
  );
}
