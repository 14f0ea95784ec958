import { EDGE, type Nanoseconds, State } from '../../base/protocol/trace';
import { InstantArrows, Links } from './arrows';
import { NO_EVENT } from './lane';
import { type Moment, unseenMoment } from './moment';
import { abandonPreempting, abandonSuspended, restorePreempting, suspendPreempting } from './preemption';
import type { Cpu, ModelRow, PendingWake, Task } from './rows';
import { placement, spanWord } from './span-word';
import { PLAIN } from './style-table';

/** Who runs where, and who waits: the states of tasks and CPUs. An undefined task is the idle task. */
export class Schedule {
  readonly wakes: InstantArrows = new InstantArrows();
  /** Wakes that were borne out only later, and so are out of order. */
  readonly lateWakes: Links = new Links();
  sawSwitch = false;
  /** How many tasks have left a CPU that they should have been seen to get, and were not. */
  private unseenSwitchIns = 0;

  /** Whether the trace has the switches of only some tasks. A few go missing in any trace, as CPUs come and go. */
  missesSwitchIns(cpus: readonly Cpu[]): boolean {
    const switches = cpus.reduce((sum, { lane }) => sum + lane.length, 0);
    return this.unseenSwitchIns > Math.max(10, 2 * cpus.length, switches / 20);
  }

  switchIn(cpu: Cpu, task: Task | undefined, priority: number | undefined, now: Moment): void {
    if (cpu.task !== undefined || cpu.depth > 0) this.abandonStretch(cpu, now);
    const word = task === undefined ? State.None : spanWord(State.Running, task.id);
    // The switch-out of the same event has made the entry.
    if (cpu.switchEvent === now.event && now.event !== NO_EVENT) cpu.lane.setLastWord(word);
    else cpu.lane.push(now.time, word, now.event);
    this.markSwitch(cpu, now);
    if (task === undefined) return;

    // Linux 2.6 often records no end of an idle state.
    if (cpu.inIdleState) this.abandonIdleState(cpu, now.time);
    if (task.dead) this.revive(task, now);
    if (task.cpu !== undefined) task.cpu.leftEntry = task.lane.length;
    if (task.pendingWake !== undefined) this.confirmWake(task, task.pendingWake);
    this.seat(cpu, task, priority);
    task.lane.push(now.time, spanWord(State.Running, task.placement), now.event);
    if (task.suspended !== undefined) restorePreempting(cpu, task, now);
  }

  /** `state` is Unknown for a task that has died. */
  switchOut(cpu: Cpu, task: Task | undefined, state: State, now: Moment): void {
    if (task?.suspended !== undefined) abandonSuspended(task, now);
    if (cpu.depth > 0) suspendPreempting(cpu, task, state, now);
    if (cpu.task !== task) this.repairSwitchOut(cpu, task, now);
    else if (task !== undefined) task.onCpuNs += now.time - cpu.since;
    else if (cpu.switchEvent === NO_EVENT) cpu.lane.push(cpu.since, State.None, NO_EVENT);

    cpu.task = undefined;
    cpu.lane.push(now.time, State.Unknown, now.event);
    this.markSwitch(cpu, now);
    // With equal stamps, the switch-in on another CPU can come first.
    if (task === undefined || (task.cpu !== cpu && task.cpu !== undefined)) return;
    task.cpu = undefined;
    task.state = state;
    task.lane.push(now.time, spanWord(state, task.placement), now.event);
    if (state === State.Preempted || state === State.Unknown) task.pendingWake = undefined;
  }

  wake(waker: ModelRow, task: Task, now: Moment): void {
    if (task.dead) this.revive(task, now);
    const { state } = task;
    if (state === State.Running || state === State.Unknown) {
      // Without switches in the trace nothing bears a wake out, yet it did happen.
      if (task.pendingWake !== undefined && state === State.Unknown) this.drawLate(task, task.pendingWake);
      task.pendingWake = { waker: waker.id, time: now.time, event: now.event };
      return;
    }
    // A sleeping task that needs this wake has used up the one that found it running.
    task.pendingWake = undefined;
    this.wakes.add(waker.id, task.id, now.time);
    // It was preempted on its way to sleep, and goes on waiting.
    if (state === State.Preempted) return;
    // It has run since the last wake, and the trace does not show it.
    if (state === State.Woken) task.lane.markEdge(task.lane.length - 1, task.lane.length);
    task.state = State.Woken;
    task.lane.push(now.time, spanWord(State.Woken, waker.id), now.event);
  }

