import type { Overlay, OverlayStatus } from '../../base/protocol/import';
import type { Imported } from './run-importer';

const DAY_NS = 86_400e9;

/** The trace that a file is put on. */
export interface Anchor {
  /** Its first time, on its clock. */
  first: bigint;
  wallClockOffset?: bigint;
}

export interface Alignment {
  by: NonNullable<OverlayStatus['alignedBy']>;
  /** The file's first time on the trace's clock, before the user's offset. */
  first: bigint;
}

/** Whether `align` may give another answer once the trace turns out to know its wall time. */
export function wantsWallClock({ wallClockOffset, dayZone }: Imported, how: Overlay['align']): boolean {
  return how === undefined && (wallClockOffset !== undefined || dayZone !== undefined);
}

export function align(imported: Imported, anchor: Anchor, how: Overlay['align']): Alignment {
  const { data, origin, wallClockOffset, dayZone } = imported;
  const first = origin + BigInt(data.first);
  if (how === 'clock') return { by: 'clock', first };
  if (how === undefined && anchor.wallClockOffset !== undefined) {
    if (wallClockOffset !== undefined) {
      return { by: 'wall clock', first: first + wallClockOffset - anchor.wallClockOffset };
    }
    if (dayZone) {
      const wall = anchor.first + anchor.wallClockOffset;
      const shown = wall + BigInt(dayZone(Number(wall / 1_000_000n))) * 1_000_000n;
      // Of all days, the one that puts the file's middle nearest to the trace.
      const days = Math.round((Number(shown - first) - (data.last - data.first) / 2) / DAY_NS);
      return { by: 'time of day', first: anchor.first + (first + BigInt(days) * BigInt(DAY_NS) - shown) };
    }
  }
  return { by: 'starts', first: anchor.first };
}
