// Structured-clone data as the bytes of one WebSocket message: the length of a JSON text, that text, and then the
// bytes of the typed arrays as they lie in memory. In the JSON, every value that is an array starts with a tag.

const VIEWS = {
  Uint8ClampedArray,
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};
const LENGTH_BYTES = 4;

const mapValues = (object: object, map: (value: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));

export function encodeMessage(message: unknown): Uint8Array<ArrayBuffer> {
  const blocks: Uint8Array[] = [];
  let size = 0;
  const block = (tag: string, bytes: Uint8Array): unknown => {
    blocks.push(bytes);
    return [tag, size, (size += bytes.length)];
  };
  const pack = (value: unknown): unknown => {
    if (value === undefined) return ['undefined'];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (typeof value === 'number' && !Number.isFinite(value)) return ['number', String(value)];
    if (Object.is(value, -0)) return ['number', '-0'];
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return ['array', Array.from(value, pack)];
    if (value instanceof Map) return ['map', pack([...value])];
    if (value instanceof Set) return ['set', pack([...value])];
    if (value instanceof Date) return ['date', pack(value.getTime())];
    if (value instanceof Error) return ['error', value.name, value.message];
    if (value instanceof ArrayBuffer) return block('ArrayBuffer', new Uint8Array(value));
    if (!ArrayBuffer.isView(value)) return mapValues(value, pack);
    const tag = (value as Uint8Array)[Symbol.toStringTag];
    return block(tag, new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  };
  const text = new TextEncoder().encode(JSON.stringify(pack(message)));
  const bytes = new Uint8Array(LENGTH_BYTES + text.length + size);
  new DataView(bytes.buffer).setUint32(0, text.length);
  let at = LENGTH_BYTES;
  for (const part of [text, ...blocks]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Throws if the bytes are not a message. */
export function decodeMessage(bytes: Uint8Array): unknown {
  const textEnd = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(0);
  const blocks = bytes.subarray(textEnd);
  const unpack = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!Array.isArray(value)) return mapValues(value, unpack);
    const [tag, first, second] = value;
    if (tag === 'undefined') return undefined;
    if (tag === 'bigint') return BigInt(first);
    if (tag === 'number') return Number(first);
    if (tag === 'array') return first.map(unpack);
    if (tag === 'map') return new Map(unpack(first) as [unknown, unknown][]);
    if (tag === 'set') return new Set(unpack(first) as unknown[]);
    if (tag === 'date') return new Date(unpack(first) as number);
    if (tag === 'error') return Object.assign(new Error(second), { name: first });
    // A copy, as an array of wider elements must start at an aligned address.
    const { buffer } = new Uint8Array(blocks.subarray(first, second));
    if (tag === 'ArrayBuffer') return buffer;
    if (!Object.hasOwn(VIEWS, tag)) throw new Error(`A message holds a value of the unknown kind ${tag}.`);
    return new VIEWS[tag as keyof typeof VIEWS](buffer);
  };
  return unpack(JSON.parse(new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, textEnd))));
}