  /** Ends what runs on the CPU, whose real end was not seen. */
  abandonStretch(cpu: Cpu, now: Moment): void {
    abandonPreempting(cpu, 0, now);
    const { task } = cpu;
    if (task === undefined) return;
    const here = task.cpu === cpu;
    const end = here ? now.time : Math.min(now.time, task.lane.time(cpu.leftEntry));
    task.edgeNs += Math.max(0, end - cpu.since);
    task.lane.markEdge(cpu.firstEntry, here ? task.lane.length : cpu.leftEntry);
    cpu.lane.markEdge(cpu.lane.length - 1, cpu.lane.length);
    cpu.lane.push(end, State.Unknown, NO_EVENT);
    cpu.task = undefined;
    cpu.since = Math.max(end, cpu.since);
    if (!here) return;
    task.cpu = undefined;
    task.state = State.Unknown;
    task.pendingWake = undefined;
    task.lane.push(end, State.Unknown, NO_EVENT);
  }

  /** Ends the CPU's idle state, whose real end was not seen. */
  abandonIdleState(cpu: Cpu, time: Nanoseconds): void {
    cpu.idle.markEdge(cpu.idle.length - 1, cpu.idle.length);
    cpu.idle.push(time, State.None, NO_EVENT);
    cpu.inIdleState = false;
  }

  /** Puts a task on a CPU from the earliest time that it can have been there, as its switch-in was not seen. */
  assumeRunning(cpu: Cpu, task: Task): void {
    const { lane } = task;
    if (task.state !== State.Unknown) lane.markEdge(lane.length - 1, lane.length);
    cpu.since = Math.max(cpu.since, lane.lastTime, task.bornAt ?? -Infinity);
    this.seat(cpu, task, undefined);
    lane.push(cpu.since, spanWord(State.Running | EDGE, task.placement), NO_EVENT);
    cpu.lane.push(cpu.since, spanWord(State.Running | EDGE, task.id), NO_EVENT);
  }

  /** Ends a task's last state with the trace, or where its pid is born again. It must be on no CPU. */
  endTask(task: Task, time: Nanoseconds): void {
    if (task.pendingWake !== undefined && task.state === State.Unknown) {
      if (this.sawSwitch) this.confirmWake(task, task.pendingWake);
      else this.drawLate(task, task.pendingWake);
    }
    task.pendingWake = undefined;
    if (task.state === State.Unknown) return;
    task.lane.markEdge(task.lane.length - 1, task.lane.length);
    task.lane.push(time, State.Unknown, NO_EVENT);
    task.state = State.Unknown;
  }

  /** Its last switch was not the last, but a wait. */
  private revive(task: Task, now: Moment): void {
    const { lane } = task;
    if (!task.mayStillExit(now.time)) return;
    task.dead = false;
    if (task.state !== State.Unknown || lane.length === 0) return;
    task.state = State.Blocked;
    lane.setLastWord(spanWord(State.Blocked, task.placement));
  }

  /** The task that leaves is not the one that was seen to come. */
  private repairSwitchOut(cpu: Cpu, task: Task | undefined, now: Moment): void {
    if (task !== undefined && cpu.switchEvent !== NO_EVENT) this.unseenSwitchIns++;
    this.abandonStretch(cpu, unseenMoment(now.time));
    if (task === undefined || task.cpu !== undefined) return;
    this.assumeRunning(cpu, task);
    task.edgeNs += now.time - cpu.since;
  }

  private seat(cpu: Cpu, task: Task, priority: number | undefined): void {
    cpu.task = task;
    cpu.firstEntry = task.lane.length;
    task.cpu = cpu;
    task.state = State.Running;
    task.placement = placement(cpu.number, priority);
  }

  private markSwitch(cpu: Cpu, now: Moment): void {
    cpu.since = now.time;
    cpu.switchEvent = now.event;
    this.sawSwitch = true;
  }

  private confirmWake(task: Task, wake: PendingWake): void {
    task.pendingWake = undefined;
    if (task.cpu !== undefined) return;
    this.drawLate(task, wake);
    task.state = State.Woken;
    // The lane moves the time up to the switch-out, if the wake came before it.
    task.lane.push(wake.time, spanWord(State.Woken, wake.waker), wake.event);
  }

  private drawLate(task: Task, wake: PendingWake): void {
    this.lateWakes.add(wake.waker, wake.time, task.id, Math.max(wake.time, task.lane.lastTime), PLAIN);
  }
}
