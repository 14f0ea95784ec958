import type { ProcessClass } from 'wakeline/plugin';
import { LIMITS } from '../../read/input/limits';
import { type Nanoseconds, State, type TimeRange } from '../../base/protocol/trace';
import { type ArrowList, Links } from './arrows';
import { Lane, NO_EVENT } from './lane';
import { Losses } from './losses';
import { type Moment, unseenMoment } from './moment';
import { RowTable } from './row-table';
import { Cpu, type InterruptLevel, type ModelRow, SeriesRow, Task } from './rows';
import { Schedule } from './schedule';
import { SpanStack } from './span-stack';
import { isOnCpu, priorityOf, spanWord } from './span-word';
import { PLAIN, type StyleId, StyleTable } from './style-table';
import { isKernelThread } from './task-class';
import { zoomIndex } from './zoom-index';
import { groupThreads, type ThreadGroup } from './thread-groups';

const MISSING_SWITCHES =
  'Many tasks leave a CPU that they were not seen to get, so their time on it is unknown. Record sched_switch for ' +
  'all tasks (perf record -a), or add --switch-events.';

export interface PluginFinding extends TimeRange {
  row: ModelRow;
  message: string;
  advice: string;
}

/** All that is drawn of one trace. */
export class Model {
  readonly rows: RowTable = new RowTable();
  readonly schedule: Schedule = new Schedule();
  readonly links: Links = new Links();
  readonly findings: PluginFinding[] = [];
  readonly losses: Losses = new Losses();
  readonly styles: StyleTable;
  readonly colors: Map<string, string> = new Map();
  readonly classes: Map<string, ProcessClass> = new Map();
  /** Empty until the model is finished. */
  processes: ThreadGroup[] = [];
  /** The time of the first event. */
  start: Nanoseconds = 0;
  /** What plugins have drawn at times of their own choice. */
  readonly extent: TimeRange = { from: Infinity, to: -Infinity };
  /** Where the trace names no CPUs, each task has one to itself, which has no row. */
  private readonly privateCpus = new Map<Task | undefined, Cpu>();

  constructor(
    readonly now: Moment,
    readonly warn: (kind: string, message: string, example?: string) => void,
  ) {
    this.styles = new StyleTable(() =>
      warn('limit', `Spans have more than ${LIMITS.labels} different labels; the rest are drawn without one.`),
    );
  }

  get wakeCount(): number {
    return this.schedule.wakes.length + this.schedule.lateWakes.length;
  }

  /** The wakes, in two lists, and then the links. */
  arrowLists(): ArrowList[] {
    return [this.schedule.wakes, this.schedule.lateWakes.settle(), this.links.settle()];
  }

  cpu(number: number): Cpu {
    const { cpus } = this.rows;
    return (number < cpus.length ? cpus[number] : undefined) ?? this.rows.cpu(number, this.start);
  }

  /** The CPU of the event at hand, where it concerns this task. */
  eventCpu(task: Task | undefined): Cpu {
    if (this.now.cpu >= 0) return this.cpu(this.now.cpu);
    let cpu = this.privateCpus.get(task);
    if (cpu === undefined) this.privateCpus.set(task, (cpu = new Cpu(-1, this.start)));
    return cpu;
  }

  spansOf(row: ModelRow): SpanStack {
    return (row.spans ??= new SpanStack(() =>
      this.warn('limit', `More than ${LIMITS.nesting} spans are open at once in ${row.name}; the rest are left out.`),
    ));
  }

  addTick(row: ModelRow, style: StyleId): void {
    (row.ticks ??= new Lane()).push(this.now.time, spanWord(State.Running, style), this.now.event);
  }

  /** The row for an interrupt that only the flags of the event at hand tell of. It gets a tick there. */
  unrecorded(level: InterruptLevel): ModelRow {
    const row = this.rows.unrecorded(level);
    const { ticks } = row;
    if (ticks === undefined) this.classes.set(row.type, 'irq');
    if (ticks === undefined || ticks.event(ticks.length - 1) !== this.now.event) this.addTick(row, PLAIN);
    return row;
  }

  /** A thread that has called exec goes on under the pid of its process, whose first thread has exited. */
  renumberTask(task: Task, pid: number): Task {
    const { schedule, now } = this;
    const { cpu } = task;
    const here = cpu !== undefined && cpu.number === now.cpu;
    // It has had the new pid for a while, and may have been switched under it.
    let heir = this.rows.latestTask(pid);
    if (here || heir === undefined || heir.dead) heir = this.beginTask(pid);
    if (here) {
      schedule.switchOut(cpu, task, State.Unknown, now);
      schedule.switchIn(cpu, heir, priorityOf(spanWord(State.Running, task.placement)), now);
    } else {
      if (cpu !== undefined) schedule.abandonStretch(cpu, unseenMoment(now.time));
      schedule.endTask(task, now.time);
    }
    task.dead = true;
    task.became = heir;
    task.tgid = heir.tgid = pid;
    return heir;
  }

