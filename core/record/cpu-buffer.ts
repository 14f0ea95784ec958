import { closeSync, constants, readSync } from 'node:fs';
import { endianness } from 'node:os';
import { InputError } from '../read/input/input-error';
import { hasCode } from './system-error';
import type { Instance } from './tracefs';

export interface PageLayout {
  size: number;
  /** Where the word stands that holds how many bytes of the page are used. It is a kernel `long`. */
  commitOffset: number;
  longSize: number;
}

export function pageLayout(instance: Instance): PageLayout {
  const text = instance.read('events/header_page');
  const [commit, data] = ['commit', 'data'].map((name) => {
    const field = new RegExp(`\\b${name};\\s*offset:(\\d+);\\s*size:(\\d+);`).exec(text);
    if (!field)
      throw new InputError(`This kernel's ring buffer pages have no "${name}" field, so they cannot be saved.`);
    return { offset: Number(field[1]), size: Number(field[2]) };
  });
  return { size: data.offset + data.size, commitOffset: commit.offset, longSize: commit.size };
}

/** One of the counters in the text of a `stats` file. */
export function statistic(stats: string, name: string): number {
  return Number(new RegExp(`^${name}: *(\\d+)$`, 'm').exec(stats)?.[1] ?? 0);
}

/** The bits above these say that events were lost before the page. */
const USED_BYTES_MASK = 2 ** 27 - 1;

/** The reading end of one CPU's ring buffer. Reading takes the pages out of the kernel. */
export class CpuBuffer {
  private pipe: number | undefined;

  constructor(
    private readonly instance: Instance,
    readonly cpu: number,
    private readonly layout: PageLayout,
  ) {}

  stats(): string {
    return this.instance.read(`per_cpu/cpu${this.cpu}/stats`);
  }

  /**
   * Reads whole pages until `into` is full or the buffer is empty. While tracing is `live`, reading may itself cause
   * events, so that the buffer is never empty: two thin pages in a row then show that the reader has caught up.
   */
  take(into: Buffer, live: boolean): Buffer {
    const { size } = this.layout;
    let length = 0;
    for (let thin = 0; length + size <= into.length && thin < 2; length += size) {
      const page = into.subarray(length, length + size);
      if (!this.readPage(page)) break;
      thin = live && this.usedBytes(page) < size / 2 ? thin + 1 : 0;
    }
    return into.subarray(0, length);
  }

  close(): void {
    if (this.pipe !== undefined) closeSync(this.pipe);
    this.pipe = undefined;
  }

  private readPage(page: Buffer): boolean {
    try {
      this.pipe ??= this.instance.open(
        `per_cpu/cpu${this.cpu}/trace_pipe_raw`,
        constants.O_RDONLY | constants.O_NONBLOCK,
      );
      const length = readSync(this.pipe, page, 0, page.length, null);
      page.fill(0, length);
      return length > 0;
    } catch (error) {
      // A CPU that has never been online has no buffer.
      if (hasCode(error, 'EAGAIN', 'ENODEV')) return false;
      throw error;
    }
  }

  private usedBytes(page: Buffer): number {
    const { commitOffset, longSize } = this.layout;
    const word =
      endianness() === 'LE' ? page.readUInt32LE(commitOffset) : page.readUInt32BE(commitOffset + longSize - 4);
    return word & USED_BYTES_MASK;
  }
}
