// With the options latency-format and verbose, the kernel prints other columns, which hold all that the usual ones do:
//
//     comm pid cpu flags preempt-count index [time in hex] 1.234ms (+0.005ms): body
import type { Repair } from './characters';

const COLUMNS =
  /^(.{1,40}?) +(\d{1,9}) +(\d{1,5}) (\d{1,3}) ([0-9a-f]{8}) [0-9a-f]{8,16} \[([0-9a-f]{8,16})\] \d+(\.\d{3}ms)? \(\+-?[-\d.]+(?:ms)?\): /;

/** By the bits of `common_flags`. */
function flagsColumn(flags: number, depth: number): string {
  const has = (bit: number): number => Number((flags & bit) !== 0);
  const level = has(0x40) ? 'zZ'[has(0x08)] : '.hsH'[has(0x08) + 2 * has(0x10)];
  return `${'.dbD'[has(0x01) + 2 * has(0x80)]}${'.npN'[has(0x04) + 2 * has(0x20)]}${level}${depth ? depth.toString(16) : '.'}.`;
}

function usualColumns(_: string, ...[comm, pid, cpu, flags, count, hex, milliseconds]: string[]): string {
  const digits = BigInt(`0x${hex}`).toString();
  const time = milliseconds ? `${digits.slice(0, -6) || 0}.${digits.slice(-6).padStart(6, '0')}` : digits;
  return `${comm.trimStart().padStart(16)}-${pid} [${cpu.padStart(3, '0')}] ${flagsColumn(Number(flags), parseInt(count, 16) & 15)} ${time}: `;
}

export const isVerbose = (line: string): boolean => line.includes(' (+') && COLUMNS.test(line);

export const VERBOSE: Repair = { cause: 'the verbose option', apply: (line) => line.replace(COLUMNS, usualColumns) };
