import { Damage } from '../input/byte-cursor';
import type { ReaderContext, TraceReader } from '../events/reader';
import { type ByteSource, memorySource, readBytes } from '../input/byte-source';
import { textFormats } from '../text/formats';
import { listChunks, PackedBlocks } from './blocks';
import type { Complain, Layout } from './layout';

/** Compressed text is unpacked into memory. It comes from one ring buffer, which is far smaller than this. */
const LARGEST_TEXT = 2 ** 30;
const HEAD = 1 << 16;

/** Opens the text that trace-cmd saves in place of pages for the latency tracers, such as `wakeup` and `irqsoff`. */
export async function openLatencyText(
  source: ByteSource,
  { codec, data }: Layout,
  { offset, size, compressed }: NonNullable<Layout['text']>,
  context: ReaderContext,
  complain: Complain,
): Promise<TraceReader> {
  let text = partOf(source, offset, Math.min(size || Infinity, source.size - offset));
  if (compressed && codec) {
    const chunks = listChunks(source, offset, data.littleEndian, LARGEST_TEXT, (why) =>
      complain('The file is cut short or damaged, and the end of its text is missing.', why),
    );
    const blocks = new PackedBlocks(source, chunks, codec);
    if (blocks.size > LARGEST_TEXT) throw new Damage(`its text claims to have ${blocks.size} bytes`);
    text = memorySource(Buffer.concat(chunks.map(() => blocks.next()!.bytes)));
  }
  const head = readBytes(text, 0, HEAD);
  const format = textFormats.find((candidate) => candidate.recognizes(head));
  if (!format) throw new Damage("the latency tracer's text in it has no events");
  return format.open(text, context);
}

function partOf(source: ByteSource, offset: number, size: number): ByteSource {
  return {
    size,
    unpacked: 1,
    read: (target, position) => source.read(target.subarray(0, Math.max(0, size - position)), offset + position),
    grow: () => Promise.resolve(false),
    checkUnchanged: () => source.checkUnchanged(),
    close() {},
  };
}
