import { randomBytes } from 'node:crypto';
import { once } from '../base/binary/once';
import { viewOf } from '../base/binary/payload';
import type { FlightReport, RecordResult } from '../base/protocol/record';
import type { Note } from './configure';
import { CpuBuffer, type PageLayout, pageLayout, statistic } from './cpu-buffer';
import { type DatHeader, encodeDatHeader } from './dat-header';
import { addressIn, describeKernel } from './describe-kernel';
import type { Destination } from './destination';
import { eventId, type LiveEvents } from './live-events';
import { type PrintEvent, withMessages } from './merge-messages';
import type { Message } from './message-lines';
import { RingPages } from './ring-pages';
import { Spool } from './spool';
import { causeOf, hasCode } from './system-error';
import { TopMessages } from './top-messages';
import { clockNow, timeInStats } from './trace-clock';
import type { Instance } from './tracefs';

const TRANSFER_BYTES = 2 ** 20;
/** Large, as each part may take a process to write. */
const MOVE_BYTES = 2 ** 24;
/** About a page. The kernel pads what it has to a whole page, so reading a quiet CPU often would mostly save zeros. */
const EVENTS_WORTH_READING = 64;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Carries an instance's events to a trace.dat. */
export class Capture {
  /** Once set, nothing more is read. */
  failure: string | undefined;
  readonly ring: RingPages;
  readonly messages: TopMessages;
  private readonly layout: PageLayout;
  private readonly cpus: { buffer: CpuBuffer; spool: Spool }[];
  private readonly transfer = Buffer.alloc(TRANSFER_BYTES);
  /** Holds the room that the header will need. */
  private readonly reserve: Spool;
  /** Of a flight recording, which leaves out the rest on purpose. */
  private kept: { from: number; to: number; events: number } | undefined;

  constructor(
    private readonly top: Instance,
    private readonly instance: Instance,
    private readonly destination: Destination,
    /** How long the instance has been recording already. */
    ageNs = 0,
  ) {
    this.layout = pageLayout(instance);
    this.ring = new RingPages(this.layout, clockNow(instance) ?? 0n);
    this.cpus = instance
      .cpus()
      .map((cpu) => ({ buffer: new CpuBuffer(instance, cpu, this.layout), spool: this.newSpool() }));
    this.messages = new TopMessages(top, instance, this.ring.origin, Math.max(-ageNs, this.heldFrom()));
    this.reserve = this.newSpool();
    const headerBytes = encodeDatHeader(this.header(), []).length;
    try {
      // Random, as a compressing file system would keep no room for zeros.
      this.reserve.append(randomBytes(headerBytes + TRANSFER_BYTES));
    } catch (error) {
      this.close();
      throw destination.refusal(error);
    }
  }

  get bytes(): number {
    return sum(this.cpus.map(({ spool }) => spool.size));
  }

  /** The trace's clock, after the origin. */
  now(): number {
    return Number(clockNow(this.instance)! - this.ring.origin);
  }

  /** From this time on, no CPU's events have been overwritten. */
  heldFrom(): number {
    const overrun = this.cpus.map(({ buffer }) => buffer.stats()).filter((stats) => statistic(stats, 'overrun') > 0);
    const oldest = overrun.map((stats) => Number((timeInStats(stats, 'oldest event ts') ?? 0n) - this.ring.origin));
    // The kernel cuts these times to microseconds.
    return Math.max(...oldest) + 1000;
  }

  /** Gives each CPU one turn, and says whether one has more waiting. */
  drain(live: boolean): boolean {
    if (this.failure) return false;
    let behind = false;
    try {
      for (const { buffer, spool } of this.cpus) {
        if (live && statistic(buffer.stats(), 'entries') < EVENTS_WORTH_READING) continue;
        const pages = buffer.take(this.transfer, live);
        spool.append(pages);
        behind ||= pages.length + this.layout.size > this.transfer.length;
      }
    } catch (error) {
      this.fail(error);
      return false;
    }
    return behind;
  }

  /** Switches tracing off, and gives the messages that had not been copied yet. */
  stop(note: Note): Message[] {
    this.instance.write('tracing_on', '0');
    return this.messages.finish(note);
  }

