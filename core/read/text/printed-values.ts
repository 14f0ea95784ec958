// The kernel prints some integers in ways that `name=value` alone does not give away: in hex without 0x, or as names.
// Only names whose numbers are the same in every kernel are turned back.
import type { FieldFinder, NamedField, NamedFields } from './named-fields';
import { pointerText } from './pointer-text';
import { isPointerArgument } from './syscall-pointers';

type Reading = (field: NamedField, all: NamedFields) => NamedField | undefined;

const integer = (value: bigint | number): NamedField => ({ value: Number(value), exact: String(value) });
const isAddress = ({ exact }: NamedField): boolean => /^0x[0-9a-f]+$/.test(exact);

const hex: Reading = ({ printed = '' }) => {
  // A queueing discipline's handle is printed as its two halves.
  const [, high = '0', low] = /^(?:([0-9a-f]{1,4}):)?([0-9a-f]{1,16})$/i.exec(printed) ?? [];
  return low === undefined ? undefined : integer((BigInt(`0x${high}`) << 16n) + BigInt(`0x${low}`));
};
/** An integer that is too large to be told from a pointer. */
const wide: Reading = (field) => (isAddress(field) ? integer(BigInt(field.exact)) : undefined);
const pointer: Reading = (field) =>
  isAddress(field) ? { value: pointerText(field.exact), exact: field.exact } : undefined;
const bytes: Reading = ({ exact }) => (/^-?\d+B$/.test(exact) ? integer(BigInt(exact.slice(0, -1))) : undefined);

/** Names, of which several may be joined by `separator`. */
function names(numbers: Record<string, number>, separator = '|'): Reading {
  const known = new Map(Object.entries(numbers));
  return ({ exact }) => {
    const parts = exact.split(separator).filter((part) => part.trim() !== '');
    return parts.every((part) => known.has(part))
      ? integer(parts.reduce((sum, part) => sum + known.get(part)!, 0))
      : undefined;
  };
}
const counted = (prefix: string, list: string, number: (index: number) => number): Record<string, number> =>
  Object.fromEntries(list.split(' ').map((name, index) => [prefix + name, number(index)]));
const bits = (list: string, first = 0): Record<string, number> => counted('', list, (index) => 2 ** (first + index));

const truth = names({ false: 0, true: 1 });
const TCP_STATES =
  'ESTABLISHED SYN_SENT SYN_RECV FIN_WAIT1 FIN_WAIT2 TIME_WAIT CLOSE CLOSE_WAIT LAST_ACK LISTEN CLOSING NEW_SYN_RECV';
const tcpState = names({ UNKNOWN: 0, ...counted('TCP_', TCP_STATES, (index) => index + 1) });
const timerBits = names(bits('M D P I', 18));
/** A timer's flags also hold its CPU and its place in the wheel. */
const timerFlags: Reading = (field, all) => {
  const [flags, cpu, index] = [timerBits(field, all), all.get('cpu'), all.get('idx')].map((part) =>
    Number(part?.value),
  );
  return Number.isSafeInteger(flags + cpu + index) ? integer(flags + cpu + index * 2 ** 22) : undefined;
};

/** A pattern for events, the names of fields, and how they are printed. */
const READINGS: [RegExp, string, Reading][] = [
  [/^tmigr_/, 'active migrator childmask groupmask child_active group_active', hex],
  [/^task_newtask$/, 'clone_flags', hex],
  [/^signal_deliver$/, 'sa_handler sa_flags', hex],
  [/^tcp_/, 'sock_cookie', hex],
  [/^regmap_/, 'reg val', hex],
  [/^qdisc_/, 'parent handle', hex],
  [/^(?:dma_(?:map|unmap|alloc|free|sync)|swiotlb_bounced)/, 'dma_addr phys_addr dma_mask dev_addr', hex],
  [/^(?:set|remove)_migration_p|^mm_collapse_huge_page_file$/, 'addr pte pmd', hex],
  [/^sched_skip_vma_numa$/, 'numa_scan_offset vm_start vm_end', hex],
  [/vmap_area/, 'va_start vstart vend start end', wide],
  [/^(?:vm_unmapped_area|rseq_ip_fixup|map|unmap|io_page_fault)$/, 'addr regs_ip start_ip abort_ip iova paddr', wide],
  [/^ma_/, 'min max index last', wide],
  [/^ma_/, 'node val', pointer],
  [/^page_fault_/, 'address ip', pointer],
  [/^rss_stat$/, 'size', bytes],
  [/^(?:mmap_lock_|kmem_cache_alloc$|amd_pstate_perf$)/, 'write success accounted changed fast_switch', truth],
  [/^contention_begin$/, 'flags', names(bits('SPIN READ WRITE RT PERCPU MUTEX'))],
  [/^hrtimer_/, 'mode', names({ ABS: 0, ...bits('REL PINNED SOFT HARD') })],
  [/^hrtimer_/, 'clockid', names({ CLOCK_REALTIME: 0, CLOCK_MONOTONIC: 1, CLOCK_BOOTTIME: 7, CLOCK_TAI: 11 })],
  [/^timer_start$/, 'flags', timerFlags],
  [
    /^tick_stop$/,
    'dependency',
    names({ NONE: 0, ...bits('POSIX_TIMER PERF_EVENTS SCHED CLOCK_UNSTABLE RCU RCU_EXP') }),
  ],
  [/^mm_lru_insertion$/, 'flags', names({ M: 1, a: 2, f: 0, s: 8, b: 16, d: 32, B: 64 }, '')],
  [/^(?:inet|tcp|udp)_/, 'family', names({ AF_INET: 2, AF_INET6: 10 })],
  [/^inet_/, 'protocol', names({ IPPROTO_TCP: 6, IPPROTO_DCCP: 33, IPPROTO_SCTP: 132, IPPROTO_MPTCP: 262 })],
  [/^(?:inet|tcp)_/, 'state oldstate newstate', tcpState],
];

function readingOf(event: string): ((field: string) => Reading | undefined) | undefined {
  if (event.startsWith('sys_enter_'))
    return (field) => (isPointerArgument(event.slice('sys_enter_'.length), field) ? pointer : wide);
  const own = READINGS.filter(([events]) => events.test(event));
  const readings = new Map(own.flatMap(([, fields, reading]) => fields.split(' ').map((field) => [field, reading])));
  return readings.size > 0 ? (field) => readings.get(field) : undefined;
}

/** Makes a finder give the values that the event has in trace.dat. */
export function withBinaryValues(event: string, find: FieldFinder): FieldFinder {
  const reading = readingOf(event);
  if (!reading) return find;
  return (text, expected) => {
    const fields = find(text, expected);
    for (const [name, field] of fields) fields.set(name, reading(name)?.(field, fields) ?? field);
    return fields;
  };
}
