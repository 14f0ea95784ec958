// The spellings of dates and times. What they mean together is the business of file-clock.ts.

export interface SpelledDate {
  /** Missing in syslog's stamps. */
  year?: number;
  month: number;
  day: number;
  /** For `01/02/24`: the numbers as they stand, since only the rest of the file can tell their order. */
  unordered?: readonly [number, number, number];
}

export interface Stamp {
  start: number;
  end: number;
  date?: SpelledDate;
  /** Nanoseconds after midnight. */
  timeOfDay?: number;
  /** Minutes east of UTC, where the text says. */
  zone?: number;
}

/** Only abbreviations with one meaning: CST, IST and BST have several. */
// prettier-ignore
const ZONE_HOURS: Record<string, number> = {
  Z: 0, UTC: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3, MSK: 3, HKT: 8, JST: 9,
  KST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, EST: -5, EDT: -4, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7,
};
/** In English, German, French and Spanish. */
const MONTHS = [
  'jan(?:uary?|v|vier)?|ene',
  'feb(?:ruary?)?|f[ée]vr?(?:ier)?',
  'mar(?:ch|s)?|mär(?:z)?|mrz',
  'apr(?:il)?|avr(?:il)?|abr',
  'may|mai',
  'jun[ei]?|juin',
  'jul[yi]?|juil(?:let)?',
  'aug(?:ust)?|août|ago',
  'sept?(?:ember|embre)?',
  'o[ck]t(?:ober|obre)?',
  'nov(?:ember|embre)?',
  'd[eé][cz](?:ember|embre)?|dic',
];
const MONTH_PATTERNS = MONTHS.map((names) => new RegExp(`^(?:${names})$`, 'i'));
const MONTH = `(${MONTHS.join('|')})\\.?`;
const YEAR = String.raw`(\d{4}|\d\d)(?!\d|:\d\d(?::\d\d)?(?![\d:]))`;

const DATE = new RegExp(
  String.raw`(?<![\w./-])(?:` +
    String.raw`(\d{4})(?:[-/.]|[年년] ?)(\d\d?)(?:[-/.]|[月월] ?)(\d\d?)[日일]?(?!\d)` +
    String.raw`|(\d\d?)([-/.]) ?(\d\d?)\5 ?(\d{4}|\d\d)(?![\w/+-]|\.\d)` +
    String.raw`|(\d\d?)\.?[ /-]${MONTH}(?![a-z])(?:,?[ /-]${YEAR})?` +
    String.raw`|${MONTH} {1,2}(\d\d?)(?:st|nd|rd|th)?(?![\d:])(?:,? (\d{4})(?!\d))?)`,
  'gi',
);
const HALF_BEFORE = '(?:(午前|午後|上午|下午|오전|오후) ?)?';
const HALF_AFTER = String.raw`(?:\s?([AaPp])\.?\s?[Mm]\b\.?)?`;
const ZONE = String.raw`(?: ?(?:UTC|GMT)?([+-](?:[01]\d):?[0-5]\d)(?![\d.,])|([+-][01]\d)(?![\d.,:])|(Z| [A-Z]{3,4})\b)?`;
const clock = (marks: string, seconds: string): string =>
  String.raw`${HALF_BEFORE}(\d\d?)(?:[${marks}]|[時时시] ?)([0-5]\d)` +
  // After a comma, other lengths are more likely the next value on the line than a fraction.
  String.raw`(?:(?:[${marks}]|[分분] ?)([0-5]\d|60)(?:\.(\d+)|,((?:\d{3}){1,3}(?![\d,.])|\d+$))?[秒초]?)${seconds}` +
  String.raw`(?![\d:])${HALF_AFTER}${ZONE}`;
const TIME_AFTER_DATE = new RegExp(`(?:[T_:]|,?\\s{1,3}(?:at |- )?)${clock(':.', '?')}`, 'y');
const TIME_ALONE = new RegExp(String.raw`(?<![\w:.])${clock(':', '')}`);
const TIME_AS_CELL = new RegExp(`^${clock(':', '?')}$`);
const YEAR_AFTER_TIME = / (?:[+-]\d\d )?(\d{4})(?![\d.])/y;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ -](\d\d)(\d\d)(\d\d(?:\.\d+)?(?:Z|[+-]\d{4})?)$/;
const MAY_HAVE_STAMP = /\d[:時时시年년]|\d[-/.] ?\d\d?[-/.]|\d[ -][A-Za-zé]{3}|[a-z]\.? {1,2}\d\d?,/;

