import type { EventKind } from '../events/reader';
import { findNamedFields, type FieldFinder, type NamedFields } from './named-fields';

interface PerfRecord {
  name: string;
  kind: EventKind;
  findFields: FieldFinder;
}

function fieldsOf(values: Record<string, number | string | undefined>): NamedFields {
  const given = Object.entries(values).filter((entry): entry is [string, number | string] => entry[1] !== undefined);
  return new Map(given.map(([name, value]) => [name, { value, exact: String(value) }]));
}

const numberOf = (digits: string | undefined): number | undefined =>
  digits === undefined ? undefined : Number(digits);

function findSwitch(text: string): NamedFields {
  // `wakeline report` writes the fields of perf.data's records by name.
  if (text.startsWith('out=')) return findNamedFields(text);
  const other = /pid\/tid: *-?\d+\/(-?\d+)/.exec(text)?.[1];
  const [out, preempt] = ['OUT', 'OUT preempt'].map((start) => Number(text.startsWith(start)));
  return fieldsOf({ out, preempt, other_pid: numberOf(other) });
}

function findComm(text: string): NamedFields {
  const [, exec, comm, pid] = /^(exec)?: (.{0,64}):-?\d+\/(-?\d+)$/.exec(text) ?? [];
  return fieldsOf({ pid: numberOf(pid), comm, exec: Number(exec !== undefined) });
}

/** Reads `(process:thread):(parent:parent's thread)`. */
function threads(text: string): (number | undefined)[] {
  return /^\(-?\d+:(-?\d+)\):\(-?\d+:(-?\d+)\)/.exec(text)?.slice(1).map(Number) ?? [];
}

const SWITCH: PerfRecord = { name: 'perf_switch', kind: 'event', findFields: findSwitch };

/** What `perf script --show-switch-events` and its kin print, with the names and fields that perf.data gives. */
export const PERF_RECORDS = new Map<string, PerfRecord>([
  ['PERF_RECORD_SWITCH', SWITCH],
  ['PERF_RECORD_SWITCH_CPU_WIDE', SWITCH],
  ['PERF_RECORD_COMM', { name: 'perf_comm', kind: 'record', findFields: findComm }],
  [
    'PERF_RECORD_FORK',
    {
      name: 'perf_fork',
      kind: 'record',
      findFields: (text) => fieldsOf({ pid: threads(text)[0], ppid: threads(text)[1] }),
    },
  ],
  [
    'PERF_RECORD_EXIT',
    { name: 'perf_exit', kind: 'record', findFields: (text) => fieldsOf({ pid: threads(text)[0] }) },
  ],
]);
