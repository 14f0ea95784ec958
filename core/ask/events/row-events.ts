import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { Lane } from '../../build/model/lane';
import { Cpu, Task, UNNAMED } from '../../build/model/rows';
import { firstIndex } from '../../build/model/search';
import type { EventId, Nanoseconds, RowId } from '../../base/protocol/trace';

/** Tells which task had a pid at a time, as pids are used again. */
export class TaskLives {
  private readonly byPid = new Map<number, Task[]>();
  private known = 0;

  constructor(private readonly tasks: readonly Task[]) {}

  at(pid: number, time: Nanoseconds): Task | undefined {
    for (; this.known < this.tasks.length; this.known++) {
      const task = this.tasks[this.known];
      if (!this.byPid.get(task.pid)?.push(task)) this.byPid.set(task.pid, [task]);
    }
    const lives = this.byPid.get(pid);
    if (lives === undefined || lives.length === 1) return lives?.[0];
    const begin = ({ bornAt, lane }: Task): Nanoseconds => bornAt ?? (lane.length > 0 ? lane.time(0) : Infinity);
    return lives[firstIndex(1, lives.length, (index) => begin(lives[index]) > time) - 1];
  }
}

/** The name of the task of the event that the trace stands on. The kernel forgets names that other events tell. */
export function knownComm({ reader, open: { now } }: LoadedTrace, lives: TaskLives): string {
  const comm = reader.comm();
  return comm === UNNAMED ? (lives.at(now.pid, now.time)?.name ?? comm) : comm;
}

/** The events of some rows: those on a CPU, those in a task, and those that begin or end what a row draws. */
export class RowEvents {
  private readonly cpus = new Set<number>();
  private readonly pids = new Set<number>();
  private readonly ids: ReadonlySet<RowId>;

  constructor(
    private readonly trace: LoadedTrace,
    private readonly lives: TaskLives,
    rows: readonly RowId[],
  ) {
    this.ids = new Set(rows);
    for (const id of rows) {
      const row = trace.model.rows.all[id];
      if (row instanceof Cpu) this.cpus.add(row.number);
      else if (row instanceof Task) this.pids.add(row.pid);
    }
  }

  /** Sets `flags[id - first]` to 1 for the rows' events from `first` up to `end`. */
  mark(first: EventId, end: EventId, flags: Uint8Array): void {
    const { events, model } = this.trace;
    const { cpus, pids } = this;
    if (cpus.size > 0) for (let id = first; id < end; id++) if (cpus.has(events.cpu(id))) flags[id - first] = 1;
    for (let id = first; id < end && pids.size > 0; id++) {
      const pid = events.pid(id);
      if (pids.has(pid) && this.ids.has(this.lives.at(pid, events.time(id))?.id ?? -1)) flags[id - first] = 1;
    }

    const [from, to] = [events.time(first), events.time(end - 1)];
    const markLane = (lane: Lane | undefined): void => {
      if (lane === undefined || lane.lastTime < from) return;
      // A wake that found its task on a CPU has its entry later than its event, so go by the events.
      for (let index = lane.indexFrom(from); index < lane.length; index++) {
        const id = lane.event(index);
        if (id >= first && id < end) flags[id - first] = 1;
        else if (lane.time(index) > to) return;
      }
    };
    for (const id of this.ids) {
      const row = model.rows.all[id];
      if (row === undefined || row instanceof Cpu) continue;
      for (const lane of [...row.lanes(), row.ticks, row instanceof Task ? row.migrations : undefined]) markLane(lane);
    }
  }
}
