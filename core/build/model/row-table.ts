import type { SeriesOptions } from 'wakeline/plugin';
import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';
import type { Nanoseconds } from '../../base/protocol/trace';
import { Cpu, type InterruptLevel, ModelRow, SeriesRow, Task, UnrecordedInterrupt } from './rows';

const RECENT_MASK = (1 << 16) - 1;

/** Finds and makes rows. A row's id is its place in `all`. */
export class RowTable {
  readonly all: ModelRow[] = [];
  /** No more rows or spans will come. */
  complete = false;
  /** In order of birth. */
  readonly tasks: Task[] = [];
  /** By number, with holes for CPUs of which the trace says nothing. */
  readonly cpus: (Cpu | undefined)[] = [];
  private readonly tasksByPid = new Map<number, Task>();
  /** By the low bits of their pids. Most events look up a task or two, and this is quicker than the map. */
  private readonly recentTasks = new Array<Task | undefined>(RECENT_MASK + 1).fill(undefined);
  private readonly processes = new Map<string, Map<string, Map<number, ModelRow>>>();
  private readonly seriesByKey = new Map<string, SeriesRow>();
  private readonly unrecordedRows = new Map<InterruptLevel, UnrecordedInterrupt>();

  /** See `TraceProperties.cpuNames`. */
  cpuNames: readonly string[] = [];

  /** `since` is the time from which a new CPU has been watched. */
  cpu(number: number, since: Nanoseconds): Cpu {
    while (this.cpus.length <= number) this.cpus.push(undefined);
    return (this.cpus[number] ??= this.addCpu(number, since));
  }

  private addCpu(number: number, since: Nanoseconds): Cpu {
    const cpu = new Cpu(number, since);
    cpu.givenName = this.cpuNames[number];
    return this.add(cpu);
  }

  /** The last task with this pid. */
  latestTask(pid: number): Task | undefined {
    const recent = this.recentTasks[pid & RECENT_MASK];
    return recent !== undefined && recent.pid === pid ? recent : this.tasksByPid.get(pid);
  }

  newTask(pid: number): Task {
    const task = this.add(new Task(pid, (this.latestTask(pid)?.life ?? -1) + 1));
    this.tasks.push(task);
    this.tasksByPid.set(pid, task);
    this.recentTasks[pid & RECENT_MASK] = task;
    return task;
  }

  process(pid: number, name: string, type: string): ModelRow {
    let byName = this.processes.get(type);
    if (byName === undefined) this.processes.set(type, (byName = new Map()));
    let byPid = byName.get(name);
    if (byPid === undefined) byName.set(name, (byPid = new Map()));
    let row = byPid.get(pid);
    if (row === undefined) {
      byPid.set(pid, (row = this.add(new ModelRow('process', JSON.stringify([type, pid, name]), pid, name, type))));
    }
    return row;
  }

  unrecorded(level: InterruptLevel): UnrecordedInterrupt {
    let row = this.unrecordedRows.get(level);
    if (row === undefined) this.unrecordedRows.set(level, (row = this.add(new UnrecordedInterrupt(level))));
    return row;
  }

  child(parent: ModelRow, name: string): ModelRow {
    let row = (parent.children ??= new Map()).get(name);
    if (row === undefined) {
      let depth = 0;
      for (let above: ModelRow | undefined = parent; above !== undefined; above = above.parent) depth++;
      if (depth > LIMITS.rowDepth) throw new RangeError(`Rows can be nested ${LIMITS.rowDepth} deep at most.`);
      row = this.add(
        new ModelRow('process', `${parent.key}/${JSON.stringify(name)}`, parent.pid, name, parent.type, parent),
      );
      parent.children.set(name, row);
    }
    return row;
  }

  series(name: string, parent: ModelRow | undefined, { type, unit, scale, style }: SeriesOptions): SeriesRow {
    const key = `${parent?.key ?? ''}/series:${name}`;
    let row = this.seriesByKey.get(key);
    if (row === undefined) {
      this.seriesByKey.set(key, (row = this.add(new SeriesRow(key, name, parent, { type, unit, scale, style }))));
    }
    return row;
  }

  private add<Added extends ModelRow>(row: Added): Added {
    if (this.all.length >= LIMITS.rows) {
      throw new InputError(
        `The trace makes more than ${LIMITS.rows} rows; open a part of it, or switch off the plugin that makes them.`,
      );
    }
    row.id = this.all.push(row) - 1;
    return row;
  }
}
