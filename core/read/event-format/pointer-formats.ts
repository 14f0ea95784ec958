// The `%p` family, as the kernel's Documentation/core-api/printk-formats.rst describes it.
import { readUnsigned, readWords, viewOf } from '../../base/binary/payload';
import type { Settled } from './conversion';
import type { Machine } from './machine';

const [AF_INET, AF_INET6] = [2, 10];

export const printsSymbol = (extension: string): boolean => /^[sSfFB]/.test(extension) && !extension.startsWith('fw');

/** Formats an address, or the bytes that it points to where they are in the event. */
export function formatPointer(conversion: Settled, value: bigint | Uint8Array, machine: Machine): string {
  const { extension } = conversion;
  if (typeof value !== 'bigint') return formatPointee(conversion, value, machine) ?? hexBytes(value, ' ');
  if (printsSymbol(extension)) {
    const symbol = machine.symbols.find(value);
    if (!symbol) return `0x${value.toString(16)}`;
    return /^[sf]/.test(extension) ? symbol.name : `${symbol.name}+0x${symbol.offset.toString(16)}`;
  }
  const signed = BigInt.asIntN(machine.longSize * 8, value);
  if (extension === 'e' && signed < 0n && signed >= -4095n) return String(signed);
  // The kernel hashes a plain pointer with a key that no trace holds, so this is trace-cmd's form.
  return value === 0n ? '(nil)' : `0x${value.toString(16)}`;
}

function formatPointee({ extension, width }: Settled, bytes: Uint8Array, machine: Machine): string | undefined {
  const [kind, variant] = extension;
  const rest = extension.slice(2);
  switch (kind) {
    case 'M':
    case 'm': {
      const mac = Array.from(bytes.subarray(0, 6));
      return hexBytes(variant === 'R' ? mac.reverse() : mac, kind === 'm' ? '' : variant === 'F' ? '-' : ':');
    }
    case 'I':
    case 'i':
      if (variant === '4') return ipv4(bytes, kind, rest, machine);
      return variant === '6' ? ipv6(bytes, kind, rest) : socketAddress(bytes, kind, rest, machine);
    case 'U':
      return uuid(bytes, variant);
    case 'h':
      return hexBytes(bytes.subarray(0, Math.min(width ?? 1, 64)), { C: ':', D: '-', N: '' }[variant] ?? ' ');
    case 'b':
      return (variant === 'l' ? bitList : hexMask)(bytes, width ?? Infinity, machine);
    case 'a': {
      const size = bytes.length >= 8 ? 8 : 4;
      if (bytes.length < size) return undefined;
      return `0x${readUnsigned(viewOf(bytes), 0, size, machine.littleEndian)
        .toString(16)
        .padStart(size * 2, '0')}`;
    }
    default:
      return undefined;
  }
}

export function hexBytes(bytes: Iterable<number>, separator: string): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(separator);
}

function ipv4(bytes: Uint8Array, kind: string, options: string, machine: Machine): string {
  const parts = Array.from(bytes.subarray(0, 4), (byte) => String(byte).padStart(kind === 'i' ? 3 : 0, '0'));
  const reversed = options.includes('l') || (options.includes('h') && machine.littleEndian);
  return (reversed ? parts.reverse() : parts).join('.');
}

function ipv6(bytes: Uint8Array, kind: string, options: string): string | undefined {
  if (bytes.length < 16) return undefined;
  const groups = readWords(bytes.subarray(0, 16), 2, false).map((group) => group.toString(16));
  if (kind === 'i' || !options.includes('c')) {
    return groups.map((group) => group.padStart(4, '0')).join(kind === 'i' ? '' : ':');
  }
  const mapped = groups.slice(0, 6).join(':') === '0:0:0:0:0:ffff';
  const isatap = (bytes[8] | 2) === 2 && bytes[9] === 0 && groups[5] === '5efe';
  if (mapped || isatap) groups.splice(6, 2, bytes.subarray(12, 16).join('.'));

  // The first of the longest runs of two or more zeros is left out.
  let [start, length] = [0, 0];
  for (let i = 0, run = 0; i < groups.length; i++) {
    run = groups[i] === '0' ? run + 1 : 0;
    if (run > length) [start, length] = [i + 1 - run, run];
  }
  return length < 2
    ? groups.join(':')
    : `${groups.slice(0, start).join(':')}::${groups.slice(start + length).join(':')}`;
}

function socketAddress(bytes: Uint8Array, kind: string, options: string, machine: Machine): string | undefined {
  if (bytes.length < 8) return undefined;
  const view = viewOf(bytes);
  const family = view.getUint16(0, machine.littleEndian);
  let suffix = options.includes('p') ? `:${view.getUint16(2)}` : '';
  if (family === AF_INET) return ipv4(bytes.subarray(4), kind, options, machine) + suffix;
  if (family !== AF_INET6 || bytes.length < 24) return '(einval)';
  if (options.includes('f')) suffix += `/${view.getUint32(4) & 0x0fffffff}`;
  if (options.includes('s') && bytes.length >= 28) suffix += `%${view.getUint32(24, machine.littleEndian)}`;
  const address = ipv6(bytes.subarray(8), kind, options);
  return suffix ? `[${address}]${suffix}` : address;
}

function uuid(bytes: Uint8Array, variant = 'b'): string {
  const parts = [0, 4, 6, 8, 10].map((start, i, starts) => {
    const part = Array.from(bytes.subarray(start, starts[i + 1] ?? 16));
    return hexBytes(i < 3 && variant.toLowerCase() === 'l' ? part.reverse() : part, '');
  });
  return variant === 'B' || variant === 'L' ? parts.join('-').toUpperCase() : parts.join('-');
}

/** The bytes of an array of longs, the least significant first. */
function maskBytes(bytes: Uint8Array, { littleEndian, longSize }: Machine): number[] {
  return Array.from(bytes, (byte, i) => (littleEndian ? byte : (bytes[i ^ (longSize - 1)] ?? 0)));
}

/** A bitmap in hex, with a comma after each 32 bits. */
export function hexMask(bytes: Uint8Array, bits: number, machine: Machine): string {
  const count = Math.min(bits, bytes.length * 8);
  const ordered = maskBytes(bytes, machine);
  let text = '';
  for (let bit = 0; bit < count; bit += 4) {
    const digit = (ordered[bit >> 3] >> (bit & 4)) & ((1 << Math.min(4, count - bit)) - 1);
    text = digit.toString(16) + (bit > 0 && bit % 32 === 0 ? ',' : '') + text;
  }
  return text;
}

/** A bitmap as ranges, such as `0-3,8`. */
function bitList(bytes: Uint8Array, bits: number, machine: Machine): string {
  const count = Math.min(bits, bytes.length * 8);
  const ordered = maskBytes(bytes, machine);
  const isSet = (bit: number): boolean => bit < count && (ordered[bit >> 3] & (1 << (bit & 7))) !== 0;
  const ranges: string[] = [];
  for (let bit = 0; bit < count; bit++) {
    if (!isSet(bit)) continue;
    const first = bit;
    while (isSet(bit + 1)) bit++;
    ranges.push(bit > first ? `${first}-${bit}` : String(first));
  }
  return ranges.join(',');
}
