import type { FilePlace } from './byte-source';
import type { Codec } from './codec';
import { checkedDeflate, deflate, gzip, zlib, zlibFromTerminal } from './zlib';
import { readPlace } from './file-source';
import { InputError } from './input-error';
import { writeSpool } from './spool';
import { carriageReturns, escapedLines, systraceHtml, utf16 } from './text-codecs';

export const CODECS = {
  gzip,
  zlib,
  'zlib with CR': zlibFromTerminal(1),
  'zlib with CR CR': zlibFromTerminal(2),
  deflate,
  zstd: async (input, write) => {
    for (const bytes of await (await import('./zstd-stream')).unpackZstd(input.pieces())) write(bytes);
  },
  xz: async (input, write) => (await import('./xz')).xz(input, write),
  lzma: async (input, write) => (await import('./lzma')).lzma(input, write),
  'lzma in zip': async (input, write) => (await import('./lzma')).lzmaInZip(input, write),
  bzip2: async (input, write) => (await import('./bzip2')).bzip2(input, write),
  lz4: async (input, write) => (await import('./lz4')).lz4(input, write),
  'UTF-16LE': utf16('utf-16le'),
  'UTF-16BE': utf16('utf-16be'),
  escaped: escapedLines,
  CR: carriageReturns,
  HTML: systraceHtml,
} satisfies Record<string, Codec>;

export type Packing = keyof typeof CODECS;

/** Plain data, so that it can be handed to a thread. */
export interface UnpackJob {
  packing: Packing;
  /** What a zip entry says of its content. */
  check?: { crc: number; size: number };
  from: FilePlace;
  size: number;
  to: number;
}

export type UnpackReport =
  | { kind: 'progress'; size: number; unpacked: number }
  | { kind: 'done'; damage?: string }
  | { kind: 'refused'; message: string };

const PIECE = 1 << 16;
const REPORT_EVERY = 1 << 20;

function codecFor({ packing, check }: UnpackJob): Codec {
  if (!check) return CODECS[packing];
  if (packing === 'deflate') return checkedDeflate(check.crc, check.size);
  return async (input, write) => {
    const crc = await (await import('hash-wasm')).createCRC32();
    await CODECS[packing](input, (bytes) => (crc.update(bytes), write(bytes)));
    if (parseInt(crc.digest(), 16) !== check.crc) throw new Error('incorrect data check');
  };
}

/** Unpacks one layer into a spool's file. It ends early once `cancelled` is true. */
export async function runUnpackJob(
  job: UnpackJob,
  report: (report: UnpackReport) => void,
  cancelled = (): boolean => false,
): Promise<void> {
  let read = 0;
  let size = 0;
  let reported = -REPORT_EVERY;

  function* pieces(start = 0, end = job.size): Generator<Buffer, void> {
    for (read = start; read < end;) {
      const piece = Buffer.allocUnsafe(Math.min(PIECE, end - read));
      const count = readPlace(job.from, end, piece, read);
      if (count === 0) return;
      read += count;
      yield piece.subarray(0, count);
    }
  }

  function write(bytes: Uint8Array): void {
    if (cancelled()) throw new InputError('The trace was closed.');
    writeSpool(job.to, size, bytes);
    size += bytes.length;
    if (size - reported < REPORT_EVERY) return;
    reported = size;
    report({ kind: 'progress', size, unpacked: read / job.size });
  }

  let damage;
  try {
    await codecFor(job)({ pieces, size: job.size, unpackedSize: job.check?.size }, write);
  } catch (error) {
    if (error instanceof InputError) return report({ kind: 'refused', message: error.message });
    damage = describeDamage(job, read, size, error as Error);
  }
  report({ kind: 'progress', size, unpacked: 1 });
  report({ kind: 'done', damage });
}

function describeDamage(job: UnpackJob, read: number, size: number, error: Error): string {
  const data = `The ${job.packing.split(' ')[0]} data`;
  if (/incorrect (?:data|length) check/.test(error.message)) {
    return `${data} fails its checksum, so some of the events may be wrong; copy the file again.`;
  }
  const cause = read < job.size ? `is damaged before byte ${read}` : 'is cut short or damaged near its end';
  return `${data} ${cause}, so only its first ${size} bytes were unpacked.`;
}
