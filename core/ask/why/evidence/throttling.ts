import type { Nanoseconds, TimeRange } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { Cpu, Task } from '../../../build/model/rows';
import { detailOf, isDrawn } from '../../../build/model/span-word';
import { lengthOf, type Stretch, type Throttle } from '../stretch';
import { derived } from './event-lookup';
import { isRealTime, outranks, priorityAt } from './task-facts';

/** The timers that give a budget back. */
const REFILLS: Record<string, Throttle['budget']> = {
  'hrtimer sched_cfs_period_timer': 'cgroup',
  'hrtimer sched_cfs_slack_timer': 'cgroup',
  'hrtimer sched_rt_period_timer': 'real-time',
  'hrtimer dl_task_timer': 'deadline',
};
/** A CPU may take this long to pick a task up without there being anything to explain. */
const PASSED_OVER_NS = 200_000;
/** Of the time that a task was passed over, at most this part may follow the refill. */
const AFTER_REFILL = 0.2;
/** Among busy ordinary tasks nothing proves that one was passed over, so it must wait longer than for a few slices… */
const BUSY_WAIT_NS = 20e6;
/** …and then run so soon after the refill that chance would rarely do it. */
const SOON_AFTER = 0.1;
/** The fair server's timer makes its CPU switch at once. */
const SERVER_STARTS_NS = 1e6;

const refillRows = derived(({ model }) => model.rows.all.filter(({ name }) => Object.hasOwn(REFILLS, name)));

function refillsWithin(trace: LoadedTrace, budget: Throttle['budget'], { from, to }: TimeRange): Throttle[] {
  const refills: Throttle[] = [];
  for (const timer of refillRows(trace).filter(({ name }) => REFILLS[name] === budget)) {
    for (const lane of timer.lanes()) {
      for (let at = lane.indexFrom(from); at < lane.length && lane.time(at) <= to; at++) {
        if (isDrawn(lane.word(at))) refills.push({ budget, timer, at: lane.time(at), sure: true });
      }
    }
  }
  return refills.sort((a, b) => a.at - b.at);
}

/** Whether a wait for a CPU was one for a budget. `holders` are who had the CPU meanwhile, for the whole wait. */
export function throttleOf(
  trace: LoadedTrace,
  task: Task,
  wait: TimeRange,
  holders: () => Stretch[],
): (Throttle & TimeRange) | undefined {
  if (lengthOf(wait) < PASSED_OVER_NS || refillRows(trace).length === 0) return undefined;
  const priority = priorityAt(task, wait.to);
  const budget = !isRealTime(priority) ? 'cgroup' : priority! < 0 ? 'deadline' : 'real-time';
  const refills = refillsWithin(trace, budget, wait);
  if (refills.length === 0 && budget !== 'real-time') return undefined;

  const all = holders();
  const isOrdinary = ({ cause, from }: Stretch): boolean =>
    cause instanceof Task && !isRealTime(priorityAt(cause, from));
  const passedOver = all.filter(
    ({ cause, from }) => cause instanceof Cpu || (cause instanceof Task && outranks(priority, priorityAt(cause, from))),
  );
  const until = (time: Nanoseconds, stretches = passedOver): number =>
    stretches.reduce((sum, { from, to }) => sum + Math.max(0, Math.min(to, time) - from), 0);
  const total = until(wait.to);
  const refill = refills.find(({ at }) => until(at) >= Math.max(PASSED_OVER_NS, (1 - AFTER_REFILL) * total));
  // Until it was first passed over, a more urgent task may have been what kept it.
  const first = all.find((stretch) => passedOver.includes(stretch) || isOrdinary(stretch));
  if (refill) return { ...refill, from: first!.from, to: refill.at };

  const last = refills.at(-1);
  const amongEquals =
    budget === 'cgroup' &&
    lengthOf(wait) >= BUSY_WAIT_NS &&
    until(wait.to, all.filter(isOrdinary)) > lengthOf(wait) / 2;
  if (last && amongEquals && wait.to - last.at < SOON_AFTER * lengthOf(wait))
    return { ...last, sure: false, from: wait.from, to: last.at };
  return budget === 'real-time' ? fairServer(trace, passedOver.filter(isOrdinary)) : undefined;
}

/** Since Linux 6.12 a deadline server runs starved ordinary tasks ahead of real-time ones. */
function fairServer(trace: LoadedTrace, ordinary: Stretch[]): (Throttle & TimeRange) | undefined {
  if (ordinary.length === 0) return undefined;
  const range = { from: ordinary[0].from, to: ordinary.at(-1)!.to };
  const { lane, interrupts } = trace.model.rows.cpus[ordinary[0].cpu!]!;
  if (lengthOf(range) < SERVER_STARTS_NS) return undefined;
  let index = lane.indexAt(range.from);
  const holderAt = (at: number): unknown => isDrawn(lane.word(at)) && trace.model.rows.all[detailOf(lane.word(at))];
  const isOrdinaryAt = (at: number): boolean =>
    holderAt(at) instanceof Task && !isRealTime(priorityAt(holderAt(at) as Task, lane.time(at)));
  while (index > 0 && isOrdinaryAt(index - 1)) index--;
  const began = lane.time(index);
  const start = refillsWithin(trace, 'deadline', { from: began - SERVER_STARTS_NS, to: began }).find(
    ({ at, timer }) => interrupts.indexAt(at) >= 0 && detailOf(interrupts.word(interrupts.indexAt(at))) === timer.id,
  );
  return start && { ...start, budget: 'fair server', ...range };
}
