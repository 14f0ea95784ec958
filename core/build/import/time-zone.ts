import { InputError } from '../../read/input/input-error';
import { zoneMinutes } from './timestamps';

export const DAY_MS = 86_400_000;
/** Zones change their offset on a quarter of an hour. */
const STEP_MS = 900_000;

/** Gives the milliseconds that the zone's clocks are ahead of UTC at a moment. */
export type TimeZone = (utcMs: number) => number;

function namedZone(timeZone: string): TimeZone {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(`"${timeZone}" is not a time zone; give local, UTC, +01:00 or a name such as Europe/Berlin.`);
  }
  const offsets = new Map<number, number>();
  return (utcMs) => {
    const step = Math.floor(utcMs / STEP_MS);
    let offset = offsets.get(step);
    if (offset === undefined) {
      offset = (zoneMinutes(/GMT([+-]\d\d:\d\d)/.exec(format.format(utcMs))?.[1] ?? '') ?? 0) * 60_000;
      offsets.set(step, offset);
    }
    return offset;
  };
}

export function findTimeZone(name: string): TimeZone {
  if (name === 'local') return (utcMs) => -new Date(utcMs).getTimezoneOffset() * 60_000;
  const minutes = zoneMinutes(name);
  return minutes === undefined ? namedZone(name) : () => minutes * 60_000;
}

/** The moments at which the zone's clocks show a time. The two differ in the hour that comes twice. */
export function toUtc(shownMs: number, zone: TimeZone): [early: number, late: number] {
  const early = shownMs - zone(shownMs - DAY_MS);
  const late = shownMs - zone(shownMs + DAY_MS);
  if (early === late || late + zone(late) !== shownMs) return [early, early];
  return [early + zone(early) === shownMs ? early : late, late];
}
