import { randomBytes } from 'node:crypto';
import type { RecordResult } from '../base/protocol/record';
import type { Note } from './configure';
import { CpuBuffer, type PageLayout, pageLayout, statistic } from './cpu-buffer';
import { type DatHeader, encodeDatHeader } from './dat-header';
import { describeKernel } from './describe-kernel';
import type { Destination } from './destination';
import { Spool, writeAt } from './spool';
import { causeOf, hasCode } from './system-error';
import type { Instance } from './tracefs';

const TRANSFER_BYTES = 2 ** 20;
/** About a page. The kernel pads what it has to a whole page, so reading a quiet CPU often would mostly save zeros. */
const EVENTS_WORTH_READING = 64;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Carries an instance's events to a trace.dat. */
export class Capture {
  /** Once set, nothing more is read. */
  failure: string | undefined;
  private readonly layout: PageLayout;
  private readonly cpus: { buffer: CpuBuffer; spool: Spool }[];
  private readonly transfer = Buffer.alloc(TRANSFER_BYTES);
  /** Holds the room that the header will need. */
  private readonly reserve: Spool;

  constructor(
    private readonly top: Instance,
    private readonly instance: Instance,
    private readonly destination: Destination,
  ) {
    this.layout = pageLayout(instance);
    const newSpool = (): Spool => new Spool(() => destination.scratch(), this.layout.size);
    this.cpus = instance
      .cpus()
      .map((cpu) => ({ buffer: new CpuBuffer(instance, cpu, this.layout), spool: newSpool() }));
    this.reserve = newSpool();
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
      this.failure = hasCode(error, 'ENOSPC') ? 'the disk is full' : causeOf(error);
      return false;
    }
    return behind;
  }

  /** Switches tracing off, and writes the file. */
  save(note: Note): RecordResult {
    this.instance.write('tracing_on', '0');
    while (this.drain(false));
    const header = this.header();
    if (header.kallsyms.length === 0) note('The kernel hides its symbols, so functions will show as addresses.');
    const cpuBytes = header.cpuStats.map(() => 0);
    for (const { buffer, spool } of this.cpus) cpuBytes[buffer.cpu] = spool.size;
    const start = encodeDatHeader(header, cpuBytes);
    this.reserve.close();
    const path = this.destination.save((file) => {
      writeAt(file, start, 0);
      let position = start.length;
      for (const { spool } of this.cpus) {
        spool.moveTo(file, position, this.transfer);
        position += spool.size;
      }
    });
    const total = (name: string): number => sum(header.cpuStats.map((stats) => statistic(stats, name)));
    return {
      path,
      bytes: start.length + this.bytes,
      events: this.failure ? undefined : total('read events'),
      lost: total('overrun') + total('commit overrun') + total('dropped events'),
      cutShort: this.failure,
    };
  }

  close(): void {
    this.reserve.close();
    for (const { buffer, spool } of this.cpus) {
      buffer.close();
      spool.close();
    }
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
