import { printable } from '../base/display/escape';
import { formatCount } from '../base/display/numbers';
import { formatDuration, type TimeUnit } from '../base/display/time';
import type { Row } from '../base/protocol/trace';

/** What stands beside a row. */
export interface RowLabel {
  name: string;
  pid: string;
  /** Its time, or how many ticks it has, or a series' unit. */
  total: string;
}

/** As `chrt` counts: the higher, the more urgent. */
export function realTimeLabel({ realTime }: Pick<Row, 'realTime'>): string {
  return realTime === undefined ? '' : realTime < 0 ? 'DL' : `RT ${99 - realTime}`;
}

export function rowLabel(row: Row, unit: TimeUnit): RowLabel {
  const name = printable(row.name);
  const pid =
    row.kind !== 'cpu' && row.pid > 0 && (row.kind === 'task' || row.parent === undefined) ? String(row.pid) : '';
  if (row.kind === 'series') return { name, pid, total: printable(row.series?.unit ?? '') };
  if (row.totalNs > 0) return { name, pid, total: formatDuration(row.totalNs, unit, 3) };
  return { name, pid, total: row.kind !== 'cpu' && row.spans > 0 ? `${formatCount(row.spans)} ×` : '' };
}

/** A row's name where it stands without its parent: `audio › calls`. */
export function rowPath(row: Row, rows: readonly Row[]): string {
  let path = row.name;
  for (let above = row; above.parent !== undefined; path = `${above.name} › ${path}`) above = rows[above.parent];
  return path;
}
