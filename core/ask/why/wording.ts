import { formatPercent } from '../../base/display/numbers';
import { formatDuration, type TimeUnit } from '../../base/display/time';
import { Cpu, type ModelRow, Task } from '../../build/model/rows';
import { isOnCpu, priorityOf } from '../../build/model/span-word';
import type { Culprit } from '../../base/protocol/why';
import type { Gap, Stretch } from './critical-path';
import { DISK_TYPE } from './disk-wakes';

const INTERRUPT_EVENTS =
  'irq_handler_entry, softirq_entry, timer_expire_entry and hrtimer_expire_entry, with their exits';

const GAPS: Record<Gap, { reason: string; advice: string }> = {
  lost: {
    reason: 'events were lost',
    advice: 'Events were lost; record with a larger buffer (--buffer-kb) or fewer events.',
  },
  'no-wake': {
    reason: 'the trace does not show what woke it',
    advice: 'A wake is missing; record sched_waking (or sched_wakeup) on all CPUs.',
  },
  'unseen-interrupt': {
    reason: 'an interrupt that was not recorded woke it',
    advice: `To see which interrupt it was, record ${INTERRUPT_EVENTS}.`,
  },
  'trace-edge': {
    reason: 'its cause is outside the trace',
    advice: 'The wait reaches past what was recorded; record for longer, with sched_switch and sched_waking.',
  },
  'no-cpu': {
    reason: 'the trace does not name the CPU',
    advice: 'The trace names no CPUs; record with perf record -a or --sample-cpu.',
  },
  'missing-switch': {
    reason: 'a switch is missing from the trace',
    advice: 'A switch is missing; record sched_switch on all CPUs, with no filter.',
  },
};

export const NO_INTERRUPTS_ADVICE = `The trace has no interrupts, so a wake from one is put down to the task that it interrupted; record ${INTERRUPT_EVENTS}.`;

export function adviceFor(gap: Gap): string {
  return GAPS[gap].advice;
}

export function culpritOf(cause: ModelRow | Gap): Culprit {
  if (typeof cause === 'string') return { kind: 'unknown', name: 'unknown', pid: 0 };
  if (cause instanceof Cpu) return { kind: 'idle', name: `CPU ${cause.number} idle`, pid: 0, row: cause.id };
  const kind =
    cause instanceof Task ? 'task' : cause.type === 'timer' ? 'timer' : cause.type === DISK_TYPE ? 'disk' : 'interrupt';
  return { kind, name: cause.name, pid: cause.pid, row: cause.id };
}

/** Names the rows of a stretch. Threads often share a name, and then their pids tell them apart. */
function namer({ path, cause }: Stretch): (row: ModelRow) => string {
  const rows: ModelRow[] = typeof cause === 'string' ? [...path] : [...path, cause];
  const isShared = (row: ModelRow): boolean => rows.some(({ name, pid }) => name === row.name && pid !== row.pid);
  return (row) => (isShared(row) ? `${row.name} (${row.pid})` : row.name);
}

/** What the last task of the path did, without its name. */
function deed({ state, cause, cpu }: Stretch, nameOf: (row: ModelRow) => string): string {
  const where = cpu === undefined ? 'a CPU' : `CPU ${cpu}`;
  const slept = state === 'blocked' ? 'was blocked' : 'slept';
  if (typeof cause === 'string') {
    const did =
      state === 'waiting'
        ? `waited for ${where}`
        : state === 'unknown'
          ? 'may have run or not'
          : state === 'interrupted'
            ? 'was interrupted'
            : slept;
    return `${did}, and the cause is unknown: ${GAPS[cause].reason}`;
  }
  if (state === 'running') return `ran on ${where}`;
  if (state === 'interrupted') return `was interrupted by ${cause.name}`;
  if (state === 'waiting')
    return cause instanceof Cpu
      ? `waited for ${where} to leave idle`
      : `waited for ${where}, which ${nameOf(cause)} held`;
  return cause.type === DISK_TYPE
    ? `${slept} until a request to ${cause.name} completed`
    : `${slept} until ${nameOf(cause)} woke it`;
}

export function describeStretch(stretch: Stretch): string {
  const nameOf = namer(stretch);
  return `${nameOf(stretch.path.at(-1)!)} ${deed(stretch, nameOf)}`;
}

/** `main` is the longest stretch of the culprit with the most blame, which has `blamed` of the `total`. */
export function conclusion(main: Stretch, blamed: number, total: number, unit: TimeUnit): string {
  const nameOf = namer(main);
  const [task, ...wakers] = main.path.map(nameOf);
  const chain = wakers.length <= 3 ? wakers : [wakers[0], 'others', wakers.at(-1)];
  const through = chain.length === 0 ? '' : ` It was waiting for ${chain.join(', which was waiting for ')}.`;
  const culprit = main.cause instanceof Task ? nameOf(main.cause) : culpritOf(main.cause).name;
  const share = `${formatDuration(blamed, unit)} (${formatPercent(blamed / total)})`;
  const verdict =
    typeof main.cause === 'string' ? `${share} cannot be accounted for` : `${culprit} accounts for ${share}`;
  const inversion = isInversion(main) ? ` That is a priority inversion: ${task} outranks ${culprit}.` : '';
  return `${task} was not running for ${formatDuration(total, unit)}.${through} ${describeStretch(main)}: ${verdict}.${inversion}`;
}

/** An urgent task waits for one that a less urgent task keeps from the CPU. A lower number is more urgent. */
function isInversion({ path, state, cause, from }: Stretch): boolean {
  if (state !== 'waiting' || path.length < 2 || !(cause instanceof Task)) return false;
  const [urgent, holder, kept] = [path[0], cause, path.at(-1)!].map((task) => priorityAt(task, from) ?? NaN);
  return urgent < holder && holder < kept;
}

/** As of its last run, or else its first. */
function priorityAt({ lane }: Task, time: number): number | undefined {
  let index = lane.indexAt(time);
  while (index >= 0 && !isOnCpu(lane.word(index))) index--;
  if (index < 0) for (index = 0; index < lane.length && !isOnCpu(lane.word(index));) index++;
  return index < lane.length ? priorityOf(lane.word(index)) : undefined;
}
