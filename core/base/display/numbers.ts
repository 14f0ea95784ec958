// Not Intl: its first use costs the command line tens of milliseconds, and output should not depend on the locale.

/** A whole number with its thousands set apart, as `5,612,340`. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 event`, `2,000 events`. */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** A part of a whole as `12.5%`. A part that is there never reads as none. */
export function formatPercent(part: number): string {
  if (!Number.isFinite(part)) return '–';
  return part > 0 && part < 0.0005 ? '<0.1%' : `${(part * 100).toFixed(1)}%`;
}

/** A series' value. Whole numbers are exact, and others have five figures. Kilohertz become MHz or GHz. */
export function formatValue(value: number, unit?: string): string {
  if (unit === 'kHz' && value >= 1000) {
    return value >= 1e6 ? formatValue(value / 1e6, 'GHz') : formatValue(value / 1000, 'MHz');
  }
  const size = Math.abs(value);
  const grouped = size < 1e15 && (Number.isInteger(value) || size >= 10_000);
  const text = grouped ? formatCount(value) : String(Number(value.toPrecision(5)));
  return unit ? `${text} ${unit}` : text;
}