  extend(time: Nanoseconds): void {
    if (time < this.extent.from) this.extent.from = time;
    if (time > this.extent.to) this.extent.to = time;
  }

  /** Begins a task. An earlier one with its pid ends here, unless it has done nothing yet and so is the same. */
  beginTask(pid: number): Task {
    let task = this.rows.latestTask(pid);
    if (task !== undefined && (task.dead || task.lane.length > 0)) {
      if (task.cpu !== undefined) this.schedule.abandonStretch(task.cpu, unseenMoment(this.now.time));
      this.schedule.endTask(task, this.now.time);
      task.dead = true;
      task = undefined;
    }
    task ??= this.rows.newTask(pid);
    task.bornAt ??= this.now.time;
    return task;
  }

  /** The CPU's events between the two times are missing. */
  loseEvents(number: number, from: Nanoseconds, to: Nanoseconds): void {
    this.losses.add(from, to);
    const cpus = number >= 0 ? [this.cpu(number)] : this.allCpus();
    for (const cpu of cpus) {
      for (const row of [cpu.task ?? cpu, ...((cpu.task ?? cpu).children?.values() ?? [])]) row.spans?.doubtOpenSpans();
      this.leaveCpu(cpu, from);
      cpu.lane.push(from, State.Lost, NO_EVENT);
      cpu.lane.push(to, State.Unknown, NO_EVENT);
      cpu.since = to;
      cpu.switchEvent = NO_EVENT;
    }
  }

  /** Ends all that is open, and builds the zoom index. `lastPid` gives the pid of a CPU's last event. */
  finish(end: Nanoseconds, lastPid: Map<number, number>): void {
    if (this.schedule.sawSwitch) for (const [number, pid] of lastPid) this.assumeUnswitched(this.cpu(number), pid);
    for (const cpu of this.allCpus()) {
      this.leaveCpu(cpu, end);
      if (cpu.lane.length > 0) cpu.lane.push(end, State.Unknown, NO_EVENT);
    }
    for (const task of this.rows.tasks) {
      this.schedule.endTask(task, end);
      if (this.losses.ranges.length > 0) this.doubtWaits(task.lane);
    }
    if (this.schedule.missesSwitchIns(this.allCpus())) this.warn('missing-switches', MISSING_SWITCHES);
    this.processes = groupThreads(this.rows.tasks);
    // The kernel's own threads are each a process.
    for (const { tgid, threads } of this.processes) {
      if (threads.some(({ pid }) => pid !== tgid)) for (const thread of threads) thread.kernel ??= false;
    }
    this.classifyTasks();
    const ending = unseenMoment(end);
    for (const row of this.rows.all) {
      row.spans?.finish(ending);
      for (const lane of row.lanes()) zoomIndex(lane);
      if (row instanceof SeriesRow) row.samples.settle();
      if (row instanceof Cpu) for (const lane of [row.interrupts, row.idle]) zoomIndex(lane);
    }
    this.arrowLists();
  }

  /** Gives each task the type that the trace tells or its last name suggests, and its children too. */
  classifyTasks(): void {
    for (const row of this.rows.all) {
      if (row instanceof Task) row.type = (row.kernel ?? isKernelThread(row.name)) ? 'kernel_process' : 'user_process';
      else if (row.parent !== undefined) row.type = row.parent.type;
    }
  }

  private allCpus(): Cpu[] {
    return [...this.rows.cpus.filter((cpu) => cpu !== undefined), ...this.privateCpus.values()];
  }

  private leaveCpu(cpu: Cpu, time: Nanoseconds): void {
    this.schedule.abandonStretch(cpu, unseenMoment(time));
    if (cpu.inIdleState) this.schedule.abandonIdleState(cpu, time);
  }

  /** A CPU that never switches has run the task of its events all along. */
  private assumeUnswitched(cpu: Cpu, pid: number): void {
    if (cpu.switchEvent !== NO_EVENT || pid <= 0) return;
    const task = this.rows.latestTask(pid);
    if (task !== undefined && task.state === State.Unknown && !task.dead) this.schedule.assumeRunning(cpu, task);
  }

  /** While events were lost, a task that seems to be off the CPUs may have run. */
  private doubtWaits(lane: Lane): void {
    for (const { from, to } of this.losses.within({
      from: lane.length > 0 ? lane.time(0) : Infinity,
      to: lane.lastTime,
    })) {
      for (let index = Math.max(0, lane.indexAt(from)); index + 1 < lane.length && lane.time(index) < to; index++) {
        const word = lane.word(index);
        if (!isOnCpu(word)) lane.markEdge(index, index + 1);
      }
    }
  }
}
