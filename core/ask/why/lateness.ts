// A wake shows who ended a sleep, but not whether the sleeper needed that task or only had nothing to do.
import { State } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Task } from '../../build/model/rows';
import { detailOf, isOnCpu, stateOf } from '../../build/model/span-word';
import { isServiceThread } from './evidence/deferred-work';
import { habitsOf } from './evidence/habits';
import { isSureWaker } from './evidence/sure-wakers';
import { markerAround, waitReason } from './evidence/wait-reason';
import { isHindered, isRest, lengthOf, type Need, type Stretch, totalOf } from './stretch';

/** Those that it waited for count as busy all along if they rested for less than this part of the time. */
const BUSY_REST = 0.1;
/** A periodic task's sleep is overdue once it is this many periods longer than usual. */
const OVERDUE_PERIODS = 0.5;
/** After this many periods, and this long, the stream of work is more likely paused than stalled. */
const PAUSE = { periods: 20, ns: 250e6 };

/** Marks what made a task late, among the stretches of a sleep that another task ended. */
export function judgeSleep(trace: LoadedTrace, index: number, waker: Task, stretches: Stretch[]): Stretch[] {
  if (stretches.length === 0) return stretches;
  const [task] = stretches[0].path;
  const habits = habitsOf(trace, task);
  const isIdle = isServiceThread(task) && (index < 0 || stateOf(task.lane.word(index)) !== State.Blocked);
  const need =
    isIdle || index < 0
      ? undefined
      : (evidentNeed(trace, task, index) ?? likelyNeed(trace, task, index, waker, stretches));
  if (need === undefined || need === 'unclear') {
    // Even where it only had no work, that work was held up by whatever hindered its last steps.
    const lastRest = isIdle || !isSureWaker(trace, task, waker) ? Infinity : stretches.findLastIndex(isRest);
    return stretches.map((stretch, at) => stretch.judged(at > lastRest && isHindered(stretch), need));
  }
  // A task that others pace rests while the first of them does, as usual.
  const usualUntil = need === 'habit' && !habits!.selfPaced ? task.lane.time(index) + habits!.rest.median : -Infinity;
  const firstRest = stretches.find(isRest);
  const excusedUntil =
    firstRest !== undefined && firstRest.from < usualUntil ? Math.min(firstRest.to, usualUntil) : -Infinity;
  return stretches.flatMap((stretch) => {
    const { from, to } = stretch;
    if (excusedUntil <= from || excusedUntil >= to)
      return excusedUntil <= from ? stretch.judged(true, need) : stretch.judged(false);
    return [stretch.over(from, excusedUntil).judged(false), stretch.over(excusedUntil, to).judged(true, need)];
  });
}

function evidentNeed(trace: LoadedTrace, task: Task, index: number): Need | undefined {
  const kind = waitReason(trace, task, index)?.kind;
  if (kind === 'lock' || kind === 'call') return kind;
  if (stateOf(task.lane.word(index)) === State.Blocked) return 'blocked';
  return markerAround(trace, task, index) === undefined ? undefined : 'marker';
}

function likelyNeed(
  trace: LoadedTrace,
  task: Task,
  index: number,
  waker: Task,
  stretches: Stretch[],
): Need | undefined {
  const { lane } = task;
  const sleep = { from: lane.time(index), to: lane.time(index + 1) };
  const rests = stretches.filter(isRest);
  const busy = totalOf(rests) < BUSY_REST * totalOf(stretches);
  const habits = habitsOf(trace, task);
  // A request and the wait for the next one look alike, so only an unusually long one counts.
  if (busy && lengthOf(sleep) > (habits?.rest.high ?? 0) && wasWokenBy(waker, task, index)) return 'busy';
  const ranMostly = totalOf(stretches.filter(isHindered)) < totalOf(stretches) / 2;
  if (ranMostly && !isSureWaker(trace, task, waker)) return 'unclear';
  if (habits === undefined) return busy ? 'busy' : isServiceThread(waker) ? undefined : 'unclear';
  const { period } = habits;
  const overdue = period !== undefined && lengthOf(sleep) > habits.rest.median + OVERDUE_PERIODS * period;
  const cutShort = habits.selfPaced && ranBefore(task, index) < habits.running.median / 2;
  // With its work done it may have met a lock, or have been given something to do between two periods.
  if (!overdue && !cutShort) return habits.selfPaced && busy ? 'unclear' : undefined;
  if (busy) return habits.selfPaced ? 'busy' : 'habit';
  // Where the others were themselves waiting for input, nothing was stuck.
  const chosen =
    totalOf(rests.filter(({ cause }) => typeof cause !== 'string' && cause.type === 'timer')) > totalOf(rests) / 2;
  return chosen && lengthOf(sleep) < Math.max(PAUSE.periods * (period ?? 0), PAUSE.ns) ? 'habit' : 'unclear';
}

/** When the stretch on a CPU that ends with this entry began. */
function runStart({ lane }: Task, index: number): number {
  while (index > 0 && isOnCpu(lane.word(index - 1))) index--;
  return lane.time(index);
}

function ranBefore(task: Task, index: number): number {
  return task.lane.time(index) - runStart(task, index);
}

/** Whether the task woke its waker just before it slept, as with a request. */
function wasWokenBy({ lane }: Task, task: Task, index: number): boolean {
  for (
    let at = lane.indexFrom(runStart(task, index));
    at < lane.length && lane.time(at) <= task.lane.time(index);
    at++
  ) {
    if (stateOf(lane.word(at)) === State.Woken && detailOf(lane.word(at)) === task.id) return true;
  }
  return false;
}
