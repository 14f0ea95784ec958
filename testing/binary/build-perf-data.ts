// Writes perf.data files by perf_event_open(2) and perf's perf.data-file-format.txt.
import { join, padded, type Part, storedZstd } from './packer';
import { sampleKernel, type Shape } from './sample-kernel';

const [TRACEPOINT_ID, CLOCK_ID, SWITCH_ID] = [11, 12, 13];
/** IP, TID, TIME, CPU and IDENTIFIER. */
const COLUMNS = 0x10087;
const [READ, CALLCHAIN, RAW] = [0x10, 0x20, 0x400];

export function perfDataBuilder(shape: Shape = {}) {
  const kernel = sampleKernel(shape);
  const { u16, u32, u64, littleEndian } = kernel;
  const record = (kind: number, flags: number, ...body: Part[]) => {
    const bytes = padded(body, kind === 81 ? 1 : 8);
    return join(u32(kind), u16(flags), u16(8 + bytes.length), bytes);
  };
  const trailer = (time: bigint, cpu: number, tid: number) => [
    u32(tid),
    u32(tid),
    u64(time),
    u32(cpu),
    u32(0),
    u64(CLOCK_ID),
  ];
  const columns = (id: number, time: bigint, cpu: number, tid: number) => [
    u64(id),
    u64(0x1234),
    trailer(time, cpu, tid).slice(0, -1),
  ];
  const attribute = (type: number, config: number, sampleType: number, readFormat: number) => {
    const sampleIdAll = Buffer.from([0, 0, littleEndian ? 0x04 : 0x20, 0, 0, 0, 0, 0]);
    return padded([u32(type), u32(64), u64(config), u64(1), u64(sampleType), u64(readFormat), sampleIdAll], 64);
  };
  const attributes: [Buffer, number][] = [
    [attribute(2, 100, COLUMNS | RAW, 0), TRACEPOINT_ID],
    // A group's counts, each with its id, after the time for which the group was enabled.
    [attribute(1, 0, COLUMNS | READ | CALLCHAIN, 8 | 4 | 1), CLOCK_ID],
    [attribute(2, 101, COLUMNS | RAW, 0), SWITCH_ID],
  ];
  const tracingData = join(kernel.preamble('0.6'), kernel.parts);
  const magic = littleEndian ? 'PERFILE2' : '2ELIFREP';
  const raw = (id: number, time: bigint, cpu: number, tid: number, event: Buffer) => {
    const whole = padded([u32(0), event], 8);
    return record(9, 1, columns(id, time, cpu, tid), u32(whole.length - 4), whole.subarray(4));
  };

  return {
    ...kernel,
    record,
    tick: (time: bigint, cpu: number, n: number, tid = 7) => raw(TRACEPOINT_ID, time, cpu, tid, kernel.tick(n)),
    switch: (time: bigint, cpu: number, prev: number, next: number) =>
      raw(SWITCH_ID, time, cpu, prev, kernel.switch(prev, 1, next)),
    sample: (time: bigint, cpu: number, tid: number, chain: bigint[] = [], counted = CLOCK_ID) =>
      record(9, 1, columns(CLOCK_ID, time, cpu, tid), [1, 500, 9, counted].map(u64), u64(chain.length), chain.map(u64)),
    comm: (time: bigint, tid: number, name: string) =>
      record(3, 0, u32(tid), u32(tid), padded(`${name}\0`, 8), trailer(time, 0, tid)),
    fork: (time: bigint, parent: number, child: number) =>
      record(7, 0, [child, parent, child, parent].map(u32), u64(time), trailer(time, 0, parent)),
    lost: (time: bigint, cpu: number, count: number) => record(2, 0, u64(CLOCK_ID), u64(count), trailer(time, cpu, 7)),
    switchOut: (time: bigint, cpu: number, tid: number, next: number) =>
      record(15, 0x6000, u32(next), u32(next), trailer(time, cpu, tid)),
    /** Splits the stream at a place that is no record's end. `padded` is the record of perf 6.16 and later. */
    compressed(records: Buffer[], form: 'plain' | 'padded') {
      const stream = storedZstd(join(records), false);
      const parts = [stream.subarray(0, 45), stream.subarray(45)];
      return parts.map((part) => (form === 'plain' ? record(81, 0, part) : record(83, 0, u64(part.length), part)));
    },
    pipe(records: Part[]) {
      const described = attributes.map(([bytes, id]) => record(64, 0, bytes, u64(id)));
      const attached = padded(tracingData, 8);
      return join(magic, u64(16), described, record(66, 0, u32(attached.length)), attached, records);
    },
    file(records: Part[]) {
      const data = join(records);
      const [idsAt, entriesAt] = [104, 104 + 8 * attributes.length];
      const entries = join(attributes.map(([bytes], i) => [bytes, u64(idsAt + 8 * i), u64(8)]));
      const dataAt = entriesAt + entries.length;
      const features = [tracingData, join(u32(8), 'host\0\0\0\0')];
      let at = dataAt + data.length + 16 * features.length;
      const table = features.map(({ length }) => [u64((at += length) - length), u64(length)]);
      const header = [104, 80, entriesAt, entries.length, dataAt, data.length, 0, 0].map(u64);
      return join(
        magic,
        header,
        padded(kernel.long(0b1010), 32),
        attributes.map(([, id]) => u64(id)),
        entries,
        data,
        table,
        features,
      );
    },
  };
}
