import { formatDuration } from '../base/display/time';
import type { FlightReport, Until } from '../base/protocol/record';
import type { Capture } from './capture';
import type { Note } from './configure';
import { containing } from './kernel-globs';
import { LiveEvents } from './live-events';
import type { Message } from './message-lines';
import { isOwnThread } from './running-tasks';
import { causeOf } from './system-error';
import type { Instance } from './tracefs';
import { addTrigger } from './triggers';
import { OpenWaits, onSteps, type Wait } from './waits';
import { type Alarm, nameMatcher, WAIT_EVENTS, type Watch } from './watch';

/** The recording goes on for this part of the time to keep, so that it shows the late task catching up. */
const AFTER = { share: 0.1, mostNs: 100e6 };
/** Messages are kept this much longer, as a long wait is saved whole. */
const SPARE_MESSAGES_NS = 30e9;

const short = (ns: number): string => formatDuration(ns).replace(/^[\d.]+/, (figures) => String(Number(figures)));

/** A recording that stays in the kernel's ring until something happens, and of which only the end is saved. */
export class Flight {
  private alarm: Alarm | undefined;
  private began = 0;
  private lastSeenTracing = 0;
  private readonly afterNs: number;

  constructor(
    private readonly top: Instance,
    private readonly instance: Instance,
    private readonly capture: Capture,
    private readonly watch: Watch | undefined,
    private readonly until: Until,
    private readonly keepNs: number,
    private readonly note: Note,
  ) {
    this.afterNs = Math.min(Math.round(keepNs * AFTER.share), AFTER.mostNs);
    if (until.marker === undefined) return;
    try {
      addTrigger(instance, 'ftrace:print', `traceoff if buf ~ ${containing(until.marker)}`);
    } catch (error) {
      note(`Markers in the recording's own instance cannot stop it on this kernel: ${causeOf(error)}.`);
    }
  }

  takeOff(): void {
    this.instance.write('tracing_on', '1');
    this.began = this.lastSeenTracing = this.capture.now();
    this.watch?.begin(this.began);
  }

  /** Says whether it is time to stop. */
  poll(): boolean {
    const { capture, until } = this;
    const now = capture.now();
    if (this.alarm) return now >= this.alarm.time + this.afterNs;
    capture.messages.forgetBefore(now - this.keepNs - SPARE_MESSAGES_NS);
    this.alarm = this.watch?.poll() ?? this.markerIn(capture.messages.poll(until.marker !== undefined));
    // A marker in this instance has the kernel switch tracing off.
    if (this.instance.readNumber('tracing_on') === 0) return true;
    this.lastSeenTracing = now;
    return false;
  }

  /** Switches tracing off, and hands the time to keep to the capture. */
  land(): FlightReport {
    const { capture, instance, keepNs, until } = this;
    const wasTracing = instance.readNumber('tracing_on') !== 0;
    const stopped = wasTracing ? capture.now() : this.lastSeenTracing;
    const marker = this.markerIn(capture.stop(this.note));
    const watched = this.watch?.poll();
    const ownMarker =
      !wasTracing && until.marker !== undefined ? ({ kind: 'marker', time: stopped } as const) : undefined;
    const alarm = this.alarm ?? [watched, marker].find((each) => each && each.time <= stopped) ?? ownMarker;
    const end = Math.min(stopped, (alarm?.time ?? Infinity) + this.afterNs);
    const wanted = Math.min(end - keepNs, alarm?.kind === 'latency' ? alarm.wait.from - this.afterNs : Infinity);
    const heldFrom = capture.heldFrom();

    const open = new OpenWaits();
    const live = new LiveEvents(this.top, capture.ring);
    if (!alarm && until.latencyNs !== undefined) {
      const events = WAIT_EVENTS.filter((event) => instance.readWords('set_event').includes(event));
      onSteps(live, events, nameMatcher(until.task), (step) => open.add(step));
    }
    const isGone = heldFrom >= end;
    const onCpu = capture.keep(Math.max(wanted, heldFrom, this.began), isGone || !wasTracing ? Infinity : end, live);
    this.tellOfShortage(wanted, heldFrom, end);

    if (alarm) return this.report(alarm);
    const waiting = open.longest(heldFrom, end, (pid, comm) => onCpu.includes(pid) || isOwnThread(pid, comm));
    if (waiting && waiting.to - waiting.from > until.latencyNs!) {
      return this.reportWait(waiting, 'was still waiting for a CPU at the end, after');
    }
    return { caught: false, sentence: this.nothingHappened() };
  }

  private markerIn(messages: Message[]): Alarm | undefined {
    const { marker } = this.until;
    const found =
      marker === undefined ? undefined : messages.find(({ text, time }) => time >= this.began && text.includes(marker));
    return found && { kind: 'marker', time: found.time };
  }

  private tellOfShortage(wanted: number, heldFrom: number, end: number): void {
    const asked = short(end - wanted);
    if (heldFrom > wanted) {
      const held = heldFrom < end ? `only ${short(end - heldFrom)} of the ${asked} to keep` : 'only what came later';
      this.note(`The ring held ${held}. A larger --buffer-kb or fewer events would help.`);
    } else if (wanted < this.began) {
      this.note(
        `The ring held only ${short(end - this.began)} of the ${asked} to keep, as the recording had run no longer.`,
      );
    }
  }

  private report(alarm: Alarm): FlightReport {
    if (alarm.kind === 'latency') return this.reportWait(alarm.wait, 'waited for a CPU for');
    const what = alarm.kind === 'event' ? `the event ${alarm.event}` : `a marker with "${this.until.marker}"`;
    return { caught: true, sentence: `Stopped on ${what}.` };
  }

  private reportWait({ pid, comm, from, to }: Wait, deed: string): FlightReport {
    const [fromNs, toNs] = [from, to].map((time) => String(this.capture.ring.origin + BigInt(time)));
    const limitNs = this.until.latencyNs!;
    const sentence = `${comm} (${pid}) ${deed} ${formatDuration(to - from)}, over the limit of ${short(limitNs)}.`;
    return { caught: true, sentence, wait: { pid, fromNs, toNs, limitNs } };
  }

  private nothingHappened(): string {
    const { latencyNs, task, marker, events } = this.until;
    return [
      latencyNs !== undefined &&
        `The limit of ${short(latencyNs)} was never passed${task === undefined ? '' : ` by a task like "${task}"`}.`,
      marker !== undefined && `No marker with "${marker}" was seen.`,
      events.length > 0 && `No ${events.map(({ pattern }) => pattern).join(' or ')} to stop on was seen.`,
      this.watch?.wasBlind && 'But the watch lost events, and may have missed it.',
      'The last of the recording is kept.',
    ]
      .filter(Boolean)
      .join(' ');
  }
}
