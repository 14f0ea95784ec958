import { endianness } from 'node:os';
import { viewOf } from '../base/binary/payload';
import { blockOf } from '../read/trace-dat/blocks';
import type { PageFormat } from '../read/trace-dat/page-format';
import { RingCursor } from '../read/trace-dat/ring-cursor';
import type { PageLayout } from './cpu-buffer';

export interface RingEvent {
  /** In nanoseconds after the origin. */
  time: number;
  /** From `common_type` on, in whole words. */
  bytes: Buffer;
  /** How many events were lost before it. NaN where the kernel did not count. */
  lost: number;
}

const DELTA_BITS = 27;
const DELTA_LIMIT = 2 ** DELTA_BITS;
const LONGEST_SHORT_EVENT = 28 * 4;
const TIME_EXTEND = 30;
const MISSED_EVENTS = 2 ** 31;
const MISSED_COUNT_STORED = 2 ** 30;

/** Takes this machine's ring buffer pages apart, and puts events together into such pages. */
export class RingPages {
  readonly format: PageFormat;

  /** `origin` is the value of the trace's clock that times count from. */
  constructor(
    readonly layout: PageLayout,
    readonly origin: bigint,
    littleEndian: boolean = endianness() === 'LE',
  ) {
    const { commitOffset, longSize } = layout;
    this.format = {
      littleEndian,
      longSize,
      stampOffset: 0,
      commitOffset: commitOffset + (littleEndian ? 0 : longSize - 4),
      dataOffset: commitOffset + longSize,
      idOffset: 0,
      pidOffset: 4,
      commonSize: 8,
    };
  }

  /** The most bytes that an event can have. */
  get longestEvent(): number {
    return this.layout.size - this.format.dataOffset - this.layout.longSize - 8;
  }

  cursor(pages: Buffer): RingCursor {
    const block = blockOf(pages, 0);
    const unread = [block];
    const blocks = { size: pages.length, next: () => unread.pop(), at: () => block };
    const stream = { cpu: 0, label: '', pageSize: this.layout.size, base: 0, blocks };
    // A page that makes no sense counts as lost events.
    const cursor = new RingCursor(stream, this.format, () => undefined);
    cursor.origin = this.origin;
    return cursor;
  }

  /** The events' bytes are not copied. */
  unpack(pages: Buffer): RingEvent[] {
    const events: RingEvent[] = [];
    for (const cursor = this.cursor(pages); cursor.advance(); cursor.lost = 0) {
      const { stamp, start, size, lost } = cursor;
      events.push({ time: stamp, bytes: pages.subarray(start, start + size), lost });
    }
    return events;
  }

  pack(events: readonly RingEvent[]): Buffer {
    const pages: Buffer[] = [];
    for (let next = 0; next < events.length;) {
      const page = Buffer.alloc(this.layout.size);
      next = this.fill(page, events, next);
      pages.push(page);
    }
    return Buffer.concat(pages);
  }

  /** Gives the index of the first event that is left for another page. */
  private fill(page: Buffer, events: readonly RingEvent[], first: number): number {
    const { littleEndian, longSize, commitOffset, dataOffset } = this.format;
    const view = viewOf(page);
    let at = dataOffset;
    const word = (value: number): void => view.setUint32((at += 4) - 4, value, littleEndian);
    const head = (kind: number, delta: number): void =>
      word(littleEndian ? delta * 32 + kind : kind * DELTA_LIMIT + delta);

    let next = first;
    for (; next < events.length; next++) {
      const { time, bytes, lost } = events[next];
      const delta = next === first ? 0 : time - events[next - 1].time;
      const isLong = bytes.length > LONGEST_SHORT_EVENT;
      const length = (delta >= DELTA_LIMIT ? 8 : 0) + (isLong ? 8 : 4) + bytes.length;
      // Only a page's head can tell of a loss, or of a clock that went back.
      if (next > first && (lost !== 0 || delta < 0 || at + length > page.length)) break;
      if (delta >= DELTA_LIMIT) {
        head(TIME_EXTEND, delta % DELTA_LIMIT);
        word(Math.floor(delta / DELTA_LIMIT));
      }
      head(isLong ? 0 : bytes.length / 4, delta >= DELTA_LIMIT ? 0 : delta);
      if (isLong) word(bytes.length + 4);
      at += bytes.copy(page, at);
    }

    const { time, lost } = events[first];
    const isCounted = lost > 0 && at + longSize <= page.length;
    const flags = (lost === 0 ? 0 : MISSED_EVENTS) + (isCounted ? MISSED_COUNT_STORED : 0);
    view.setBigUint64(0, this.origin + BigInt(time), littleEndian);
    view.setUint32(commitOffset, at - dataOffset + flags, littleEndian);
    if (isCounted && longSize === 8) view.setBigUint64(at, BigInt(lost), littleEndian);
    else if (isCounted) view.setUint32(at, lost, littleEndian);
    return next;
  }
}
