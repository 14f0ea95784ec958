import type { FilePlace } from './byte-source';
import type { Codec } from './codec';
import { checkedDeflate, deflate, gzip, lzma, xz, zlib, zlibFromTerminal, zstd } from './decompressors';
import { readPlace } from './file-source';
import { InputError } from './input-error';
import { writeSpool } from './spool';
import { carriageReturns, escapedLines, systraceHtml, utf16 } from './text-codecs';

const CODECS = {
  gzip,
  zlib,
  'zlib with CR': zlibFromTerminal(1),
  'zlib with CR CR': zlibFromTerminal(2),
  deflate,
  zstd,
  xz,
  lzma,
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
    const codec = job.check ? checkedDeflate(job.check.crc, job.check.size) : CODECS[job.packing];
    await codec({ pieces, size: job.size }, write);
  } catch (error) {
    if (error instanceof InputError) return report({ kind: 'refused', message: error.message });
    damage = describeDamage(job, read, size, error as Error);
  }
  report({ kind: 'progress', size, unpacked: 1 });
  report({ kind: 'done', damage });
}

function describeDamage(job: UnpackJob, read: number, size: number, error: Error): string {
  const data = `The ${job.packing.split(' ')[0]} data`;
  if (/incorrect (?:data|length) check|zstd error 22/.test(error.message)) {
    return `${data} fails its checksum, so some of the events may be wrong; copy the file again.`;
  }
  const cause = read < job.size ? `is damaged before byte ${read}` : 'is cut short or damaged near its end';
  return `${data} ${cause}, so only its first ${size} bytes were unpacked.`;
}