/** Minutes east of UTC for `UTC`, `CET` or `+05:30`. */
export function zoneMinutes(text: string): number | undefined {
  const match = /^([+-])(\d\d?):?(\d\d)?$/.exec(text);
  if (match) return (match[1] === '-' ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3] ?? 0));
  return Object.hasOwn(ZONE_HOURS, text) ? ZONE_HOURS[text] * 60 : undefined;
}

/** As POSIX reads two digits. */
export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 69 ? 2000 : 1900));

function spelledDate(match: RegExpMatchArray): SpelledDate {
  const [, year, month, day, first, mark, second, third] = match;
  if (year) return { year: Number(year), month: Number(month), day: Number(day) };
  if (first) {
    const unordered = mark === '.' ? undefined : ([Number(first), Number(second), Number(third)] as const);
    return { year: fullYear(Number(third)), month: Number(second), day: Number(first), unordered };
  }
  const [dayText, name, yearText] = match[8] ? match.slice(8, 11) : [match[12], match[11], match[13]];
  return {
    year: yearText ? fullYear(Number(yearText)) : undefined,
    month: MONTH_PATTERNS.findIndex((pattern) => pattern.test(name)) + 1,
    day: Number(dayText),
  };
}

function spelledTime(match: RegExpExecArray): Pick<Stamp, 'timeOfDay' | 'zone' | 'end'> {
  const [text, before, hours, minutes, seconds = '0', point, comma, after, offset, shortOffset, name] = match;
  const half = before ?? after;
  const hour = half ? (Number(hours) % 12) + (/[Pp後下후]/.test(half) ? 12 : 0) : Number(hours);
  const fraction = Number((point ?? comma ?? '').slice(0, 9).padEnd(9, '0'));
  const zone = zoneMinutes(offset ?? shortOffset ?? name?.trim() ?? '');
  // An unknown word in capitals is more likely a heading, such as CPU, than a zone.
  const notZone = name && zone === undefined && !/[SD]T$/.test(name) ? name.length : 0;
  return {
    timeOfDay: ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1e9 + fraction,
    zone,
    end: match.index + text.length - notZone,
  };
}

function datedStamp(text: string, match: RegExpExecArray): Stamp | undefined {
  const date = spelledDate(match);
  const stamp: Stamp = { start: match.index, end: match.index + match[0].length, date };
  TIME_AFTER_DATE.lastIndex = stamp.end;
  const time = TIME_AFTER_DATE.exec(text);
  // Without seconds, 12.30 after a date is a value.
  if (!time || (time[4] === undefined && !time[0].includes(':', 1))) {
    const likeVersion = match[5] === '.' && match[7].length < 4 && match[0].length < 8;
    return date.year === undefined || likeVersion ? undefined : stamp;
  }
  Object.assign(stamp, spelledTime(time));
  YEAR_AFTER_TIME.lastIndex = stamp.end;
  const year = date.year === undefined && YEAR_AFTER_TIME.exec(text);
  if (year && /^(19[7-9]|20\d)/.test(year[1])) {
    date.year = Number(year[1]);
    stamp.end += year[0].length;
  }
  return stamp;
}

/** The first date or time in a line. */
export function findStamp(text: string): Stamp | undefined {
  if (!MAY_HAVE_STAMP.test(text)) return undefined;
  let dated: Stamp | undefined;
  DATE.lastIndex = 0;
  for (let match; !dated && (match = DATE.exec(text));) dated = datedStamp(text, match);
  if (dated?.timeOfDay !== undefined && dated.start === 0) return dated;
  const time = TIME_ALONE.exec(text);
  if (!time || (dated?.timeOfDay !== undefined && dated.start <= time.index)) return dated;
  return { start: time.index, date: dated && dated.start < time.index ? dated.date : undefined, ...spelledTime(time) };
}

/** A text that is a date or a time and nothing else, but for a day of the week before it. */
export function wholeStamp(cell: string): Stamp | undefined {
  const text = cell.replace(COMPACT, '$1-$2-$3T$4:$5:$6');
  const time = TIME_AS_CELL.exec(text);
  if (time) return { start: 0, ...spelledTime(time) };
  const stamp = findStamp(text);
  return stamp?.end === text.length && /^(\p{L}{2,10}\.?,? )?$/u.test(text.slice(0, stamp.start)) ? stamp : undefined;
}
