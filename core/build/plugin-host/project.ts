import type * as api from 'wakeline/plugin';
import type { TraceReader } from '../../read/events/reader';
import { LIMITS } from '../../read/input/limits';
import { Lane, NO_EVENT } from '../model/lane';
import type { Model } from '../model/model';
import type { Moment } from '../model/moment';
import { abandonPreempting, beginPreempting, endPreempting, preemptingDepth } from '../model/preemption';
import { interruptNow, interruptThatWakes } from '../model/running-now';
import { Cpu, type InterruptLevel, ModelRow, SeriesRow, Task, UNNAMED } from '../model/rows';
import { placement, spanWord } from '../model/span-word';
import { PLAIN, type StyleId } from '../model/style-table';
import { State } from '../../base/protocol/trace';
import { checkFinite, checkInteger, checkText, misuse } from './argument-checks';
import { normalColor } from './colors';

const DEEPEST_IDLE_STATE = 255;
const MOST_FINDINGS = 10_000;

/** The `proj` that plugins are given. It checks what they pass, as a mistake must never be drawn. */
export class Project implements api.Project {
  /** The event that the plugins are being given, if any. */
  event: api.TraceEvent | undefined = undefined;
  private readonly now: Moment;

  constructor(
    private readonly model: Model,
    private readonly reader: Pick<TraceReader, 'properties'>,
  ) {
    this.now = model.now;
  }

  get architecture(): string | undefined {
    return this.reader.properties.architecture;
  }

  generic_find_process(pid: number, name: string, type: string): api.Process {
    return this.model.rows.process(checkInteger(pid, 'pid'), checkText(name, 'name'), checkText(type, 'type'));
  }

  generic_find_child(parent: api.Process, name: string): api.Process {
    return this.model.rows.child(rowOf(parent), checkText(name, 'name'));
  }

  current_process(number: number): api.Process {
    const { now } = this;
    const here = number === now.cpu;
    const cpu = here ? this.ownCpu() : this.model.cpu(checkCpu(number));
    return this.actor(cpu, here, interruptNow(cpu, here && this.event ? now.context() : undefined));
  }

  private actor(cpu: Cpu, here: boolean, interrupt: ModelRow | InterruptLevel | undefined): api.Process {
    const { now } = this;
    if (interrupt !== undefined) return typeof interrupt === 'string' ? this.model.unrecorded(interrupt) : interrupt;
    // The event knows best who runs, unless it is itself the switch.
    const running = cpu.task === undefined ? 0 : cpu.task.pid;
    if (here && now.pid >= 0 && now.pid !== running && cpu.switchEvent !== now.event)
      return this.generic_find_task(now.pid);
    // Perfetto's wakes do not name their task, so before a CPU's first switch nothing says that it was idle.
    if (here && now.pid < 0 && cpu.number >= 0 && cpu.task === undefined && cpu.switchEvent === NO_EVENT)
      return this.model.rows.process(0, 'an unknown task', 'misc');
    return cpu.task ?? (cpu.number >= 0 ? cpu : this.generic_find_task(0));
  }

  generic_process_start(process: api.Process, event: api.TraceEvent, options?: api.StartOptions): void {
    const now = this.momentOf(event);
    const row = this.canvasOf(process);
    const spans = this.model.spansOf(row);
    if (options?.preempts) beginPreempting(this.ownCpu(), row, spans, this.styleOf(options), now);
    else spans.start(options?.id, this.styleOf(options), now);
  }

  generic_process_stop(process: api.Process, event: api.TraceEvent, options?: api.StopOptions): number | undefined {
    const now = this.momentOf(event);
    const row = this.canvasOf(process);
    const cpu = this.ownCpu();
    const depth = preemptingDepth(cpu, row);
    if (options?.unseen)
      return void (depth >= 0 ? abandonPreempting(cpu, depth, now) : row.spans?.abandon(options.id, now));
    return depth >= 0 ? endPreempting(cpu, depth, now) : row.spans?.stop(options?.id, now);
  }

  generic_process_end(process: api.Process, event: api.TraceEvent, options?: api.StopOptions): number | undefined {
    return this.generic_process_stop(process, event, options);
  }

  generic_process_single_event(process: api.Process, event: api.TraceEvent, options?: api.SpanOptions): void {
    this.momentOf(event);
    this.model.addTick(this.canvasOf(process), this.styleOf(options));
  }

  generic_process_push(process: api.Process, event: api.TraceEvent, options?: api.SpanOptions): void {
    this.model.spansOf(this.canvasOf(process)).push(this.styleOf(options), this.momentOf(event));
  }

