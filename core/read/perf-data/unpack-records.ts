import { Damage } from '../input/byte-cursor';
import { type ByteSource, readBytes } from '../input/byte-source';
import type { Stretch } from './record-index';

/** An empty block. The decoder stops when its input does, so this makes it give the output that it still holds. */
const NUDGE = new Uint8Array(3);

/** Unpacks the zstd stream of `perf record -z`. Iterating throws `Damage` where the stream is bad. */
export async function unpackRecords(source: ByteSource, stretches: readonly Stretch[]): Promise<Iterable<Uint8Array>> {
  const decoder = await (await import('../input/zstd-stream')).loadZstdStream();
  let fed = 0;
  function* input(): Generator<Uint8Array> {
    for (; fed < stretches.length; fed++) yield readBytes(source, stretches[fed].position, stretches[fed].size);
    yield NUDGE;
  }
  function* output(): Generator<Uint8Array> {
    try {
      yield* decoder.decodeStreaming(input());
    } catch {
      // perf never ends its frame, which the decoder objects to once all is unpacked.
      if (fed < stretches.length) {
        throw new Damage(`the compressed record at byte ${stretches[fed].position} cannot be unpacked`);
      }
    }
  }
  return output();
}
