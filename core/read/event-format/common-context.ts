import type { Payload } from '../../base/binary/payload';
import { Flag, packContext, type PackedContext } from '../events/context-flags';
import { commonFields, type TracingData } from './tracing-data';

/** The version as one number, 4.10 being 410. A file that does not name its kernel is taken to be of today. */
function versionOf(release: string | undefined): number {
  const match = /^(\d+)\.(\d+)/.exec(release ?? '');
  return match ? 100 * Number(match[1]) + Number(match[2]) : Infinity;
}

/** PREEMPT_RT's patches kept lazy need-resched in a bit that mainline did not use yet. */
function lazyBits(flags: number, version: number): number {
  // An NMI also counts as a hard IRQ.
  const noNmi = version < 406 || (flags & Flag.HardIrq) === 0;
  return (version < 313 ? Flag.PreemptResched : 0) | (noNmi ? Flag.Nmi : 0) | (version < 517 ? Flag.SoftirqsOff : 0);
}

/** Gives a kernel's `common_flags` today's meanings. */
export function todaysFlags(flags: number, version: number, realTime: boolean): number {
  // This bit used to say that the architecture cannot tell whether interrupts are off.
  let today = version < 606 ? flags & ~Flag.LazyResched : flags;
  const lazy = realTime ? flags & lazyBits(flags, version) : 0;
  if (lazy !== 0) today = (today & ~lazy) | Flag.LazyResched;
  return version < 410 && flags & Flag.Softirq ? today | Flag.SoftirqUnsure : today;
}

/** Makes a function that reads the context of the kernel event in the payload. */
export function contextReader(
  data: TracingData,
  release: string | undefined,
  payload: Payload,
): () => PackedContext | undefined {
  const fields = commonFields(data);
  const find = (name: string): (typeof fields)[number] | undefined => fields.find((field) => field.name === name);
  const [flagsAt, countAt] = [find('common_flags')?.offset ?? 2, find('common_preempt_count')?.offset ?? 3];
  // Only PREEMPT_RT's patches had these fields, and this one only until the count's high half took its place.
  const migrate = find('common_migrate_disable');
  const realTime = migrate !== undefined || find('common_preempt_lazy_count') !== undefined;
  const migrateAt = migrate && migrate.offset + (data.littleEndian ? 0 : migrate.size - 1);
  const version = Math.min(versionOf(release), migrate ? 514 : Infinity);
  const meanings = Int32Array.from({ length: 256 }, (_, flags) => todaysFlags(flags, version, realTime));
  const last = Math.max(flagsAt, countAt, migrateAt ?? 0);

  return () => {
    const { bytes, start, size } = payload;
    if (size <= last) return undefined;
    const flags = meanings[bytes[start + flagsAt]];
    const count = bytes[start + countAt];
    return migrateAt === undefined ? flags | (count << 8) : packContext(flags, count, bytes[start + migrateAt]);
  };
}
