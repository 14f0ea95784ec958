import { formatPercent } from '../../../base/display/numbers';
import { Share } from '../../../base/protocol/timeline';
import { State, type TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { type Cpu, Task } from '../../../build/model/rows';
import { detailOf, stateOf } from '../../../build/model/span-word';
import { laneTotals } from '../../../build/model/zoom-index';
import { idleElsewhere } from '../evidence/idle-elsewhere';
import { outranks, priorityAt } from '../evidence/task-facts';
import { lengthOf, type Stretch, subjectOf } from '../stretch';
import type { CauseRule } from './rule';

/** One wait may be a single rival's slice, so this much before and after it is looked at too: a few slices. */
const AROUND_NS = 12e6;
const MOST_ENTRIES = 500;
/** A task with this part of the rivals' time is to blame alone. */
const LION_SHARE = 2 / 3;
/** A shorter queue is over before the balancer, which runs at ticks, could have moved anything. */
const QUEUE_NS = 4e6;

interface Crowd {
  rivals: Task[];
  idle: { cpu: Cpu; part: number };
}

const crowds = new WeakMap<TimeRange, Crowd | undefined>();

/** The time of each other task, in the unbroken busy time around a wait. The largest comes first. */
function rivalsAround({ model }: LoadedTrace, stretch: Stretch): [Task, number][] {
  const { lane } = model.rows.cpus[stretch.cpu!]!;
  const [from, to] = [stretch.wait!.from - AROUND_NS, stretch.wait!.to + AROUND_NS];
  const shares = new Map<Task, number>();
  const middle = lane.indexAt(stretch.from);
  for (const step of [-1, 1]) {
    for (
      let at = middle + Math.max(0, step);
      at >= 0 && at + 1 < lane.length && Math.abs(at - middle) < MOST_ENTRIES;
      at += step
    ) {
      const length = Math.min(to, lane.time(at + 1)) - Math.max(from, lane.time(at));
      const state = stateOf(lane.word(at));
      if (length < 0 || state === State.None) break;
      const task = state === State.Running ? (model.rows.all[detailOf(lane.word(at))] as Task) : undefined;
      if (task && task !== subjectOf(stretch)) shares.set(task, (shares.get(task) ?? 0) + length);
    }
  }
  return [...shares].sort((a, b) => b[1] - a[1]);
}

function crowdOf(trace: LoadedTrace, stretch: Stretch): Crowd | undefined {
  const wait = stretch.wait!;
  if (crowds.has(wait)) return crowds.get(wait);
  const around = { from: wait.from - AROUND_NS, to: wait.to + AROUND_NS };
  const queued = laneTotals(subjectOf(stretch).lane, around)[Share.Waiting] >= QUEUE_NS;
  const idle = queued ? idleElsewhere(trace, stretch.cpu!, wait) : undefined;
  const shares = idle ? rivalsAround(trace, stretch) : [];
  const total = shares.reduce((sum, [, ns]) => sum + ns, 0);
  const isCrowd = total >= QUEUE_NS && shares[0][1] < LION_SHARE * total;
  const rivals = shares.filter(([, ns]) => ns >= shares[0][1] / 2).map(([task]) => task);
  crowds.set(wait, isCrowd && rivals.length > 1 ? { rivals, idle: idle! } : undefined);
  return crowds.get(wait);
}

export const crowded: CauseRule = {
  cause: 'crowded',
  claims(stretch, trace) {
    const { state, cause, from, wait } = stretch;
    if (state !== 'waiting' || !(cause instanceof Task) || wait === undefined || lengthOf(wait) === 0) return false;
    return (
      !outranks(priorityAt(cause, from), priorityAt(subjectOf(stretch), from)) && crowdOf(trace, stretch) !== undefined
    );
  },
  source: ({ cpu }, { model }) => model.rows.cpus[cpu!],
  tell([{ longest }], words, trace) {
    const { rivals, idle } = crowdOf(trace, longest)!;
    return {
      clause: `${words.subject(longest)} queued for ${words.cpu(longest)} while CPU ${idle.cpu.number} was idle`,
      evidence: [
        `${words.list(rivals)} took turns there, and CPU ${idle.cpu.number} was idle for ${formatPercent(idle.part)} of the wait.`,
      ],
      suggestion: 'Check the affinity of these tasks (taskset, cpusets, isolcpus), and let them use the idle CPU.',
    };
  },
};
