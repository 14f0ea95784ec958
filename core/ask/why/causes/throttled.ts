import type { Throttle } from '../stretch';
import { type CauseRule, rowOf } from './rule';

const BUDGETS: Record<Throttle['budget'], { spent: string; suggestion: string }> = {
  cgroup: {
    spent: 'its cgroup had used up its CPU quota',
    suggestion:
      "Raise the cgroup's cpu.max, or move the tasks that use it up elsewhere; nr_throttled in its cpu.stat confirms it.",
  },
  'real-time': {
    spent: 'real-time tasks had used up their share of the CPU',
    suggestion: 'Shorten the real-time work on that CPU, or raise kernel.sched_rt_runtime_us.',
  },
  deadline: {
    spent: 'it had used up its deadline budget',
    suggestion: 'Give it a larger runtime (chrt --sched-runtime), or less work in each period.',
  },
  'fair server': {
    spent: 'the fair server gave starved ordinary tasks their turn',
    suggestion: 'Stop real-time tasks from keeping that CPU for most of a second, or move the ordinary tasks off it.',
  },
};

export const throttled: CauseRule = {
  cause: 'throttled',
  claims: ({ throttle }) => throttle !== undefined,
  source: rowOf,
  tell([{ longest }], words) {
    const { budget, timer, at, sure } = longest.throttle!;
    const fired = `\`${timer.name.replace('hrtimer ', '')}\` fired at ${words.time(at)}`;
    const passedOver = sure
      ? 'was runnable, yet its CPU idled or ran less urgent tasks'
      : 'waited far longer than for a turn';
    return {
      clause: `${words.subject(longest)} was throttled, as ${BUDGETS[budget].spent}`,
      evidence: [
        budget === 'fair server'
          ? `${fired}, and ordinary tasks then ran ahead of real-time ones.`
          : `${words.last(longest)} ${passedOver}, until ${fired} and gave the budget back.`,
      ],
      suggestion: BUDGETS[budget].suggestion,
      caveat: sure
        ? undefined
        : 'The CPU was busy all along, so only the time of the period timer points to throttling.',
    };
  },
};
