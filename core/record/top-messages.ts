// Markers and trace_printk go to the top instance, which others share. So they are copied from its text, the one
// way of reading that takes nothing out of it, and nothing there is ever changed.
import { join } from 'node:path';
import type { Note } from './configure';
import { statistic } from './cpu-buffer';
import { type Message, MessageLines } from './message-lines';
import { clockNow, timeInStats } from './trace-clock';
import type { Instance } from './tracefs';

const COMPARE_CLOCKS_EVERY_MS = 1000;
/** The text is read before messages of this size could fill half of a buffer. */
const MESSAGE_BYTES = 128;
/** Reading takes the kernel some microseconds for each event. */
const MOST_EVENTS_TO_READ = 500_000;
const MOST_MESSAGES = 500_000;
/** Where a marker is waited for, reading takes no more than this part of the time. */
const EAGER_SHARE = 0.1;
/** With any of these set otherwise, the text lacks the task, the time or the function of a message. */
const TEXT_OPTIONS = {
  'context-info': 1,
  'latency-format': 0,
  'printk-msg-only': 0,
  raw: 0,
  hex: 0,
  bin: 0,
  fields: 0,
};

/** At the time `top` on the top instance's clock, the recording's own was `ahead` of it, give or take `error`. */
interface Comparison {
  top: bigint;
  ahead: bigint;
  error: number;
}

const option = (instance: Instance, name: string): number | undefined =>
  instance.hasFile(`options/${name}`) ? instance.readNumber(`options/${name}`) : undefined;

/** Copies the messages that reach the top instance during a recording. */
export class TopMessages {
  /** Their times are on the recording's clock, after its origin. */
  messages: Message[] = [];
  private readonly lines: MessageLines;
  private readonly cpus: number[];
  private readonly canRead: boolean;
  private readonly isShared: boolean;
  private readonly kernelCopiesMarkers: boolean;
  private readonly batch: number;
  private comparisons: Comparison[] = [];
  private comparedAt = -Infinity;
  private nextEagerRead = 0;
  /** How many events each CPU had been given at the last reading, and when that was. */
  private written: number[];
  private readUpTo = 0n;
  private overflowed = false;
  private hasDropped = false;

  /** `since` is when the recording began, after the origin. */
  constructor(
    private readonly top: Instance,
    private readonly instance: Instance,
    private readonly origin: bigint,
    since = 0,
  ) {
    this.cpus = top.cpus();
    this.isShared = top.readWords('set_event').length > 0 || top.read('current_tracer').trim() !== 'nop';
    this.kernelCopiesMarkers = option(instance, 'copy_trace_marker') === 1;
    this.batch = ((top.readNumber('buffer_size_kb') ?? 0) * 1024) / MESSAGE_BYTES / 2;
    this.canRead =
      // Before Linux 5.7 every reading paused the tracing.
      option(top, 'pause-on-trace') === 0 &&
      Object.entries(TEXT_OPTIONS).every(([name, value]) => (option(top, name) ?? value) === value) &&
      clockNow(top) !== undefined &&
      clockNow(instance) !== undefined;
    if (this.canRead) this.readUpTo = origin + BigInt(since) - this.compareClocks().ahead;
    this.lines = new MessageLines(top.events(), this.readUpTo);
    this.written = since < 0 ? this.cpus.map(() => 0) : this.stats().map(writtenIn);
  }

  /** What the user must do for messages to be recorded, if anything. */
  advise(note: Note): void {
    const obstacle = !this.canRead
      ? 'The top instance cannot be read here without disturbing it'
      : this.top.readNumber('tracing_on') === 0
        ? `${join(this.top.path, 'tracing_on')} is 0`
        : this.isShared && 'Another tracer uses the top instance';
    if (!obstacle) return;
    if (this.kernelCopiesMarkers) return note(`${obstacle}, so trace_printk may be missed.`);
    const own = join(this.instance.path, 'trace_marker');
    note(`${obstacle}, so trace_printk and its trace_marker may be missed. Write markers to ${own}.`);
  }

