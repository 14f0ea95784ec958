import type { EventContext } from '../plugin-api/plugin';

export const LEVEL_NAMES: Record<EventContext['level'], string> = {
  task: 'task',
  softirq: 'softirq',
  hardirq: 'hard IRQ',
  nmi: 'NMI',
};

/** Such as "in a hard IRQ, interrupts off, preempt depth 2". */
export function describeContext({ level, irqs_off, preempt_depth, need_resched }: EventContext): string {
  return [
    `in ${level === 'task' ? 'the' : level === 'nmi' ? 'an' : 'a'} ${LEVEL_NAMES[level]}`,
    ...(irqs_off ? ['interrupts off'] : []),
    ...(preempt_depth > 0 ? [`preempt depth ${preempt_depth}`] : []),
    ...(need_resched ? ['reschedule due'] : []),
  ].join(', ');
}
