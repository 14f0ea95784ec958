import type { CaughtWait } from '../base/protocol/trace';

/** All that a trace.dat of version 6 holds before its pages. Every trace-cmd and KernelShark reads that version. */
export interface DatHeader {
  littleEndian: boolean;
  longSize: number;
  pageSize: number;
  headerPage: Buffer;
  headerEvent: Buffer;
  ftraceFormats: Buffer[];
  /** By system. */
  eventFormats: Map<string, Buffer[]>;
  kallsyms: Buffer;
  printkFormats: Buffer;
  commandLines: Buffer;
  /** The text of `trace_clock`. */
  clocks: string;
  uname: string;
  /** Added to a time on the trace's clock, it gives the time since 1970. */
  wallClockOffsetUs: bigint | undefined;
  caught?: CaughtWait;
  /** The text of each CPU's `stats`, from CPU 0 on. */
  cpuStats: string[];
}

const OPTION = { done: 0, cpuStat: 2, traceClock: 4, uname: 5 };

/** Gives whole pages. The data of the CPUs follows them in order, with the sizes given. */
export function encodeDatHeader(header: DatHeader, cpuBytes: number[]): Buffer {
  const integer = (size: 2 | 4 | 8, value: number): Buffer => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return header.littleEndian ? bytes.subarray(0, size) : bytes.subarray(0, size).reverse();
  };
  const string = (text: string): Buffer => Buffer.from(`${text}\0`);
  const sized = (size: 4 | 8, bytes: Buffer): Buffer[] => [integer(size, bytes.length), bytes];
  const formats = (list: Buffer[]): Buffer[] => [integer(4, list.length), ...list.flatMap((text) => sized(8, text))];
  const option = (id: number, text: string): Buffer[] => [integer(2, id), ...sized(4, string(text))];
  const { wallClockOffsetUs: offset, caught } = header;
  const wait = caught && `pid ${caught.pid} from ${caught.fromNs} to ${caught.toNs} limit ${caught.limitNs} ns`;

  const start = Buffer.concat([
    Buffer.from([0x17, 0x08, 0x44]),
    string('tracing6'),
    Buffer.from([header.littleEndian ? 0 : 1, header.longSize]),
    integer(4, header.pageSize),
    string('header_page'),
    ...sized(8, header.headerPage),
    string('header_event'),
    ...sized(8, header.headerEvent),
    ...formats(header.ftraceFormats),
    integer(4, header.eventFormats.size),
    ...[...header.eventFormats].flatMap(([system, list]) => [string(system), ...formats(list)]),
    ...sized(4, header.kallsyms),
    ...sized(4, header.printkFormats),
    ...sized(8, header.commandLines),
    integer(4, cpuBytes.length),
    string('options  '),
    // Readers would add a date option to every time, and the times would no longer be the clock's own.
    ...(offset === undefined ? [] : option(OPTION.cpuStat, `wall clock offset: ${offset} us\n`)),
    ...(wait ? option(OPTION.cpuStat, `caught wait: ${wait}\n`) : []),
    ...option(OPTION.traceClock, header.clocks),
    ...option(OPTION.uname, header.uname),
    ...header.cpuStats.flatMap((stats, cpu) => option(OPTION.cpuStat, `CPU: ${cpu}\n${stats}`)),
    integer(2, OPTION.done),
    string('flyrecord'),
  ]);
  // Where the clock option is present, trace-cmd reads the clock from after the table of CPUs.
  const clocks = sized(8, Buffer.from(header.clocks));
  const unpadded = start.length + 16 * cpuBytes.length + 8 + clocks[1].length;
  const length = Math.ceil(unpadded / header.pageSize) * header.pageSize;
  let at = length;
  const table = cpuBytes.flatMap((size) => {
    at += size;
    return [integer(8, at - size), integer(8, size)];
  });
  return Buffer.concat([start, ...table, ...clocks], length);
}
