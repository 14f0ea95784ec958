import { readUnsigned, viewOf } from '../../base/binary/payload';
import type { TracingData } from '../event-format/tracing-data';
import { type ByteSource, readBytes } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import type { CpuData } from './layout';
import type { Options } from './options';
import { isPageSize } from './page-format';

interface Region {
  readonly offset: number;
  readonly end: number;
  readonly pageSize: number;
  readonly compressed: boolean;
}

type ReadNumber = (position: number, size: number) => bigint;

/** Finds each CPU's data in a version 7 buffer section without the table that says where it is. */
export function salvageCpus(source: ByteSource, region: Region, data: TracingData, options: Options): CpuData[] {
  if (!isPageSize(region.pageSize)) return [];
  const read: ReadNumber = (position, size) => {
    const bytes = readBytes(source, position, size);
    return bytes.length < size ? 0n : readUnsigned(viewOf(bytes), 0, size, data.littleEndian);
  };
  const starts = region.compressed ? chunkListStarts(region, read) : pageRunStarts(region, read);
  const numbers = cpusWithEvents(options);
  const afterLast = (numbers.at(-1) ?? -1) + 1;
  return starts.map((offset, i) => ({
    cpu: numbers[i] ?? afterLast + i - numbers.length,
    offset,
    size: (starts[i + 1] ?? region.end) - offset,
  }));
}

const alignUp = (position: number, pageSize: number): number => Math.ceil(position / pageSize) * pageSize;

/** Each CPU's list of chunks begins on a page, with its count. */
function chunkListStarts({ offset, end, pageSize }: Region, read: ReadNumber): number[] {
  const starts: number[] = [];
  for (let at = alignUp(offset, pageSize); at < end && starts.length < LIMITS.cpus; at = alignUp(at, pageSize)) {
    let count = Number(read(at, 4));
    if (count > 0) starts.push(at);
    for (at += 4; count > 0 && at < end; count--) at += 8 + Number(read(at, 4));
  }
  return starts;
}

/** The next CPU begins where the pages' times go back. */
function pageRunStarts({ offset, end, pageSize }: Region, read: ReadNumber): number[] {
  const starts: number[] = [];
  let previous: bigint | undefined;
  for (let at = alignUp(offset, pageSize); at + 8 <= end && starts.length < LIMITS.cpus; at += pageSize) {
    const stamp = read(at, 8);
    if (previous === undefined || stamp < previous) starts.push(at);
    previous = stamp;
  }
  return starts;
}

/** A CPU without events has no data, which its saved statistics tell. */
function cpusWithEvents({ stats }: Options): number[] {
  const cpus: number[] = [];
  for (const text of stats) {
    if (text.includes('Buffer: ')) break;
    const cpu = /^CPU: (\d{1,5})$/m.exec(text);
    if (cpu && /^(read events|entries): [1-9]/m.test(text)) cpus.push(Number(cpu[1]));
  }
  return cpus;
}
