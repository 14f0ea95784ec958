export type DecimalMark = '.' | ',';

const PLAIN_INTEGER = /^-?\d+$/;
/** With three decimals it might be thousands. */
const PLAIN_FRACTION = /^-?\d+\.(?:\d\d?|\d{4,})$/;
/** Groups have three digits, or two in India. */
const spelling = (group: string, mark: string): RegExp =>
  new RegExp(
    String.raw`^[-+]?(?:\d+|[1-9]\d{0,2}(?:[${group}'’\s]\d{2,3})*[${group}'’\s]\d{3}|(?=${mark}\d))(?:${mark}\d*)?(?:[eE][-+]?\d{1,3})?$`,
  );
const SPELLINGS = { '.': spelling(',', '\\.'), ',': spelling('.', ',') };

function withPoint(text: string, mark: DecimalMark): string | undefined {
  if (!SPELLINGS[mark].test(text)) return undefined;
  return mark === '.' ? text.replace(/[,'’\s]/g, '') : text.replace(/[.'’\s]/g, '').replace(',', '.');
}

/** Takes off what spreadsheets put around a number: an apostrophe, a per cent sign, or another kind of minus. */
function undress(text: string): string {
  return text
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .trim()
    .replace(/^'|\s?%$/g, '')
    .replace('−', '-')
    .replace(/^\((.*)\)$|^(\d.*)-$/, '-$1$2');
}

/** Spells a number as JavaScript does. `mark` is asked only about a text, such as `1,234`, that reads in two ways. */
export function plainNumber(cell: string, mark: DecimalMark | ((text: string) => DecimalMark)): string | undefined {
  if (PLAIN_INTEGER.test(cell) || (mark !== ',' && PLAIN_FRACTION.test(cell))) return cell;
  const text = undress(cell);
  if (typeof mark === 'string') return withPoint(text, mark);
  const point = withPoint(text, '.');
  const comma = withPoint(text, ',');
  if (point === undefined || comma === undefined || point === comma) return point ?? comma;
  return mark(text) === '.' ? point : comma;
}

/** The decimal marks that some of the first words can only be read with. */
export function provenMarks(words: Iterable<string>): DecimalMark[] {
  const proven = new Set<DecimalMark>();
  let proofs = 0;
  for (const word of words) {
    if (!/\d[.,]\d/.test(word)) continue;
    const marks = (['.', ','] as const).filter((mark) => SPELLINGS[mark].test(undress(word)));
    if (marks.length !== 1) continue;
    proven.add(marks[0]);
    if (++proofs === 1000) break;
  }
  return [...proven];
}

/** A plain number times 10^digits, exactly, and rounded to the nearest whole. */
export function scaledInteger(plain: string, digits: number): bigint {
  const [mantissa, exponent = '0'] = plain.replace(/^[-+]/, '').split(/e/i);
  const [whole, fraction = ''] = mantissa.split('.');
  const shift = digits + Number(exponent) - fraction.length;
  const value = BigInt(whole + fraction);
  const power = 10n ** BigInt(Math.abs(shift));
  const size = shift >= 0 ? value * power : (value + power / 2n) / power;
  return plain[0] === '-' ? -size : size;
}