  /** Reads when a buffer is filling, or soon after any message if `eager`. Gives the new messages. */
  poll(eager: boolean): Message[] {
    // Following another tracer's events as text would be a heavy load.
    if (!this.canRead || (this.isShared && !eager)) return [];
    const stats = this.stats();
    const unread = Math.max(...stats.map((text, at) => Math.abs(writtenIn(text) - this.written[at])));
    const now = performance.now();
    if (now - this.comparedAt > COMPARE_CLOCKS_EVERY_MS) {
      if (unread === 0) this.comparisons = this.comparisons.slice(-1);
      this.compareClocks();
    }
    const isDue = (eager && now >= this.nextEagerRead) || (!this.isShared && unread >= this.batch);
    if (unread === 0 || !isDue) return [];
    const messages = this.read(stats);
    this.nextEagerRead = now + (performance.now() - now) / EAGER_SHARE;
    return messages;
  }

  forgetBefore(time: number): void {
    if (this.messages[0]?.time < time) this.messages = this.messages.filter((message) => message.time >= time);
  }

  /** Reads the rest, and gives those messages too. */
  finish(note: Note): Message[] {
    const stats = this.canRead ? this.stats() : [];
    const messages = stats.some((text, at) => writtenIn(text) !== this.written[at]) ? this.read(stats) : [];
    if (this.overflowed && this.messages.length > 0) {
      const cure = `Write 4096 to ${join(this.top.path, 'buffer_size_kb')} first`;
      note(`Some markers or trace_printk lines were overwritten before they could be copied. ${cure}.`);
    }
    if (this.hasDropped) {
      note(`Only the last ${this.messages.length} markers and trace_printk lines are kept.`);
    }
    return messages;
  }

  private stats(): string[] {
    return this.cpus.map((cpu) => this.top.read(`per_cpu/cpu${cpu}/stats`));
  }

  private read(stats: string[]): Message[] {
    this.written = stats.map(writtenIn);
    if (stats.reduce((sum, text) => sum + statistic(text, 'entries'), 0) > MOST_EVENTS_TO_READ) return [];
    this.overflowed ||= stats.some(
      (text) => statistic(text, 'overrun') > 0 && timeInStats(text, 'oldest event ts')! > this.readUpTo,
    );
    this.readUpTo = clockNow(this.top)!;
    const lines = this.lines.newIn(this.top.read('trace'));
    this.compareClocks();
    const fresh = lines
      .filter(({ from }) => !this.kernelCopiesMarkers || from !== 'tracing_mark_write')
      .map(({ stamp, ...line }) => ({ ...line, ...this.onOwnClock(stamp) }));
    this.comparisons = this.comparisons.slice(-2);
    for (const message of fresh) this.messages.push(message);
    if (this.messages.length > MOST_MESSAGES) {
      this.messages = this.messages.slice(-0.9 * MOST_MESSAGES);
      this.hasDropped = true;
    }
    return fresh;
  }

  /** Reads the top clock between two readings of the recording's, and trusts the try that was quickest. */
  private compareClocks(): Comparison {
    const tries = Array.from({ length: 5 }, () => {
      const [before, top, after] = [this.instance, this.top, this.instance].map((each) => clockNow(each)!);
      return { top, ahead: (before + after) / 2n - top, error: Number(after - before) / 2 + 2000 };
    });
    const [best] = tries.sort((a, b) => a.error - b.error);
    this.comparisons.push(best);
    this.comparedAt = performance.now();
    return best;
  }

  /** The clocks drift apart, so their distance is taken from the comparisons on either side. */
  private onOwnClock(stamp: bigint): Pick<Message, 'time' | 'error'> {
    const after = this.comparisons.find(({ top }) => top >= stamp) ?? this.comparisons.at(-1)!;
    const before = this.comparisons[this.comparisons.indexOf(after) - 1] ?? after;
    const span = after.top - before.top;
    const drift = span > 0n ? ((after.ahead - before.ahead) * (stamp - before.top)) / span : 0n;
    return { time: Number(stamp + before.ahead + drift - this.origin), error: Math.max(before.error, after.error) };
  }
}

function writtenIn(stats: string): number {
  return statistic(stats, 'entries') + statistic(stats, 'overrun') + statistic(stats, 'read events');
}
