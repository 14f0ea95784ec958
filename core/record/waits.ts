// A wait for a CPU runs from a task's wake or preemption until it is switched in.
import type { LiveEvents } from './live-events';

export interface Wait {
  pid: number;
  comm: string;
  from: number;
  to: number;
}

export interface Step {
  kind: 'woken' | 'preempted' | 'slept' | 'ended' | 'ran';
  time: number;
  pid: number;
  comm: string;
}

/** The bits of `prev_state` for the ways to sleep, and those among them for X and Z. */
const NOT_RUNNABLE = 0xff;
const DEAD = 0x30;

/** Tells what happens to the tasks whose names are wanted. `events` are the scheduler's events to listen to. */
export function onSteps(
  live: LiveEvents,
  events: string[],
  isWanted: (comm: string) => boolean,
  take: (step: Step) => void,
): void {
  const tell = (kind: Step['kind'], time: number, pid: number, comm: string): void => {
    if (pid !== 0 && isWanted(comm)) take({ kind, time, pid, comm });
  };
  for (const event of events) {
    live.on(event, ({ number, text }) => {
      if (event !== 'sched:sched_switch') {
        const [pid, comm] = [number('pid'), text('comm')];
        return (time) => tell('woken', time, pid(), comm());
      }
      const [state, prevPid, nextPid] = ['prev_state', 'prev_pid', 'next_pid'].map(number);
      const [prevComm, nextComm] = ['prev_comm', 'next_comm'].map(text);
      return (time) => {
        const left = state() & DEAD ? 'ended' : state() & NOT_RUNNABLE ? 'slept' : 'preempted';
        tell(left, time, prevPid(), prevComm());
        tell('ran', time, nextPid(), nextComm());
      };
    });
  }
}

/** Times waits, from steps that come one CPU after another. */
export class WaitTimer {
  private steps: Step[] = [];
  private readonly since = new Map<number, number>();
  private blindUntil = -Infinity;

  constructor(private readonly limitNs: number) {}

  add(step: Step): void {
    this.steps.push(step);
  }

  /** A CPU lost its events before this time, and any wait may have ended among them. */
  lostBefore(time: number): void {
    this.blindUntil = Math.max(this.blindUntil, time);
  }

  /** Gives the waits over the limit that ended by `time`, up to which every CPU's steps must have been added. */
  settle(time: number): Wait[] {
    const sorted = this.steps.sort((a, b) => a.time - b.time);
    this.steps = sorted.filter((step) => step.time > time);
    const waits: Wait[] = [];
    for (const step of sorted) {
      if (step.time > time) break;
      const { kind, pid, comm, time: to } = step;
      const from = this.since.get(pid);
      // A wake may come while its task is still on the way to sleep, so a sleep does not cancel it.
      if (kind === 'woken' || kind === 'preempted') this.since.set(pid, to);
      else if (kind !== 'slept') this.since.delete(pid);
      if (kind === 'ran' && from !== undefined && from >= this.blindUntil && to - from > this.limitNs) {
        waits.push({ pid, comm, from, to });
      }
    }
    return waits;
  }
}

/** Finds the tasks that are still waiting at the end, from steps in any order. */
export class OpenWaits {
  private readonly tasks = new Map<number, { comm: string; ready: number; left: number; ran: number }>();

  add({ kind, time, pid, comm }: Step): void {
    const task = this.tasks.get(pid) ?? { comm, ready: -Infinity, left: -Infinity, ran: -Infinity };
    this.tasks.set(pid, task);
    if (kind === 'ran') task.ran = Math.max(task.ran, time);
    else if (kind !== 'woken') task.left = Math.max(task.left, time);
    if ((kind === 'woken' || kind === 'preempted') && time > task.ready) Object.assign(task, { comm, ready: time });
  }

  /** The longest one. Every CPU's steps must be there from `from` until `to`. */
  longest(from: number, to: number, isExcused: (pid: number, comm: string) => boolean): Wait | undefined {
    let longest: Wait | undefined;
    for (const [pid, { comm, ready, left, ran }] of this.tasks) {
      const isWaiting = ready >= from && ready >= left && left >= ran;
      if (isWaiting && ready < (longest?.from ?? to) && !isExcused(pid, comm)) longest = { pid, comm, from: ready, to };
    }
    return longest;
  }
}
