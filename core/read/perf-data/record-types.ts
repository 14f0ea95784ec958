// The event types of the records that are not tracepoints. Their payload is the whole record.
import { type Payload, readU64 } from '../../base/binary/payload';
import type { Machine } from '../event-format/machine';
import { textOf } from '../event-format/printf';
import type { EventKind, EventType, Field } from '../events/reader';
import type { Attribute } from './attribute';
import { Flag, Kind } from './record-kinds';

export interface RecordType extends EventType {
  text(): string;
}

function recordType(name: string, kind: EventKind, fields: Record<string, Field | undefined>): RecordType {
  const present = new Map(Object.entries(fields).filter((entry): entry is [string, Field] => entry[1] !== undefined));
  return {
    name,
    system: 'perf',
    kind,
    field: (key) => present.get(key),
    keys: () => [...present.keys()],
    text: () => Array.from(present, ([key, field]) => `${key}=${field.read()}`).join(' '),
  };
}

const integer = (read: () => number): Field => ({ read, exact: () => BigInt(read()) });

export function sampleType(attribute: Attribute, payload: Payload, machine: Machine): RecordType {
  const { ip, address, period } = attribute.sample;
  const { littleEndian } = payload;
  const column = (offset: number, read: (exact: () => bigint) => number | string): Field | undefined => {
    const exact = (): bigint => payload.view.getBigUint64(payload.start + offset, littleEndian);
    return offset < 0 ? undefined : { exact, read: () => read(exact) };
  };
  const fixed = attribute.period;
  return recordType(attribute.name, 'sample', {
    period:
      column(period, () => readU64(payload.view, payload.start + period, littleEndian)) ??
      (fixed === undefined ? undefined : integer(() => fixed)),
    ip: column(ip, (exact) => machine.symbols.name(exact())),
    addr: column(address, (exact) => `0x${exact().toString(16)}`),
  });
}

/** Thread ids go by the name `pid`, as they do in the kernel's tracepoints. */
export function bookkeepingType(kind: number, payload: Payload, machine: Machine): RecordType {
  const { littleEndian } = payload;
  const word = (offset: number): Field => integer(() => payload.view.getInt32(payload.start + offset, littleEndian));
  const flag = (bit: number): Field =>
    integer(() => (payload.view.getUint16(payload.start + 4, littleEndian) & bit ? 1 : 0));
  if (kind === Kind.Fork) return recordType('perf_fork', 'record', { pid: word(16), ppid: word(20) });
  if (kind === Kind.Exit) return recordType('perf_exit', 'record', { pid: word(16) });
  if (kind === Kind.Comm) {
    const read = (): string => textOf(payload.slice(16, payload.size), machine);
    const comm = { read, exact: () => Buffer.from(read()) };
    return recordType('perf_comm', 'record', { pid: word(12), comm, exec: flag(Flag.Exec) });
  }
  return recordType('perf_switch', 'event', {
    out: flag(Flag.SwitchOut),
    preempt: flag(Flag.Preempted),
    other_pid: kind === Kind.SwitchCpuWide ? word(12) : undefined,
  });
}
