import type { EventId, Nanoseconds } from '../../../base/protocol/trace';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { NumberList } from '../../../build/model/number-list';
import { firstIndex } from '../../../build/model/search';
import { runAtOnce, type Work } from '../../slices';
import { derived, lookup } from './event-lookup';
import { interruptAt } from './interrupt-at';

/** NTP slews the timers' clock against the trace's by 500 ppm at most. */
const DRIFT = 5e-4;
/** The monotonic, boot, wall and TAI clocks are further apart than this, unless they are equal. */
const SAME_CLOCK_NS = 200e6;
const MOST_CLOCKS = 8;
const EVENTS_BETWEEN_PAUSES = 4096;

/**
 * Turns the clocks of one CPU's timers into the trace's. An expiry's `now` was read once for all timers that were due,
 * so only the earliest of them shows the true offset.
 */
class ClockOffsets {
  private readonly clocks: { offset: number; time: Nanoseconds; now: number }[] = [];

  at(time: Nanoseconds, now: number): number {
    const seen = time - now;
    let clock = this.clocks.find((known) => known.now === now || Math.abs(known.offset - seen) < SAME_CLOCK_NS);
    if (clock === undefined) this.clocks.unshift((clock = { offset: seen, time, now }));
    if (this.clocks.length > MOST_CLOCKS) this.clocks.pop();
    if (clock.now !== now) {
      clock.offset = Math.min(seen, clock.offset + DRIFT * (time - clock.time));
      clock.time = time;
      clock.now = now;
    }
    return clock.offset;
  }
}

/** When each hrtimer that expired was due, on the trace's clock. */
class TimerDues {
  private readonly expiries = new NumberList();
  private readonly dues = new NumberList();
  private readonly work: Work = this.read();

  constructor(private readonly trace: LoadedTrace) {}

  /** Reads the timers' events in slices. Without it, the first question reads them at once. */
  *prepare(): Work {
    while (!this.work.next().done) yield;
  }

  /** When the timer whose callback made this wake should have fired at the latest, with its slack. */
  ofWake(wake: EventId): Nanoseconds | undefined {
    runAtOnce(this.work);
    const { expiries } = this;
    const expiry = expiries.length > 0 ? interruptAt(this.trace, wake)?.entered : undefined;
    if (expiry === undefined) return undefined;
    const at = firstIndex(0, expiries.length, (index) => expiries.values[index] >= expiry);
    return at < expiries.length && expiries.values[at] === expiry ? this.dues.values[at] : undefined;
  }

  private *read(): Work {
    const { trace } = this;
    if (trace.open.clock.unit !== 'ns' || !lookup(trace).has('hrtimer_start')) return;
    const armed = new Map<unknown, { expires: number; time: Nanoseconds }>();
    const offsets = new Map<number, ClockOffsets>();
    let count = 0;
    for (const id of lookup(trace).all('hrtimer_start', 'hrtimer_expire_entry')) {
      if (++count % EVENTS_BETWEEN_PAUSES === 0) yield;
      const type = trace.seek(id);
      const { time, cpu } = trace.open.now;
      const address = type.field('hrtimer')?.read();
      if (type.name === 'hrtimer_start') {
        armed.set(address, { expires: Number(type.field('expires')?.read()), time });
        continue;
      }
      const now = Number(type.field('now')?.read());
      if (Number.isNaN(now)) continue;
      if (!offsets.has(cpu)) offsets.set(cpu, new ClockOffsets());
      const offset = offsets.get(cpu)!.at(time, now);
      const timer = armed.get(address);
      armed.delete(address);
      // Lost events may hold a later start of the same timer.
      if (timer === undefined || trace.model.losses.within({ from: timer.time, to: time }).length > 0) continue;
      // A task that catches up arms its timer in the past, which makes it due at once.
      const due = Math.max(Math.round(timer.expires + offset), timer.time);
      if (Number.isNaN(due)) continue;
      this.expiries.push(id);
      this.dues.push(due);
    }
  }
}

export const timerDues: (trace: LoadedTrace) => TimerDues = derived((trace) => new TimerDues(trace));
