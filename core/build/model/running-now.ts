// What runs innermost on the CPU of an event, and so is the one that acts: by the open spans, and by the event's flags.
import { Flag, levelOf, type PackedContext } from '../../read/events/context-flags';
import type { Moment } from './moment';
import { admitsHardIrqs } from './preemption';
import type { Cpu, InterruptLevel, ModelRow, Task } from './rows';

/** An interrupt wakes the thread that goes on with its work within a few microseconds. Emulators are much slower. */
const HANDOVER_NS = 300_000;
/** The same where the flags show that the interrupt is not over. */
const FLAGGED_HANDOVER_NS = 3_000_000;
const LETTER_I = 105;
const LETTER_K = 107;
const RANKS = Uint8Array.from({ length: 256 }, (_, flags) =>
  ['task', 'softirq', 'hardirq', 'nmi'].indexOf(levelOf(flags)),
);

const rankOf = (context: PackedContext): number => RANKS[context & 0xff];

/** The row of the interrupt in which an event happens, or its level if it was not recorded. Undefined is the task. */
export function interruptNow(cpu: Cpu, context: PackedContext | undefined): ModelRow | InterruptLevel | undefined {
  let { depth } = cpu;
  if (context === undefined) return depth > 0 ? cpu.preemptingRows[depth - 1] : undefined;
  const rank = rankOf(context);
  // A span that began deeper than the event is over, and its end is missing.
  while (depth > 0 && rankOf(cpu.preemptingContexts[depth - 1]) > rank) depth--;
  if (depth > 0) {
    const began = cpu.preemptingContexts[depth - 1];
    if (context & Flag.Nmi && !(began & Flag.Nmi)) return 'nmi';
    return context & Flag.HardIrq && admitsHardIrqs(began) ? 'hardirq' : cpu.preemptingRows[depth - 1];
  }
  if (rank === 0) return undefined;
  // Softirqs are recorded and none runs, so this old kernel's flag means that the task has them turned off.
  if (rank === 1 && context & Flag.SoftirqUnsure && cpu.sawSoftirq) return undefined;
  return levelOf(context) as InterruptLevel;
}

/**
 * The same for a wake. The kernel wakes the threads that go on with an interrupt's work after the event that ends the
 * interrupt, and ksoftirqd and ktimers even after the flags have ceased to show it.
 */
export function interruptThatWakes(cpu: Cpu, task: Task, now: Moment): ModelRow | InterruptLevel | undefined {
  const context = now.context();
  const current = cpu.depth === 0 && rankOf(context ?? 0) === 0 ? undefined : interruptNow(cpu, context);
  const initial = task.name.charCodeAt(0);
  return initial === LETTER_I || initial === LETTER_K ? handedOver(cpu, task, now, context, current) : current;
}

function handedOver(
  cpu: Cpu,
  { name }: Task,
  now: Moment,
  context: PackedContext | undefined,
  current: ModelRow | InterruptLevel | undefined,
): ModelRow | InterruptLevel | undefined {
  const longest = rankOf(context ?? 0) > 0 ? FLAGGED_HANDOVER_NS : HANDOVER_NS;
  const ended = now.time - cpu.endedAt <= longest && !(cpu.since > cpu.endedAt) ? cpu.ended : undefined;
  if (name.startsWith('irq/')) {
    const handler = `irq ${parseInt(name.slice(4))} `;
    const inTask = context !== undefined && rankOf(context) < rankOf(cpu.endedContext);
    return ended?.name.startsWith(handler) && !inTask ? ended : current;
  }
  const timers = name.startsWith('ktimers/');
  if (typeof current === 'object' || !(timers || name.startsWith('ksoftirqd/'))) return current;
  if (ended !== undefined && rankOf(context ?? 0) <= rankOf(cpu.endedContext)) return ended;
  return current ?? (timers ? 'hardirq' : undefined);
}