  generic_process_pop(process: api.Process, event: api.TraceEvent): number | undefined {
    const now = this.momentOf(event);
    return this.canvasOf(process).spans?.pop(now);
  }

  generic_add_span(process: api.Process, start: number, end: number, options?: api.SpanOptions): void {
    if (checkFinite(end, 'end') < checkFinite(start, 'start')) throw misuse('end', `at least the start, ${start}`, end);
    this.model.spansOf(this.canvasOf(process)).add(start, end, this.styleOf(options));
    this.model.extend(start);
    this.model.extend(end);
  }

  generic_add_wake(caller: api.Process, callee: api.Process, event: api.TraceEvent): void {
    this.model.schedule.wakes.add(rowOf(caller).id, rowOf(callee).id, this.momentOf(event).time);
  }

  generic_add_link(from: api.Process, start: number, to: api.Process, end: number, options?: api.SpanOptions): void {
    const style = this.styleOf(options);
    this.model.links.add(rowOf(from).id, checkFinite(start, 'start'), rowOf(to).id, checkFinite(end, 'end'), style);
    this.model.extend(start);
    this.model.extend(end);
  }

  generic_find_series(name: string, options: api.SeriesOptions = {}): api.Series {
    return this.model.rows.series(checkText(name, 'name'), options.parent && rowOf(options.parent), options);
  }

  generic_add_sample(series: api.Series, time: number, value: number): void {
    if (!(series instanceof SeriesRow)) throw misuse('series', 'one that generic_find_series gave', series);
    series.samples.add(checkFinite(time, 'time'), checkFinite(value, 'value'));
    this.model.extend(time);
  }

  generic_add_finding(process: api.Process, start: number, end: number, message: string, advice = ''): void {
    if (checkFinite(end, 'end') < checkFinite(start, 'start')) throw misuse('end', `at least the start, ${start}`, end);
    const { findings, warn } = this.model;
    const finding = {
      row: rowOf(process),
      from: start,
      to: end,
      message: checkText(message, 'message'),
      advice: checkText(advice, 'advice'),
    };
    if (findings.length < MOST_FINDINGS) findings.push(finding);
    else warn('limit', `Plugins added more than ${MOST_FINDINGS} findings; the rest are left out.`);
  }

  generic_add_warning(message: string): void {
    this.model.warn('plugin', String(message));
  }

  generic_find_task(pid: number, name?: string): api.Process {
    const { model } = this;
    if (pid === 0) return this.now.cpu >= 0 ? model.cpu(this.now.cpu) : model.rows.process(0, '<idle>', 'misc');
    let task = model.rows.latestTask(pid) ?? model.rows.newTask(checkInteger(pid, 'pid', 0));
    if (task.dead && name !== undefined) task = this.afterDeath(task, name);
    if (name !== task.name) this.name(task, name);
    return task;
  }

  private afterDeath(task: Task, name: string): Task {
    return name === task.name && task.mayStillExit(this.now.time) ? task : this.model.rows.newTask(task.pid);
  }

  generic_new_task(pid: number, name?: string): api.Process {
    const task = this.model.beginTask(checkInteger(pid, 'pid', 1));
    this.name(task, name);
    return task;
  }

  generic_describe_task(described: api.Process, { process, kernel }: api.TaskFacts): void {
    const task = taskOf(described);
    if (task === undefined) return;
    if (typeof process === 'number') task.tgid ??= checkInteger(process, 'process', 0) || undefined;
    else if (process !== undefined) task.sibling ??= taskOf(process);
    if (kernel !== undefined) task.kernel = Boolean(kernel);
  }

  generic_task_in(process: api.Process, event: api.TraceEvent, priority?: number): void {
    const task = taskOf(process);
    this.model.schedule.switchIn(this.model.eventCpu(task), task, priority, this.momentOf(event));
  }

  generic_task_out(process: api.Process, event: api.TraceEvent, state: api.OffCpuState): void {
    const task = taskOf(process);
    const now = this.momentOf(event);
    if (task !== undefined && (task.dead || state === 'dead')) return this.switchOutAtDeath(task, offCpuState(state));
    this.model.schedule.switchOut(this.model.eventCpu(task), task, offCpuState(state), now);
  }

