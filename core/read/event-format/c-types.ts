export interface IntegerType {
  /** In bytes. */
  readonly size: number;
  readonly signed: boolean;
  readonly boolean?: true;
  /** Of a pointer or an array: what it points to, where that is an integer. */
  readonly element?: IntegerType;
}

/** A print format that cannot be parsed or evaluated. The message is a clause that says why. */
export class PrintFormatError extends Error {
  override readonly name = 'PrintFormatError';
}

export const INT: IntegerType = { size: 4, signed: true };
export const LONG_LONG: IntegerType = { size: 8, signed: true };

const QUALIFIERS = new Set(['const', 'volatile', 'restrict', '__user', '__force', '__iomem', '__rcu']);
const KEYWORDS = new Set('void char short int long signed unsigned struct union enum bool _Bool'.split(' '));

/** The kernel's common typedefs: a negative size is signed, and `long` stands for the size of a long. */
const TYPEDEFS = new Map<string, number | 'long' | '-long'>(
  Object.entries({
    size_t: 'long',
    uintptr_t: 'long',
    ulong: 'long',
    ino_t: 'long',
    pgoff_t: 'long',
    ssize_t: '-long',
    off_t: '-long',
    ptrdiff_t: '-long',
    pid_t: -4,
    clockid_t: -4,
    uint: 4,
    uid_t: 4,
    gid_t: 4,
    dev_t: 4,
    gfp_t: 4,
    fmode_t: 4,
    blk_opf_t: 4,
    umode_t: 2,
    loff_t: -8,
    ktime_t: -8,
    time64_t: -8,
    sector_t: 8,
  } as const),
);

/** Whether a word can only be the start of a type. */
export function isTypeWord(word: string): boolean {
  return KEYWORDS.has(word) || QUALIFIERS.has(word) || word.endsWith('_t') || integerType([word], 8) !== undefined;
}

/** The type that some words and stars name, if it is a pointer or a known integer. */
export function integerType(typeWords: readonly string[], longSize: number): IntegerType | undefined {
  const words = typeWords.filter((word) => !QUALIFIERS.has(word));
  if (words.at(-1) === '*') {
    const element =
      words.at(-2) === '*' ? { size: longSize, signed: false } : integerType(words.slice(0, -1), longSize);
    return { size: longSize, signed: false, element };
  }
  const [first = ''] = words;
  if (first === 'enum') return INT;
  if (first === 'bool' || first === '_Bool') return { size: 1, signed: false, boolean: true };
  if (first === 'struct' || first === 'union' || first === 'void') return undefined;
  if (KEYWORDS.has(first)) {
    const longs = words.filter((word) => word === 'long').length;
    const size = words.includes('char') ? 1 : words.includes('short') ? 2 : longs > 1 ? 8 : longs ? longSize : 4;
    return { size, signed: !words.includes('unsigned') };
  }
  const sized = /^_{0,2}(u|s|le|be|u_?int|int)(8|16|32|64)(?:_t)?$/.exec(first);
  if (sized) return { size: Number(sized[2]) / 8, signed: sized[1] === 's' || sized[1] === 'int' };
  const typedef = TYPEDEFS.get(first);
  if (typeof typedef === 'string') return { size: longSize, signed: typedef === '-long' };
  return typedef === undefined ? undefined : { size: Math.abs(typedef), signed: typedef < 0 };
}

/** The value after conversion to a type. */
export function convert(value: bigint, type: IntegerType): bigint {
  if (type.boolean) return value === 0n ? 0n : 1n;
  return type.signed ? BigInt.asIntN(type.size * 8, value) : BigInt.asUintN(type.size * 8, value);
}

export const promote = (type: IntegerType): IntegerType => (type.size < 4 ? INT : type);

/** C's usual arithmetic conversions. */
export function commonType(left: IntegerType, right: IntegerType): IntegerType {
  const [a, b] = [promote(left), promote(right)];
  if (a.size !== b.size) return a.size > b.size ? a : b;
  return a.signed ? b : a;
}
