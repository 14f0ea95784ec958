import { Damage } from '../input/byte-cursor';
import type { Bytes } from '../input/byte-source';
import { LIMITS } from '../input/limits';
import { type Blocks, listChunks, PackedBlocks, PlainBlocks } from './blocks';
import type { Complain, Layout } from './layout';
import { isPageSize } from './page-format';

/** One CPU's pages in one instance. */
export interface CpuStream {
  readonly cpu: number;
  /** Such as `CPU 2 of instance audio`, for warnings. */
  readonly label: string;
  readonly pageSize: number;
  readonly blocks: Blocks;
  /** The place of its first byte: the streams' unpacked bytes are numbered as if they followed each other. */
  readonly base: number;
}

const READ_AHEAD = { each: 1 << 17, all: 1 << 24 };
/** Each stream holds a chunk in memory. trace-cmd's have ten pages. */
const CHUNK_BYTES = { each: 1 << 26, all: 2 ** 31 };

/** The streams in the order in which events with equal times are given, cut to what the file really holds. */
export function openStreams(
  source: Bytes,
  layout: Pick<Layout, 'instances' | 'codec'>,
  littleEndian: boolean,
  complain: Complain,
): CpuStream[] {
  const listed = layout.instances.flatMap((instance) => instance.cpus.map((data) => ({ instance, ...data })));
  if (listed.length > 4 * LIMITS.cpus) throw new Damage(`it claims ${listed.length} buffers`);
  const readAhead = Math.min(READ_AHEAD.each, READ_AHEAD.all / listed.length);
  const largestChunk = Math.min(CHUNK_BYTES.each, CHUNK_BYTES.all / listed.length);

  const streams: CpuStream[] = [];
  const offsets = new Set<number>();
  let base = 0;
  let stored = 0;
  for (const { instance, cpu, offset, size } of listed) {
    const { name, pageSize, compressed } = instance;
    const label = name ? `CPU ${cpu} of instance ${name}` : `CPU ${cpu}`;
    const incomplete = (why: string): void =>
      complain("The file is cut short or damaged, and some of a CPU's events are missing.", `${label}: ${why}`);
    if (cpu >= LIMITS.cpus) incomplete(`the limit is ${LIMITS.cpus} CPUs`);
    else if (!isPageSize(pageSize)) incomplete(`its pages claim to have ${pageSize} bytes`);
    else if (offsets.has(offset) || stored > source.size) incomplete("its data overlaps another CPU's");
    else {
      offsets.add(offset);
      let blocks: Blocks;
      if (compressed && layout.codec) {
        const chunks = listChunks(source, offset, littleEndian, largestChunk, incomplete);
        for (const chunk of chunks) stored += chunk.packedSize;
        blocks = new PackedBlocks(source, chunks, layout.codec);
      } else {
        const present = Math.max(0, Math.min(size, source.size - offset));
        if (present < size)
          incomplete(`its data should reach byte ${offset + size}, but the file ends at ${source.size}`);
        stored += present;
        blocks = new PlainBlocks(source, offset, present, pageSize, readAhead);
      }
      if (blocks.size > 0) streams.push({ cpu, label, pageSize, blocks, base });
      base += blocks.size;
    }
  }
  if (base - stored > LIMITS.unpackedBytes) {
    throw new Damage(`it would unpack to ${base} bytes, and the limit is ${LIMITS.unpackedBytes}`);
  }
  return streams;
}