  private switchOutAtDeath(leaving: Task, state: State): void {
    const dies = state === State.Unknown;
    // A dead task that had come back would have been seen to, so this is another with its pid and name.
    const isAnother = !dies && leaving.cpu === undefined && leaving.lane.length > 0;
    const task = isAnother ? (this.generic_new_task(leaving.pid, leaving.name) as Task) : leaving;
    this.model.schedule.switchOut(this.model.eventCpu(task), task, state, this.now);
    // During an exec, the exiting leader has the pid of the thread that runs on.
    if (dies && task.cpu === undefined) task.dead = true;
  }

  generic_task_wake(process: api.Process, event: api.TraceEvent): void {
    const now = this.momentOf(event);
    const task = taskOf(process);
    if (task === undefined) return;
    const cpu = this.ownCpu();
    this.model.schedule.wake(this.actor(cpu, true, interruptThatWakes(cpu, task, now)) as ModelRow, task, now);
  }

  generic_task_renumber(process: api.Process, event: api.TraceEvent, pid: number): void {
    this.momentOf(event);
    const task = taskOf(process);
    if (checkInteger(pid, 'pid', 1) === task?.pid || task === undefined) return;
    const heir = this.model.renumberTask(task, pid);
    if (heir.name === UNNAMED) heir.name = task.name;
  }

  generic_task_migrate(process: api.Process, event: api.TraceEvent, from_cpu: number, to_cpu: number): void {
    const now = this.momentOf(event);
    const task = taskOf(process);
    const word = spanWord(State.None, placement(checkCpu(from_cpu), undefined));
    if (task !== undefined && checkCpu(to_cpu) !== from_cpu)
      (task.migrations ??= new Lane()).push(now.time, word, now.event);
  }

  generic_cpu_idle(cpu: number, event: api.TraceEvent, state: number | undefined): void {
    const now = this.momentOf(event);
    const word =
      state === undefined ? State.None : spanWord(State.Running, checkInteger(state, 'state', 0, DEEPEST_IDLE_STATE));
    const row = this.model.cpu(checkCpu(cpu));
    row.idle.push(now.time, word, now.event);
    row.inIdleState = state !== undefined;
  }

  generic_cpu_frequency(cpu: number, event: api.TraceEvent, khz: number): void {
    this.model.cpu(checkCpu(cpu)).frequency.add(this.momentOf(event).time, checkFinite(khz, 'frequency'));
  }

  private momentOf(event: api.TraceEvent): Moment {
    if (event !== this.event || event === undefined) throw misuse('event', 'the one that the handler was given', event);
    return this.now;
  }

  private ownCpu(): Cpu {
    const { model, now } = this;
    return now.cpu >= 0 ? model.cpu(now.cpu) : model.eventCpu(model.rows.latestTask(now.pid));
  }

  /** A CPU's row has no room for spans, so those of its idle task go under it. */
  private canvasOf(process: api.Process): ModelRow {
    const row = rowOf(process);
    return row instanceof Cpu ? this.model.rows.child(row, row.name) : row;
  }

  private name(task: Task, name: string | undefined): void {
    if (name !== undefined && name !== UNNAMED) task.name = checkText(name, 'name');
    // The name in front of an event is looked up later by pid, and may be another task's: it is only a stopgap.
    else if (task.name === UNNAMED && task.pid === this.now.pid && this.event) task.name = this.event.common_comm;
  }

  private styleOf(options: api.SpanOptions | undefined): StyleId {
    if (options === undefined) return PLAIN;
    const { label, color } = options;
    if (label === undefined && color === undefined) return PLAIN;
    const resolved = color === undefined ? undefined : (this.model.colors.get(color) ?? normalColor(color));
    if (color !== undefined && resolved === undefined)
      throw misuse('color', '#rrggbb or a name from additional_colors', color);
    return this.model.styles.intern(String(label ?? ''), resolved);
  }
}

function rowOf(process: api.Process): ModelRow {
  if (process instanceof ModelRow && process.kind !== 'series') return process;
  throw misuse('process', 'one that proj gave', process);
}

/** Undefined is the idle task. */
function taskOf(process: api.Process): Task | undefined {
  if (process instanceof Task) return process;
  if (rowOf(process).name === '<idle>') return undefined;
  throw misuse('task', 'one that generic_find_task gave', process.name);
}

function checkCpu(cpu: number): number {
  return checkInteger(cpu, 'CPU', 0, LIMITS.cpus - 1);
}

function offCpuState(state: api.OffCpuState): State {
  if (state === 'asleep') return State.None;
  if (state === 'waiting') return State.Preempted;
  if (state === 'blocked') return State.Blocked;
  if (state === 'dead') return State.Unknown;
  throw misuse('state', 'waiting, blocked, asleep or dead', state);
}
