const ADDRESS = /^(?:0x([0-9a-f]{1,16})|([0-9a-f]{8}|[0-9a-f]{16}))$/i;
const OFFSET = /(?:\+0x[0-9a-f]{1,16})?(?:\/0x[0-9a-f]{1,16})?(?: \[[\w-]{1,64}\])?(?: <[0-9a-f]{1,16}>)?$/;
const LONGEST_SYMBOL = 4096;
const MOST_CACHED = 1 << 14;

const cache = new Map<string, string>();

/** What `%p` printed, as plugins see it from any format: `0x` and hex digits, or a symbol without its offset. */
export function pointerText(printed: string): string {
  if (printed.length > LONGEST_SYMBOL) return printed;
  let text = cache.get(printed);
  if (text === undefined) {
    const address = ADDRESS.exec(printed);
    if (address) text = `0x${BigInt(`0x${address[1] ?? address[2]}`).toString(16)}`;
    else text = printed === '(nil)' || printed === '(null)' ? '0x0' : printed.replace(OFFSET, '');
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(printed, text);
  }
  return text;
}

/** The exact value of a field's text: an integer or an address as a bigint, and anything else as its bytes. */
export function exactValue(text: string): bigint | Uint8Array {
  return /^(?:[-+]?\d{1,40}|0x[0-9a-f]{1,40})$/i.test(text) ? BigInt(text) : Buffer.from(text);
}
