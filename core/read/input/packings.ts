import type { Packing } from './unpack-job';

/** The outermost layer of a file: from byte `start` on, it is packed in one way, or is an archive, or is plain. */
export interface Layer {
  packing: Packing | 'zip' | 'tar' | 'plain';
  start: number;
}

/* eslint-disable no-control-regex -- these are the formats' magic numbers */
const MAGIC: [RegExp, Layer['packing']][] = [
  [/^\x1f\x8b\x08/, 'gzip'],
  [/^\xfd7zXZ\0/, 'xz'],
  [/^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, 'bzip2'],
  [/^(?:\x04\x22\x4d|\x02\x21\x4c)\x18/, 'lz4'],
  // pzstd begins with a skippable frame.
  [/^(?:\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/, 'zstd'],
  [/^PK(?:\x03\x04|\x05\x06)/, 'zip'],
  [/^\x78[\x01\x9c\xda]/, 'zlib'],
  [/^.{257}ustar(?:\x0000| {2}\0)/s, 'tar'],
  [/^\xff\xfe|^(?:[\t\n\r -~]\0){16}/, 'UTF-16LE'],
  [/^\xfe\xff|^(?:\0[\t\n\r -~]){16}/, 'UTF-16BE'],
];
const ATRACE_COMPRESSED = /^[\t\n\r -~]{0,1000}?TRACE:(\r{0,2})\n(?=\x78[\x01\x5e\x9c\xda])/;
const BINARY = /[\0-\x08]/;
/* eslint-enable no-control-regex */
const ATRACE_PACKINGS = ['zlib', 'zlib with CR', 'zlib with CR CR'] as const;

/** The format has no magic number: only properties, a dictionary's size, a length, and a zero that begins the data. */
function isLzma(head: Buffer): boolean {
  if (head.length < 18 || head[0] >= 9 * 5 * 5 || head[13] !== 0) return false;
  const dictionary = head.readUInt32LE(1);
  const length = head.readBigInt64LE(5);
  const round = dictionary >= 4096 && dictionary <= 2 ** 30 + 2 ** 29 && /^11?0*$/.test(dictionary.toString(2));
  return round && (length === -1n || (length > 0n && length < 2n ** 40n));
}

/** Tells by the first bytes what must be taken off before a reader can see the content, if anything. */
export function outerLayer(head: Buffer): Layer | undefined {
  const text = head.toString('latin1', 0, 4096);
  const packing = MAGIC.find(([magic]) => magic.test(text))?.[1];
  if (packing) return { packing, start: 0 };
  if (text.startsWith('\xef\xbb\xbf')) return { packing: 'plain', start: 3 };
  if (isLzma(head)) return { packing: 'lzma', start: 0 };
  const atrace = ATRACE_COMPRESSED.exec(text);
  if (atrace) return { packing: ATRACE_PACKINGS[atrace[1].length], start: atrace[0].length };
  if (BINARY.test(text)) return undefined;
  if (/^\s*<(?:!doctype html|html|head|script|!-- BEGIN TRACE)/i.test(text)) return { packing: 'HTML', start: 0 };
  if (/^.*\\n\\\r?\n/.test(text)) return { packing: 'escaped', start: 0 };
  const returnsOnly = text.split('\r', 4).length === 4 && !head.includes(10);
  return returnsOnly ? { packing: 'CR', start: 0 } : undefined;
}
