import { describeTime, formatDuration } from '../../base/display/time';
import type { Nanoseconds } from '../../base/protocol/trace';
import type { Culprit } from '../../base/protocol/why';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { Cpu, type ModelRow, Task } from '../../build/model/rows';
import { DISK_TYPE } from './evidence/disk-wakes';
import { derived } from './evidence/event-lookup';
import { type Gap, isRest, type Stretch, subjectOf } from './stretch';

const MOST_LISTED = 4;

export const INTERRUPT_EVENTS =
  'irq_handler_entry, softirq_entry, timer_expire_entry and hrtimer_expire_entry, with their exits';

export const GAPS: Record<Gap, { reason: string; advice: string }> = {
  lost: {
    reason: 'events were lost',
    advice: 'Events were lost; record with a larger buffer (--buffer-kb) or fewer events.',
  },
  'no-wake': {
    reason: 'its wake was not recorded',
    advice: 'A wake is missing; record sched_waking (or sched_wakeup) on all CPUs.',
  },
  'remote-wake': {
    reason: 'sched_wakeup names the CPU that finished the wake, and not who began it',
    advice: 'Record sched_waking, which is written where a wake begins.',
  },
  'unseen-interrupt': {
    reason: 'an interrupt that was not recorded woke it',
    advice: `To see which interrupt it was, record ${INTERRUPT_EVENTS}.`,
  },
  'trace-edge': {
    reason: 'the cause lies outside what was recorded',
    advice: 'The wait reaches past what was recorded; record for longer, with sched_switch and sched_waking.',
  },
  'no-cpu': {
    reason: 'no CPU is named',
    advice: 'The trace names no CPUs; record with perf record -a or --sample-cpu.',
  },
  'missing-switch': {
    reason: 'a switch is missing',
    advice: 'A switch is missing; record sched_switch on all CPUs, with no filter.',
  },
};

const sharedNames = derived(({ model }) => {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const { name } of model.rows.tasks) (seen.has(name) ? shared : seen).add(name);
  return shared;
});

/** How an answer names things. */
export class Words {
  constructor(private readonly trace: LoadedTrace) {}

  /** Threads often share a name, and then their pids tell them apart. */
  name(row: ModelRow): string {
    return row instanceof Task && sharedNames(this.trace).has(row.name) ? `${row.name} (${row.pid})` : row.name;
  }

  list(rows: ModelRow[]): string {
    const names = rows.slice(0, MOST_LISTED).map((row) => this.name(row));
    if (rows.length > MOST_LISTED) names.push(`${rows.length - MOST_LISTED} more`);
    return names.length < 2 ? names.join() : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
  }

  /** The task that a stretch is about. */
  last(stretch: Stretch): string {
    return this.name(subjectOf(stretch));
  }

  /** The same in a sentence that has begun with the first task's name. */
  subject(stretch: Stretch): string {
    return stretch.path.length === 1 ? 'it' : `it waited for ${this.last(stretch)}, which`;
  }

  possessive(stretch: Stretch): string {
    return stretch.path.length === 1 ? 'its' : `${this.last(stretch)}'s`;
  }

  cpu({ cpu }: Stretch): string {
    return cpu === undefined ? 'a CPU' : `CPU ${cpu}`;
  }

  duration(ns: Nanoseconds, figures?: number): string {
    return formatDuration(ns, this.trace.open.clock.unit, figures);
  }

  time(time: Nanoseconds): string {
    return describeTime(time, this.trace.open.clock);
  }

  step(stretch: Stretch): string {
    return `${this.last(stretch)} ${this.deed(stretch)}`;
  }

  private deed(stretch: Stretch): string {
    const { state, cause, throttle, pastDue } = stretch;
    const where = this.cpu(stretch);
    const slept = state === 'blocked' ? 'was blocked' : 'slept';
    if (cause === 'unseen-interrupt' && isRest(stretch)) return `${slept} until an unrecorded interrupt woke it`;
    if (typeof cause === 'string') {
      const deeds = { waiting: `waited for ${where}`, unknown: 'may have run or not', interrupted: 'was interrupted' };
      return `${deeds[state as keyof typeof deeds] ?? slept}, and the cause is unknown: ${GAPS[cause].reason}`;
    }
    const held = cause instanceof Cpu ? `${where}, which was idle` : `${where}, which ${this.name(cause)} held`;
    if (throttle) return `was throttled (${throttle.budget})`;
    if (pastDue) return `slept on, as its timer was due on ${held}`;
    if (state === 'running') return `ran on ${where}`;
    if (state === 'interrupted') return `was interrupted by ${cause.name}`;
    if (state === 'waiting') return `waited for ${held}`;
    return cause.type === DISK_TYPE
      ? `${slept} until a request to ${cause.name} completed`
      : `${slept} until ${cause.name} woke it`;
  }
}

/** What a stretch's time is put down to. One that sleeps while it is waited for takes the blame, and not its timer. */
export function blamedFor(stretch: Stretch): ModelRow | Gap {
  const { cause, need, path } = stretch;
  return need !== undefined && path.length > 1 && isRest(stretch) && typeof cause !== 'string'
    ? subjectOf(stretch)
    : cause;
}

export function culpritOf(stretch: Stretch): Culprit {
  const cause = blamedFor(stretch);
  if (stretch.throttle) return { kind: 'throttle', name: `${stretch.throttle.budget} throttling`, pid: 0 };
  if (cause === 'unseen-interrupt') return { kind: 'interrupt', name: 'unrecorded interrupt', pid: 0 };
  if (typeof cause === 'string') return { kind: 'unknown', name: 'unknown', pid: 0 };
  if (cause instanceof Cpu) return { kind: 'idle', name: `CPU ${cause.number} idle`, pid: 0, row: cause.id };
  const kind =
    cause instanceof Task ? 'task' : cause.type === 'timer' ? 'timer' : cause.type === DISK_TYPE ? 'disk' : 'interrupt';
  return { kind, name: cause.name, pid: cause.pid, row: cause.id < 0 ? undefined : cause.id };
}
