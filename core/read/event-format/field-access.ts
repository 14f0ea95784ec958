// Reads fields where their descriptions say that they are. Nothing is read from outside the event.
import { type Payload, readUnsigned, TWO_32 } from '../../base/binary/payload';
import { NAME_BYTES, type StringTable } from '../events/string-table';
import type { FieldDescription } from './format-description';

/** Up to this many addresses of one field are remembered. */
const ADDRESS_SLOTS = 1 << 10;

export function fieldInteger({ offset, size, signed }: FieldDescription, payload: Payload): bigint | undefined {
  if (offset + size > payload.size) return undefined;
  const value = readUnsigned(payload.view, payload.start + offset, size, payload.littleEndian);
  return signed ? BigInt.asIntN(size * 8, value) : value;
}

/** A dynamic field's offset in the low 16 bits, and its length above them. */
function location({ offset, size }: FieldDescription, payload: Payload): number {
  if (offset + size > payload.size) return 0;
  const at = payload.start + offset;
  // The first dynamic fields had no length.
  if (size === 2) return payload.view.getUint16(at, payload.littleEndian) | 0xffff0000;
  return payload.view.getInt32(at, payload.littleEndian);
}

const locationBase = (field: FieldDescription): number => (field.layout === 'rel_loc' ? field.offset + field.size : 0);
const isDynamic = ({ layout }: FieldDescription): boolean => layout === 'data_loc' || layout === 'rel_loc';

/** The bytes of a field, without a copy. */
export function fieldBytes(field: FieldDescription, payload: Payload): Buffer {
  if (!isDynamic(field)) return payload.slice(field.offset, field.size || payload.size);
  const word = location(field, payload);
  return payload.slice(locationBase(field) + (word & 0xffff), word >>> 16);
}

export function textReader(field: FieldDescription, payload: Payload, strings: StringTable): () => string {
  const { offset, size } = field;
  if (!isDynamic(field)) {
    const end = size === 0 ? 2 ** 30 - 1 : offset + size;
    const read = (): string =>
      strings.decode(payload.bytes, payload.start + offset, payload.start + Math.min(end, payload.size));
    if (size !== NAME_BYTES) return read;
    return () =>
      end > payload.size ? read() : strings.decodeName(payload.bytes, payload.view, payload.start + offset);
  }
  const base = locationBase(field);
  return () => {
    const word = location(field, payload);
    const start = Math.min(base + (word & 0xffff), payload.size);
    const end = Math.min(start + (word >>> 16), payload.size);
    return strings.decode(payload.bytes, payload.start + start, payload.start + end);
  };
}

/** One closure for each size and sign, so that each is a single load once it is inlined. */
export function numberReader({ offset, size, signed }: FieldDescription, payload: Payload): () => number | undefined {
  const end = offset + size;
  const little = payload.littleEndian;
  if (size === 4) {
    if (signed) return () => (end > payload.size ? undefined : payload.view.getInt32(payload.start + offset, little));
    return () => (end > payload.size ? undefined : payload.view.getUint32(payload.start + offset, little));
  }
  if (size === 2) {
    if (signed) return () => (end > payload.size ? undefined : payload.view.getInt16(payload.start + offset, little));
    return () => (end > payload.size ? undefined : payload.view.getUint16(payload.start + offset, little));
  }
  if (size === 1) {
    if (signed) return () => (end > payload.size ? undefined : payload.view.getInt8(payload.start + offset));
    return () => (end > payload.size ? undefined : payload.view.getUint8(payload.start + offset));
  }
  const [lowAt, highAt] = little ? [offset, offset + 4] : [offset + 4, offset];
  return () => {
    if (end > payload.size) return undefined;
    const { view, start } = payload;
    const high = view.getInt32(start + highAt, little);
    const low = view.getUint32(start + lowAt, little);
    return high === 0 ? low : (signed ? high : high >>> 0) * TWO_32 + low;
  };
}

/** Reads what `derive` makes of an integer field, and remembers it for the values that come again, as addresses do. */
export function cachedReader<T>(
  field: FieldDescription,
  payload: Payload,
  derive: (unsigned: bigint) => T,
): () => T | undefined {
  const { offset, size } = field;
  const little = payload.littleEndian;
  const [lowAt, highAt] = size < 8 || little ? [offset, offset + 4] : [offset + 4, offset];
  let keys = new Int32Array(0);
  let values: (T | undefined)[] = [];
  return () => {
    if (offset + size > payload.size) return undefined;
    const { view, start } = payload;
    const at = start + lowAt;
    const low = size >= 4 ? view.getInt32(at, little) : size === 2 ? view.getUint16(at, little) : view.getUint8(at);
    const high = size === 8 ? view.getInt32(start + highAt, little) : 0;
    const slot = Math.imul(low ^ high, 0x9e3779b1) >>> 22;
    if (values.length === 0) {
      keys = new Int32Array(ADDRESS_SLOTS * 2);
      values = new Array<T | undefined>(ADDRESS_SLOTS);
    }
    const known = values[slot];
    if (known !== undefined && keys[2 * slot] === low && keys[2 * slot + 1] === high) return known;
    const value = derive(readUnsigned(view, start + offset, size, little));
    keys[2 * slot] = low;
    keys[2 * slot + 1] = high;
    return (values[slot] = value);
  };
}
