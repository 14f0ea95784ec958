import type { ByteSource } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { Spool, writeSpool } from '../input/spool';

const BLOCK_BYTES = 1 << 15;
const CACHED_BLOCKS = 512;

/** The bytes of all packets. Positions past the file's end are in a temporary file, where compressed ones are unpacked. */
export class PacketStore {
  readonly fileSize: number;
  private spool: Spool | undefined = undefined;
  private readonly blocks = new Array<{ start: number; bytes: Buffer } | undefined>(CACHED_BLOCKS);

  constructor(private readonly source: ByteSource) {
    this.fileSize = source.size;
  }

  get size(): number {
    return this.fileSize + (this.spool?.size ?? 0);
  }

  append(bytes: Uint8Array): void {
    const spool = (this.spool ??= new Spool());
    writeSpool(spool.file.fd, spool.size, bytes);
    spool.size += bytes.length;
  }

  /** All of `target` must lie in one of the two files. */
  read(target: Uint8Array, position: number): void {
    const { fileSize, source, spool } = this;
    const count = position < fileSize ? source.read(target, position) : spool?.read(target, position - fileSize);
    if (target.length > 0 && count !== target.length) fileChanged();
  }

  /** For small messages, once all is unpacked. They are visited by time, which hops between a few places in the file. */
  cached(position: number, size: number): Buffer {
    const [first, last] = position < this.fileSize ? [0, this.fileSize] : [this.fileSize, this.size];
    const start = position - ((position - first) % BLOCK_BYTES);
    if (position + size > start + BLOCK_BYTES) return this.copy(position, size);
    const slot = Math.floor(start / BLOCK_BYTES) % CACHED_BLOCKS;
    let block = this.blocks[slot];
    if (block?.start !== start)
      block = this.blocks[slot] = { start, bytes: this.copy(start, Math.min(BLOCK_BYTES, last - start)) };
    return block.bytes.subarray(position - start, position - start + size);
  }

  close(): void {
    this.spool?.close();
  }

  private copy(position: number, size: number): Buffer {
    const bytes = Buffer.allocUnsafe(size);
    this.read(bytes, position);
    return bytes;
  }
}

export function fileChanged(): never {
  throw new InputError('The file has changed since it was opened: open it again.');
}
