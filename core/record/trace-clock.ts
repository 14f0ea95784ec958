import type { Instance } from './tracefs';

/** Seconds with six decimals, as the kernel prints them, in nanoseconds. */
export function kernelTime(text: string): bigint {
  return BigInt(text.replace('.', '')) * 1000n;
}

/** One of the times in the text of a `stats` file. A clock that counts ticks has none. */
export function timeInStats(stats: string, name: 'now ts' | 'oldest event ts'): bigint | undefined {
  const time = new RegExp(`^${name}: *(\\d+\\.\\d{6})$`, 'm').exec(stats);
  return time ? kernelTime(time[1]) : undefined;
}

/** What the instance's clock shows, cut to microseconds. */
export function clockNow(instance: Instance): bigint | undefined {
  return timeInStats(instance.read('per_cpu/cpu0/stats'), 'now ts');
}
