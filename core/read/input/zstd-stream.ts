import { ZSTDDecoder } from 'zstddec/stream';

type DecompressStream = (context: number, output: number, input: number) => number;

/** zstd's error codes are the largest unsigned numbers. */
const MOST_ERROR_CODES = 120;

/** The library ignores zstd's errors, after which it gives nothing, or nonsense, for ever. This throws at the first. */
class CheckedDecoder extends ZSTDDecoder {
  override _init({ instance, module }: WebAssembly.WebAssemblyInstantiatedSource): void {
    const decompress = instance.exports.ZSTD_decompressStream as DecompressStream;
    const ZSTD_decompressStream: DecompressStream = (context, output, input) => {
      const result = decompress(context, output, input);
      if (result < 0 && result >= -MOST_ERROR_CODES) throw new Error(`zstd error ${-result}`);
      return result;
    };
    ZSTDDecoder.prototype._init({ module, instance: { exports: { ...instance.exports, ZSTD_decompressStream } } });
  }
}

/** All users of `zstddec/stream` share one instance of zstd, so all must get it here. */
export async function loadZstdStream(): Promise<ZSTDDecoder> {
  const decoder = new CheckedDecoder();
  await decoder.init();
  return decoder;
}
