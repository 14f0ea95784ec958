import { Damage } from '../input/byte-cursor';
import { type ByteSource, readBytes } from '../input/byte-source';
import type { Stretch } from './record-index';

/** Unpacks the zstd stream of `perf record -z`. Iterating throws `Damage` where the stream is bad. */
export async function unpackRecords(source: ByteSource, stretches: readonly Stretch[]): Promise<Iterable<Uint8Array>> {
  let fed = 0;
  function* input(): Generator<Uint8Array> {
    for (; fed < stretches.length; fed++) yield readBytes(source, stretches[fed].position, stretches[fed].size);
  }
  const parts = await (await import('../input/zstd-stream')).unpackZstd(input());
  function* output(): Generator<Uint8Array> {
    try {
      yield* parts;
    } catch {
      // perf never ends its frame, which the decoder objects to once all is unpacked.
      if (fed < stretches.length) {
        throw new Damage(`the compressed record at byte ${stretches[fed].position} cannot be unpacked`);
      }
    }
  }
  return output();
}
