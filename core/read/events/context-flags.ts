import type { EventContext } from 'wakeline/plugin';

/** `common_flags | common_preempt_count << 8`, with the meanings that the bits have since Linux 6.13. */
export type PackedContext = number;

export const Flag = {
  IrqsOff: 0x01,
  LazyResched: 0x02,
  NeedResched: 0x04,
  HardIrq: 0x08,
  Softirq: 0x10,
  PreemptResched: 0x20,
  Nmi: 0x40,
  SoftirqsOff: 0x80,
  /** Not the kernel's. Before Linux 4.10, `Softirq` was also set for a task that had only turned softirqs off. */
  SoftirqUnsure: 0x10000,
} as const;

export const IN_INTERRUPT: number = Flag.HardIrq | Flag.Softirq | Flag.Nmi;

/** The kernel keeps four bits of each count. */
export function packContext(flags: number, preemptDepth: number, migrateDepth: number): PackedContext {
  return flags | (Math.min(preemptDepth, 15) << 8) | (Math.min(migrateDepth, 15) << 12);
}

/** The innermost of the contexts that the flags name. */
export function levelOf(context: PackedContext): EventContext['level'] {
  if (context & Flag.Nmi) return 'nmi';
  if (context & Flag.HardIrq) return 'hardirq';
  return context & Flag.Softirq ? 'softirq' : 'task';
}

const unpacked = new Map<PackedContext, EventContext>();

/** Equal contexts give one frozen object, so that reading one allocates nothing. */
export function unpackContext(packed: PackedContext | undefined): EventContext | undefined {
  if (packed === undefined) return undefined;
  let context = unpacked.get(packed);
  if (context === undefined) {
    context = Object.freeze({
      level: levelOf(packed),
      irqs_off: (packed & Flag.IrqsOff) !== 0,
      preempt_depth: (packed >> 8) & 15,
      need_resched: (packed & (Flag.NeedResched | Flag.LazyResched)) !== 0,
    });
    unpacked.set(packed, context);
  }
  return context;
}
