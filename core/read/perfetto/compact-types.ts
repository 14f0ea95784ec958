// sched_switch and sched_waking as they are read from a bundle's compact columns.
import type { EventType, Field, FieldValue } from '../events/reader';
import { Compact } from './bundle';
import type { Standing } from './standing';

export const UNNAMED = '<...>';

/** An integer as a bigint, and anything else as its bytes. */
export function exactly(value: FieldValue): bigint | Uint8Array | undefined {
  if (value === undefined) return undefined;
  return Number.isInteger(value) ? BigInt(value as number) : Buffer.from(String(value));
}

function schedType(name: string, reads: Record<string, Field['read'] | Field>): EventType {
  const fields = new Map(
    Object.entries(reads).map(([key, read]): [string, Field] => [
      key,
      typeof read === 'function' ? { read, exact: () => exactly(read()) } : read,
    ]),
  );
  return {
    name,
    system: 'sched',
    kind: 'event',
    field: (key) => fields.get(key),
    keys: () => [...fields].filter(([, field]) => field.read() !== undefined).map(([key]) => key),
  };
}

const integerAt = (now: Standing, column: number): number => now.bundle.compact[column].values[now.row] | 0;
const commAt = (now: Standing, column: number): string => now.bundle.comms[integerAt(now, column)] ?? UNNAMED;

/** The task that leaves is not stored. Its fields are undefined before a CPU's first switch, and after a loss. */
export function compactSwitchType(now: Standing): EventType {
  const prevComm = (): string | undefined => {
    if (now.pid > 0) return now.names.before(now.pid, now.time) ?? UNNAMED;
    return now.pid === 0 ? `swapper/${now.bundle.place.stream.cpu}` : undefined;
  };
  const prevPrio = (): number | undefined => {
    const { bundle, row } = now;
    const priority =
      row > bundle.firstSwitch ? bundle.compact[Compact.NextPrio].values[row - 1] : bundle.place.runningPriority;
    return Number.isNaN(priority) ? undefined : priority | 0;
  };
  return schedType('sched_switch', {
    prev_comm: prevComm,
    prev_pid: () => (now.pid < 0 ? undefined : now.pid),
    prev_prio: prevPrio,
    prev_state: {
      read: () => now.letters(integerAt(now, Compact.PrevState), prevComm),
      exact: () => BigInt(integerAt(now, Compact.PrevState)),
    },
    next_comm: () => commAt(now, Compact.NextComm),
    next_pid: () => integerAt(now, Compact.NextPid),
    next_prio: () => integerAt(now, Compact.NextPrio),
  });
}

export function compactWakingType(now: Standing): EventType {
  return schedType('sched_waking', {
    comm: () => commAt(now, Compact.WakingComm),
    pid: () => integerAt(now, Compact.WakingPid),
    prio: () => integerAt(now, Compact.WakingPrio),
    target_cpu: () => integerAt(now, Compact.TargetCpu),
  });
}

/** Notes the name of the task that a compact event is about. */
export function compactNamer(now: Standing, isSwitch: boolean): () => void {
  const [pid, comm] = isSwitch ? [Compact.NextPid, Compact.NextComm] : [Compact.WakingPid, Compact.WakingComm];
  return () => now.names.set(integerAt(now, pid), commAt(now, comm));
}