  /** Takes only this time out of the stopped ring. `live` sees all of it. Gives the pid that each CPU ran last. */
  keep(from: number, to: number, live: LiveEvents): number[] {
    const kept = (this.kept = { from, to, events: 0 });
    return this.cpus.map(({ buffer, spool }) => {
      let pid = 0;
      for (let pages; !this.failure && (pages = buffer.take(this.transfer, false)).length > 0;) {
        live.read(pages);
        const all = this.ring.unpack(pages);
        if (all.length > 0) pid = viewOf(all.at(-1)!.bytes).getInt32(4, this.ring.format.littleEndian);
        const events = all.filter(({ time }) => time >= from && time <= to).map((event) => ({ ...event, lost: 0 }));
        kept.events += events.length;
        try {
          spool.append(this.ring.pack(events));
        } catch (error) {
          this.fail(error);
        }
      }
      return pid;
    });
  }

  /** Writes the file, once tracing has stopped. */
  save(note: Note, flight?: FlightReport): RecordResult {
    while (this.drain(false));
    const header = { ...this.header(), caught: flight?.wait };
    const copied = this.failure ? 0 : this.addMessages(header, note);
    if (header.kallsyms.length === 0) note('The kernel hides its symbols, so functions will show as addresses.');
    const cpuBytes = header.cpuStats.map(() => 0);
    for (const { buffer, spool } of this.cpus) cpuBytes[buffer.cpu] = spool.size;
    const start = encodeDatHeader(header, cpuBytes);
    this.reserve.close();
    const part = Buffer.allocUnsafe(Math.min(MOVE_BYTES, this.bytes));
    const path = this.destination.save((write) => {
      write(start, 0);
      let position = start.length;
      for (const { spool } of this.cpus) {
        spool.moveTo(write, position, part);
        position += spool.size;
      }
    });
    const total = (name: string): number => sum(header.cpuStats.map((stats) => statistic(stats, name)));
    return {
      path,
      bytes: start.length + this.bytes,
      events: this.failure ? undefined : (this.kept?.events ?? total('read events')) + copied,
      lost: (this.kept ? 0 : total('overrun')) + total('commit overrun') + total('dropped events'),
      cutShort: this.failure,
      flight,
    };
  }

  close(): void {
    this.reserve.close();
    for (const { buffer, spool } of this.cpus) {
      buffer.close();
      spool.close();
    }
  }

  private newSpool(): Spool {
    return new Spool(() => this.destination.scratch(), this.layout.size);
  }

  private fail(error: unknown): void {
    this.failure = hasCode(error, 'ENOSPC') ? 'the disk is full' : causeOf(error);
  }

  /** Writes the spools anew that get messages from the top instance, and says how many those are. */
  private addMessages({ kallsyms }: DatHeader, note: Note): number {
    const { from = -Infinity, to = Infinity } = this.kept ?? {};
    const print = once((): PrintEvent => ({
      id: eventId(this.top.read('events/ftrace/print/format')),
      addressOf: addressIn(kallsyms),
    }));
    let count = 0;
    for (const each of this.cpus) {
      const messages = this.messages.messages.filter(
        ({ cpu, time }) => cpu === each.buffer.cpu && time >= from && time <= to,
      );
      if (messages.length === 0) continue;
      const merged = this.newSpool();
      try {
        for (const pages of withMessages(each.spool.parts(this.transfer), messages, print(), this.ring))
          merged.append(pages);
      } catch (error) {
        merged.close();
        note(`The markers of CPU ${each.buffer.cpu} could not be added: ${causeOf(error)}.`);
        continue;
      }
      each.spool.close();
      each.spool = merged;
      count += messages.length;
    }
    return count;
  }

  private header(): DatHeader {
    // A CPU's number is its place in the file, and a machine may skip numbers.
    const cpuStats: (string | undefined)[] = [];
    for (const { buffer } of this.cpus) cpuStats[buffer.cpu] = buffer.stats();
    return {
      ...describeKernel(this.top, this.instance, this.layout),
      cpuStats: Array.from(cpuStats, (text) => text ?? ''),
    };
  }
}
