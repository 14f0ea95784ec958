import { compilePattern } from '../base/display/pattern';
import { InputError } from '../read/input/input-error';
import type { Until } from '../base/protocol/record';
import { enableEvent, type Note, setBuffer, setOption } from './configure';
import { CpuBuffer } from './cpu-buffer';
import { nameFilter } from './kernel-globs';
import { LiveEvents } from './live-events';
import type { RingPages } from './ring-pages';
import { isAnyRunning, isOwnThread } from './running-tasks';
import { selectEvents } from './select-events';
import { causeOf } from './system-error';
import { clockNow } from './trace-clock';
import type { Instance } from './tracefs';
import { addWaitTriggers, isTableFilling, removeWaitTriggers } from './wait-triggers';
import { onSteps, type Wait, WaitTimer } from './waits';

const BUFFER_KB = 2048;
const CHECK_TABLE_EVERY_MS = 5000;
export const WAIT_EVENTS = ['sched:sched_switch', 'sched:sched_waking', 'sched:sched_wakeup_new'];

/** What ended a flight recording, and when. */
export type Alarm = { time: number } & (
  { kind: 'latency'; wait: Wait } | { kind: 'event'; event: string } | { kind: 'marker' }
);

export function nameMatcher(task: string | undefined): (comm: string) => boolean {
  if (task === undefined) return () => true;
  const pattern = compilePattern(task);
  const known = new Map<string, boolean>();
  return (comm) => {
    if (known.size > 4096) known.clear();
    if (!known.has(comm)) known.set(comm, pattern.test(comm));
    return known.get(comm)!;
  };
}

/**
 * Looks out for long waits and chosen events. It has an instance of its own, which gets only what it must look at, so
 * that the recording's ring is never read while it runs.
 */
export class Watch {
  /** Whether events were lost, so that it may have missed something. */
  wasBlind = false;
  private readonly live: LiveEvents;
  private readonly buffers: CpuBuffer[];
  private readonly pages = Buffer.alloc(2 ** 20);
  private readonly isWanted: (comm: string) => boolean;
  private alarms: Alarm[] = [];
  /** There while waits are timed in this process. */
  private timer: WaitTimer | undefined;
  private nextTableCheck = Infinity;
  private began = Infinity;

  constructor(
    private readonly top: Instance,
    private readonly instance: Instance,
    private readonly ring: RingPages,
    private readonly until: Until,
    private readonly note: Note,
  ) {
    this.live = new LiveEvents(top, ring);
    this.buffers = instance.cpus().map((cpu) => new CpuBuffer(instance, cpu, ring.layout));
    this.isWanted = nameMatcher(until.task);
  }

  arm(clock: string): void {
    const { top, instance, until } = this;
    for (const [name, value] of Object.entries({ overwrite: 1, stacktrace: 0, userstacktrace: 0 })) {
      setOption(instance, name, value);
    }
    instance.write('trace_clock', clock);
    setBuffer(instance, undefined, BUFFER_KB);
    // The triggers take their times from the events that they are given room for.
    instance.write('tracing_on', '1');
    if (until.latencyNs !== undefined) this.watchWaits(clock, until.latencyNs);
    for (const [event, filter] of selectEvents([], until.events, top.events()).events) {
      enableEvent(instance, event, filter);
      this.live.on(event, () => (time) => {
        if (time >= this.began) this.alarms.push({ kind: 'event', event, time });
      });
    }
  }

  /** Nothing counts that began before `time`, as the recording could not explain it. */
  begin(time: number): void {
    this.began = time;
  }

  /** Gives the first alarm since the last call. */
  poll(): Alarm | undefined {
    const now = Number(clockNow(this.instance)! - this.ring.origin);
    for (const buffer of this.buffers) {
      for (let left = BUFFER_KB * 1024 + this.pages.length; left > 0; left -= this.pages.length) {
        const pages = buffer.take(this.pages, false);
        if (pages.length > 0) this.live.read(pages, (time) => this.lostBefore(time));
        if (pages.length < this.pages.length) break;
      }
    }
    for (const wait of this.timer?.settle(now) ?? []) this.waited(wait);
    if (performance.now() >= this.nextTableCheck) this.checkTable();
    const first = this.alarms.reduce<Alarm | undefined>((a, b) => (a && a.time <= b.time ? a : b), undefined);
    this.alarms = [];
    return first;
  }

  close(): void {
    for (const buffer of this.buffers) buffer.close();
  }

  private lostBefore(time: number): void {
    this.wasBlind ||= time > this.began;
    this.timer?.lostBefore(time);
  }

  private waited(wait: Wait): void {
    if (wait.from < this.began || !this.isWanted(wait.comm) || isOwnThread(wait.pid, wait.comm)) return;
    this.alarms.push({ kind: 'latency', wait, time: wait.to });
  }

  private watchWaits(clock: string, limitNs: number): void {
    const { top, instance, until, note } = this;
    if (!isAnyRunning(this.isWanted)) {
      note(`No task matches "${until.task}" yet. The kernel keeps 15 characters of a thread's name.`);
    }
    if (!top.hasFile('synthetic_events') || !instance.hasFile('events/sched/sched_switch/hist')) {
      return this.timeWaitsHere('this kernel has no histogram triggers');
    }
    try {
      this.live.on(addWaitTriggers(top, instance, clock, limitNs, until.task), ({ number, text }) => {
        const [ns, pid, comm] = [number('ns'), number('pid'), text('comm')];
        return (to) => this.waited({ pid: pid(), comm: comm(), from: to - ns(), to });
      });
    } catch (error) {
      removeWaitTriggers(top, instance);
      return this.timeWaitsHere(`the kernel refused the histogram trigger (${causeOf(error)})`);
    }
    this.nextTableCheck = 0;
    note('The kernel watches the waits, with a histogram trigger.');
  }

  private checkTable(): void {
    this.nextTableCheck = performance.now() + CHECK_TABLE_EVERY_MS;
    if (!isTableFilling(this.instance)) return;
    this.nextTableCheck = Infinity;
    this.timeWaitsHere("the kernel's table of tasks is filling up");
  }

  private timeWaitsHere(reason: string): void {
    const { task, latencyNs } = this.until;
    const timer = (this.timer = new WaitTimer(latencyNs!));
    const events = WAIT_EVENTS.filter((event) => this.top.events().includes(event));
    if (!WAIT_EVENTS.slice(0, 2).every((event) => events.includes(event))) {
      throw new InputError('This kernel lacks sched_switch or sched_waking, so waits cannot be timed.');
    }
    onSteps(this.live, events, this.isWanted, (step) => timer.add(step));
    for (const event of events) {
      const fields = event === 'sched:sched_switch' ? ['prev_comm', 'next_comm'] : ['comm'];
      const filter = fields.flatMap((field) => nameFilter(field, task) ?? []).join(' || ');
      enableEvent(this.instance, event, filter);
    }
    this.note(`Wakeline watches the waits from user space, as ${reason}.`);
  }
}
