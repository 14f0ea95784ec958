import { readBytes, type ByteSource } from '../input/byte-source';

const SEARCHED = 1 << 16;
const SYNC = / (\d{1,11})\.(\d{1,9}): [\w: ]{1,60}trace_event_clock_sync: realtime_ts=(\d{1,16})\b/;

/** atrace marks the time of day, in milliseconds, at the start or the end of a trace. Gives `wallClockOffsetNs`. */
export function findWallClockOffset(source: ByteSource): string | undefined {
  for (const start of [0, Math.max(0, source.size - SEARCHED)]) {
    const bytes = readBytes(source, start, SEARCHED);
    const match = bytes.includes('realtime_ts=') && SYNC.exec(bytes.toString('latin1'));
    if (match) return String(BigInt(match[3]) * 1_000_000n - BigInt(match[1] + match[2].padEnd(9, '0')));
  }
  return undefined;
}
