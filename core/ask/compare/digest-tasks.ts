import type { TaskSubject } from '../../base/protocol/compare';
import { EDGE, type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import type { Model } from '../../build/model/model';
import { type Task, UNNAMED } from '../../build/model/rows';
import { cpuOf, detailOf, isOnCpu, priorityOf, stateOf } from '../../build/model/span-word';
import type { Work } from '../slices';
import { addPeriods, byPeriod, type Periods } from './periods';
import { addName, poolOf } from './pools';
import { joinSamples, SampleList, total } from './samples';
import { LEAST_WAIT_NS } from './thresholds';

const ENTRIES_BETWEEN_PAUSES = 1 << 14;

/** The key in `behind` for an idle CPU, or one of which the trace says nothing. No pool has an empty name. */
export const NO_TASK = '';

/** Gathers what all tasks of one pool did. */
class PoolDigest {
  readonly cpuNs = byPeriod();
  readonly behind = new Map<string, Nanoseconds>();
  readonly cpus = new Set<number>();
  readonly priorities = new Set<number>();
  readonly names: string[] = [];
  private readonly runs: SampleList;
  private readonly wakes: SampleList;
  private lives: SampleList | undefined;
  private aliveNs = 0;

  constructor(
    readonly pool: string,
    readonly owner: string | undefined,
    private readonly source: { model: Model; range: TimeRange; periods: Periods; poolOfRow(id: number): string },
  ) {
    [this.runs, this.wakes, this.lives] = [0, 1, 2].map(() => new SampleList(source.periods));
  }

  *add(task: Task): Work {
    const { lane } = task;
    const { range, periods, model } = this.source;
    /** By priority. One that is lent to the holder of a lock is not the task's own. */
    const stretches = new Map<number, number>();
    let [lifeNs, runNs, runFrom, runTo, runSeen] = [0, 0, NaN, NaN, false];
    for (let index = 0; index + 1 < lane.length; index++) {
      if (index % ENTRIES_BETWEEN_PAUSES === 0) yield;
      const word = lane.word(index);
      const state = stateOf(word);
      if (isOnCpu(word)) {
        const from = lane.time(index);
        let flags = word;
        while (index + 2 < lane.length && isOnCpu(lane.word(index + 1))) flags |= lane.word(++index);
        const to = lane.time(index + 1);
        const seen = (flags & EDGE) === 0;
        runSeen &&= seen;
        // A stretch that the trace's own ends cut is real. Others that are hatched may have been much shorter.
        if (!seen && from > range.from && to < range.to && !(task.dead && index + 2 === lane.length)) continue;
        periods.spread(from, to, this.cpuNs);
        if (runNs === 0) runFrom = from;
        runTo = to;
        runNs += to - from;
        lifeNs += to - from;
        this.cpus.add(cpuOf(word) ?? -1);
        const priority = priorityOf(word);
        if (priority !== undefined) stretches.set(priority, (stretches.get(priority) ?? 0) + 1);
      } else if (state === State.None || state === State.Blocked) {
        if (runSeen && runNs > 0) this.runs.add(task, runFrom, runTo, runNs);
        runNs = 0;
        runSeen = true;
      } else if (state === State.Woken) {
        runSeen ||= runNs === 0;
        if ((word & EDGE) === 0 && isOnCpu(lane.word(index + 1))) this.addWake(task, index);
      }
    }
    // One that never sleeps, or has exited, has a last run to show.
    if (runNs > 0 && (task.dead || runNs === lifeNs)) this.runs.add(task, Math.max(runFrom, range.from), runTo, runNs);
    if (stretches.size > 0) this.priorities.add([...stretches].reduce((a, b) => (b[1] > a[1] ? b : a))[0]);
    if (lane.length > 0) this.aliveNs += lane.lastTime - lane.time(0);
    if (task.dead && startsInTrace(task, model)) this.lives?.add(task, lane.time(0), lane.lastTime, lifeNs);
    else this.lives = undefined;
  }

  finish(): TaskSubject {
    const { pool, names, owner, cpuNs, behind, cpus, priorities, aliveNs } = this;
    const [runs, wakes, lives] = [this.runs.finish(), this.wakes.finish(), this.lives?.finish()];
    return { pool, names, owner, cpuNs, behind, cpus, priorities, aliveNs, runs, wakes, lives };
  }

  private addWake(task: Task, index: number): void {
    const { lane } = task;
    const [from, to] = [lane.time(index), lane.time(index + 1)];
    this.wakes.add(task, from, to);
    if (to - from < LEAST_WAIT_NS.changed) return;
    // Over many waits, who has the CPU in the middle of each is a fair sample of who has it throughout.
    const holders = this.source.model.rows.cpus[cpuOf(lane.word(index + 1)) ?? -1]?.lane;
    const at = holders?.indexAt((from + to) / 2) ?? -1;
    const word = at < 0 ? State.None : holders!.word(at);
    const holder = isOnCpu(word) ? this.source.poolOfRow(detailOf(word)) : NO_TASK;
    this.behind.set(holder, (this.behind.get(holder) ?? 0) + to - from);
  }
}

/** A recorder forks its command before it begins to record, so an exec counts as a start too. */
function startsInTrace({ bornAt, ticks, lane }: Task, { styles }: Model): boolean {
  if (lane.length === 0) return false;
  return bornAt !== undefined || (ticks !== undefined && styles.get(detailOf(ticks.word(0))).label.startsWith('exec '));
}

export function* digestTasks(model: Model, range: TimeRange, periods: Periods): Work<TaskSubject[]> {
  const rowPools: string[] = [];
  const poolOfRow = (id: number): string => (rowPools[id] ??= poolOf(model.rows.all[id].name));
  const owners = new Map<Task, string>();
  for (const { name, tgid, threads } of model.processes) {
    if (name !== `Process ${tgid}`) for (const thread of threads) owners.set(thread, poolOf(name));
  }

  const pools = new Map<string, PoolDigest>();
  for (const task of model.rows.tasks) {
    if (task.name === UNNAMED || task.name === NO_TASK) continue;
    const [pool, owner] = [poolOfRow(task.id), owners.get(task)];
    const key = JSON.stringify([pool, owner]);
    let digest = pools.get(key);
    if (digest === undefined)
      pools.set(key, (digest = new PoolDigest(pool, owner, { model, range, periods, poolOfRow })));
    addName(digest, task.name);
    yield* digest.add(task);
  }
  const subjects: TaskSubject[] = [];
  for (const digest of pools.values()) {
    subjects.push(digest.finish());
    yield;
  }
  return subjects;
}

export function joinTasks(all: TaskSubject[]): TaskSubject {
  const behind = new Map<string, Nanoseconds>();
  for (const [pool, ns] of all.flatMap((one) => [...one.behind])) behind.set(pool, (behind.get(pool) ?? 0) + ns);
  const lives = all.flatMap((one) => one.lives ?? []);
  return {
    ...all[0],
    cpuNs: all.map(({ cpuNs }) => cpuNs).reduce(addPeriods),
    runs: joinSamples(all.map(({ runs }) => runs)),
    wakes: joinSamples(all.map(({ wakes }) => wakes)),
    lives: lives.length === all.length ? joinSamples(lives) : undefined,
    aliveNs: total(all.map(({ aliveNs }) => aliveNs)),
    behind,
    cpus: new Set(all.flatMap(({ cpus }) => [...cpus])),
    priorities: new Set(all.flatMap(({ priorities }) => [...priorities])),
  };
}
