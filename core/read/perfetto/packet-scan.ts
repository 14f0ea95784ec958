import { constants, inflateSync } from 'node:zlib';
import { Damage, LARGEST_SECTION, unlessDamaged } from '../input/byte-cursor';
import { Message } from './message';
import type { PacketStore } from './packet-store';
import { Form, PACKET_TAG, Wire } from './wire';

const ZLIB_PACKETS = 50;
const ZSTD_PACKETS = 133;
const WINDOW_BYTES = 1 << 20;
/** A tag and a length. */
const LONGEST_HEADER = 11;

export interface PacketVisitor {
  /** The packet's bytes are valid only during the call. Its `bytes[0]` is at `base` in the store. */
  packet(packet: Message, base: number): void;
  /** Packets are missing here, but later ones can be read. */
  skipped(why: string): void;
}

/** Goes through the packets of a file from front to back, and through those that are compressed inside them. */
export class PacketScan {
  private window = Buffer.allocUnsafeSlow(WINDOW_BYTES);
  private base = 0;
  private filled = 0;
  private readonly wire = new Wire();

  constructor(
    private readonly store: PacketStore,
    private readonly visitor: PacketVisitor,
  ) {}

  /** Throws `Damage` where the file is cut, or no further packet can be found. */
  async run(): Promise<void> {
    const { wire, store } = this;
    for (let position = 0; position < store.fileSize;) {
      const where = (): string => `the packet at byte ${position}`;
      this.fill(position, LONGEST_HEADER);
      if (wire.bytes[wire.at++] !== PACKET_TAG) throw new Damage(`no packet begins at byte ${position}`);
      const size = unlessDamaged(
        () => wire.unsigned(),
        () => Infinity,
      );
      const content = this.base + wire.at;
      const whole = content + size <= store.fileSize;
      if (whole && size > LARGEST_SECTION) throw new Damage(`${where()} is larger than 256 MiB`);
      if (size <= LARGEST_SECTION) this.fill(content, size);
      if (!whole) {
        if (size <= LARGEST_SECTION) await this.salvage();
        throw new Damage(`${where()} is cut short`);
      }
      const packet = this.visit(wire.bytes, wire.at, wire.at + size, this.base, where);
      for (const id of [ZLIB_PACKETS, ZSTD_PACKETS]) {
        const range = packet?.range(id);
        if (range && !(await this.visitCompressed(id, this.window.subarray(...range))))
          this.visitor.skipped(`${where()} cannot be unpacked`);
      }
      position = content + size;
    }
  }

  /** Puts the wire at the position, with that many bytes after it unless the file ends first. */
  private fill(position: number, length: number): void {
    const left = this.store.fileSize - position;
    if (position + Math.min(length, left) > this.base + this.filled) {
      if (Math.min(length, left) > this.window.length) this.window = Buffer.allocUnsafeSlow(Math.min(length, left));
      this.base = position;
      this.filled = Math.min(this.window.length, left);
      this.store.read(this.window.subarray(0, this.filled), position);
    }
    this.wire.moveTo(this.window, position - this.base, this.filled);
  }

  private visit(bytes: Buffer, start: number, end: number, base: number, where: () => string): Message | undefined {
    try {
      const packet = new Message(bytes, start, end);
      this.visitor.packet(packet, base);
      return packet;
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.visitor.skipped(`in ${where()}, ${error.message}`);
      return undefined;
    }
  }

  /** A compressed packet holds seconds of a trace, so its start is worth having where it is cut. */
  private async salvage(): Promise<void> {
    const { wire } = this;
    const tag = unlessDamaged(
      () => [wire.unsigned(), wire.unsigned()][0],
      () => 0,
    );
    if ([ZLIB_PACKETS, ZSTD_PACKETS].includes(tag >>> 3) && (tag & 7) === Form.Sized)
      await this.visitCompressed(tag >>> 3, wire.bytes.subarray(wire.at, wire.end));
  }

  /** Says whether all of it was sound. */
  private async visitCompressed(id: number, packed: Buffer): Promise<boolean> {
    const bytes = id === ZLIB_PACKETS ? inflate(packed) : await unpackZstd(packed);
    if (bytes === undefined) return false;
    const base = this.store.size;
    this.store.append(bytes);
    const wire = new Wire().moveTo(bytes, 0, bytes.length);
    const visitAll = (): boolean => {
      while (wire.at < wire.end) {
        if (wire.unsigned() !== PACKET_TAG) return false;
        const end = wire.contentEnd();
        this.visit(bytes, wire.at, end, base, () => 'a compressed packet');
        wire.at = end;
      }
      return true;
    };
    return unlessDamaged(visitAll, () => false);
  }
}

function inflate(packed: Buffer): Buffer | undefined {
  try {
    return inflateSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: LARGEST_SECTION });
  } catch {
    return undefined;
  }
}

async function unpackZstd(packed: Buffer): Promise<Buffer | undefined> {
  const unpacked = await (await import('../input/zstd-stream')).unpackZstd([packed]);
  const parts: Uint8Array[] = [];
  let size = 0;
  try {
    for (const part of unpacked) {
      if ((size += part.length) > LARGEST_SECTION) return undefined;
      parts.push(part);
    }
  } catch {
    // What came before the fault is sound, and most likely ends inside a packet, which is then reported.
    if (size === 0) return undefined;
  }
  return Buffer.concat(parts);
}
