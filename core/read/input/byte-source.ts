/** Where a source's bytes are, for another thread to read. */
export interface FilePlace {
  readonly fd: number;
  readonly start: number;
}

/** The bytes of a trace, unpacked. Reads are synchronous, as they happen in the middle of hot loops. */
export interface ByteSource {
  readonly file?: FilePlace;
  /** How many bytes can be read now. */
  readonly size: number;
  /** Fills `target` from `position` on, and gives the count, which is short only at the end. */
  read(target: Uint8Array, position: number): number;
  /** Waits until more is unpacked. Gives false once `size` is final. */
  grow(): Promise<boolean>;
  /** How much of the file has been unpacked, from 0 to 1. It is 1 only once `size` is final. */
  readonly unpacked: number;
  /** Once `size` is final: a sentence for the user, if the file was cut or damaged and only its start was unpacked. */
  readonly damage?: string;
  /** Throws an `InputError` if the file is no longer what it was when it was opened. */
  checkUnchanged(): void;
  close(): void;
}

/** All that is needed of a source that has stopped growing. */
export type Bytes = Pick<ByteSource, 'size' | 'read'>;

/** Waits until `size` is final, for formats that are not read from front to back. */
export async function unpackAll(source: ByteSource): Promise<void> {
  while (await source.grow());
}

/** Reads up to `length` bytes into a new buffer. It never allocates more than the source holds. */
export function readBytes(source: Bytes, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, source.size - position)));
  return bytes.subarray(0, source.read(bytes, position));
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    unpacked: 1,
    read(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
    grow: () => Promise.resolve(false),
    checkUnchanged() {},
    close() {},
  };
}
