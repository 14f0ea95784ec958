import { formatCount } from '../../../base/display/numbers';
import { Cpu, Task } from '../../../build/model/rows';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { isHindered } from '../stretch';
import { type CauseRule, rowOf } from './rule';

const SUGGESTIONS: [RegExp, string][] = [
  [
    /^softirq/,
    'Steer that work to another CPU (IRQ affinity, RPS), or make it preemptible with threadirqs or PREEMPT_RT.',
  ],
  [
    /timer/,
    'Find who arms these timers (hrtimer_start names the task), and spread them out or arm them on another CPU.',
  ],
  [/^NMI/, 'Look at that handler: perf sampling and the NMI watchdog are the usual sources.'],
  [/./, 'Move that interrupt to another CPU (/proc/irq/N/smp_affinity), or thread it with threadirqs.'],
];

export function interruptSuggestion(name: string): string {
  return SUGGESTIONS.find(([pattern]) => pattern.test(name))![1];
}

export const interrupts: CauseRule = {
  cause: 'interrupts',
  claims: (stretch) =>
    isHindered(stretch) &&
    rowOf(stretch) !== undefined &&
    !(stretch.cause instanceof Task || stretch.cause instanceof Cpu),
  source: rowOf,
  tell(claims, words, { model }) {
    const [{ longest, ns, count }] = claims;
    const { name } = rowOf(longest)!;
    const lane = model.rows.cpus[longest.cpu ?? -1]?.lane;
    const at = lane?.indexAt(longest.from) ?? -1;
    const under = at >= 0 && isDrawn(lane!.word(at)) ? model.rows.all[detailOf(lane!.word(at))] : undefined;
    const times = count > 1 ? ` in ${formatCount(count)} stretches` : '';
    const effect = longest.pastDue
      ? `, so ${words.possessive(longest)} timer fired late`
      : longest.path.length > 1
        ? ` from ${words.last(longest)}`
        : '';
    return {
      clause: `${name} kept ${words.cpu(longest)}${effect}`,
      evidence: [
        `${name} ran for ${words.duration(ns)}${times}, and no task can preempt it.`,
        under instanceof Task &&
          name.startsWith('softirq') &&
          `It ran in the context of ${words.name(under)}, which may have raised it.`,
      ],
      suggestion: interruptSuggestion(name),
    };
  },
};
