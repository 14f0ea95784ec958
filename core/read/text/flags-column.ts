// The flags column of ftrace's text, as Documentation/trace/ftrace.rst describes it:
//
//     d.h1       interrupts off, need-resched, hard IRQ or softirq, preempt depth
//     d.h1.      since Linux 5.15, with migrate-disable
//     dNLh1a.    PREEMPT_RT's patches: lazy need-resched is the third, and a lazy depth comes before migrate-disable
import { Flag, packContext, type PackedContext } from '../events/context-flags';

const { IrqsOff, SoftirqsOff, NeedResched, PreemptResched, LazyResched, HardIrq, Softirq, Nmi } = Flag;
const DOT = 46;
const BAR = 124;

/** By character: its value, or -1 if it cannot stand in the column. */
function column(values: Record<string, number>): Int16Array {
  const table = new Int16Array(256).fill(-1);
  for (const [letter, value] of Object.entries({ '.': 0, ...values })) table[letter.charCodeAt(0)] = value;
  return table;
}

const MASKED = column({ d: IrqsOff, D: IrqsOff | SoftirqsOff, b: SoftirqsOff, X: 0 });
const RESCHED = column({
  n: NeedResched,
  p: PreemptResched,
  l: LazyResched,
  N: NeedResched | PreemptResched,
  L: LazyResched | PreemptResched,
  b: NeedResched | LazyResched,
  B: NeedResched | LazyResched | PreemptResched,
});
const LAZY = column({ L: LazyResched });
const LEVEL = column({ s: Softirq, h: HardIrq, H: HardIrq | Softirq, z: Nmi, Z: Nmi | HardIrq });
const DEPTH = column(Object.fromEntries([...'0123456789abcdef'].map((digit, value) => [digit, value])));

/** Undefined if what begins at `start` is no flags column of a known layout. */
export function readFlagsColumn(bytes: Uint8Array, start: number): PackedContext | undefined {
  let end = start;
  while (bytes[end] > 32 && bytes[end] !== BAR) end++;
  const length = end - start;
  if (length < 4) return undefined;
  const third = bytes[start + 2];
  const hasLazy = LAZY[third] > 0 || (third === DOT && (length >= 7 || LEVEL[bytes[start + 3]] > 0));
  const level = start + (hasLazy ? 3 : 2);
  const flags = MASKED[bytes[start]] | RESCHED[bytes[start + 1]] | (hasLazy ? LAZY[third] : 0) | LEVEL[bytes[level]];
  const depth = DEPTH[bytes[level + 1]];
  if (flags < 0 || depth < 0) return undefined;
  const migrateAt = level + (hasLazy ? 3 : 2);
  const migrateDepth = migrateAt < end ? Math.max(0, DEPTH[bytes[migrateAt]]) : 0;
  const unsure = length === 4 && (flags & Softirq) !== 0;
  return packContext(unsure ? flags | Flag.SoftirqUnsure : flags, depth, migrateDepth);
}

/** In today's layout. */
export function writeFlagsColumn(context: PackedContext): string {
  const letter = (table: Int16Array, value: number): string => String.fromCharCode(table.indexOf(value));
  const level = context & (context & Nmi ? Nmi | HardIrq : HardIrq | Softirq);
  return (
    letter(MASKED, context & (IrqsOff | SoftirqsOff)) +
    letter(RESCHED, context & (NeedResched | PreemptResched | LazyResched)) +
    letter(LEVEL, level) +
    letter(DEPTH, (context >> 8) & 15) +
    letter(DEPTH, (context >> 12) & 15)
  );
}
