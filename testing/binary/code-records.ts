// The records of a perf.data that say which code was where, for the event types of `perfDataBuilder`.
import { ELF_CODE } from './build-elf';
import { perfDataBuilder } from './build-perf-data';
import { join, padded, type Part } from './packer';
import type { Shape } from './sample-kernel';

const CLOCK_ID = 12;
export const [KERNEL_MARK, USER_MARK] = [-128n, -512n];

export function codeRecords(shape: Shape = {}) {
  const b = perfDataBuilder(shape);
  const { u8, u16, u32, u64, record } = b;
  const who = (time: bigint, pid: number) => [u32(pid), u32(pid), u64(time), u64(0)];
  const trailer = (time: bigint, pid: number) => [who(time, pid), u64(CLOCK_ID)];
  const text = (name: string) => padded(`${name}\0`, 8);
  const feature = (id: number, ...body: Part[]) => record(80, 0, u64(id), body);
  return {
    ...b,
    feature,
    /** Maps the code of a file that `buildElf` made. */
    map(time: bigint, pid: number, start: number, path: string, { buildId = '', size = 0x1000, inode = 0 } = {}) {
      const identity = buildId
        ? padded([u8(20), u8(0), u16(0), Buffer.from(buildId, 'hex')], 24)
        : [0, inode, 0].map(u64);
      const place = [start, size, ELF_CODE.offset].map(u64);
      return record(
        10,
        buildId ? 0x4002 : 2,
        [pid, pid].map(u32),
        place,
        identity,
        u64(0),
        text(path),
        trailer(time, pid),
      );
    },
    mapKernel: (start: bigint, size: number, offset: bigint, path: string) =>
      record(1, 1, [-1, 0].map(u32), [start, size, offset].map(u64), text(path), trailer(0n, 0)),
    bpf: (start: bigint, size: number, name: string) =>
      record(17, 0, u64(start), u32(size), u16(1), u16(0), text(name), trailer(0n, 0)),
    exec: (time: bigint, pid: number, name: string) =>
      record(3, 0x2000, [pid, pid].map(u32), text(name), trailer(time, pid)),
    buildId: (path: string, id: string, mode = 2) =>
      record(67, mode, u32(-1), padded(Buffer.from(id, 'hex'), 24), text(path)),
    /** `chain` begins with a mark. */
    chain(time: bigint, pid: number, chain: (bigint | number)[], ip = chain[1]) {
      const counts = [1, 500, 9, CLOCK_ID].map(u64);
      const mode = chain[0] === USER_MARK ? 2 : 1;
      return record(9, mode, u64(CLOCK_ID), u64(ip), who(time, pid), counts, u64(chain.length), chain.map(u64));
    },
    /** One function of a program, whose code is at `ELF_CODE`, as simpleperf saves it in each of its layouts. */
    simpleperfFile(layout: 'plain' | 'protobuf', path: string, name: string, address: number, size: number) {
      const varint = (value: number): Part[] => (value < 128 ? [u8(value)] : [u8(128 | value), varint(value >> 7)]);
      const number = (field: number, value: number) => [varint(field * 8), varint(value)];
      const part = (field: number, ...body: Part[]) => [varint(field * 8 + 2), varint(join(body).length), body];
      const { address: first, offset } = ELF_CODE;
      const symbol = part(4, number(1, address), number(2, size), part(3, name));
      const file =
        layout === 'plain'
          ? join(`${path}\0`, u32(2), u64(first), u32(1), u64(address), u32(size), `${name}\0`, u64(offset))
          : join(part(1, path), number(2, 2), number(3, first), symbol, part(6, number(1, offset)));
      return feature(layout === 'plain' ? 128 : 132, u32(file.length), file);
    },
  };
}
