import { Damage } from '../input/byte-cursor';
import { InputError } from '../input/input-error';

export interface Codec {
  readonly name: string;
  /** Throws `Damage` unless the result has exactly `size` bytes. */
  unpack(packed: Uint8Array, size: number): Buffer;
}

/** Undefined for `none`. */
export async function loadCodec(name: string): Promise<Codec | undefined> {
  if (name === 'none') return undefined;
  const decode = await loadDecoder(name);
  return {
    name,
    unpack(packed, size) {
      const bytes = size === 0 ? new Uint8Array(0) : decode(packed, size);
      if (bytes?.length !== size) throw new Damage(`its ${name} data cannot be unpacked`);
      return Buffer.from(bytes.buffer, bytes.byteOffset, size);
    },
  };
}

async function loadDecoder(name: string): Promise<(packed: Uint8Array, size: number) => Uint8Array | undefined> {
  if (name === 'zstd') {
    const decoder = new (await import('zstddec')).ZSTDDecoder();
    await decoder.init();
    return (packed, size) => decoder.decode(packed, size);
  }
  if (name === 'zlib') {
    const { inflateSync } = await import('node:zlib');
    return (packed, size) => {
      try {
        return inflateSync(packed, { maxOutputLength: size, chunkSize: Math.max(size + 1, 64) });
      } catch {
        return undefined;
      }
    };
  }
  throw new InputError(
    `This trace.dat is compressed with ${JSON.stringify(name.slice(0, 20))}, which Wakeline cannot unpack: ` +
      'rewrite it with "trace-cmd convert --compression zstd".',
  );
}
