/** The types of records, from perf_event_open(2) and perf's perf.data-file-format.txt. */
export const Kind = {
  Mmap: 1,
  Lost: 2,
  Comm: 3,
  Exit: 4,
  Fork: 7,
  Sample: 9,
  Mmap2: 10,
  LostSamples: 13,
  Switch: 14,
  SwitchCpuWide: 15,
  KernelSymbol: 17,
  Attr: 64,
  TracingData: 66,
  BuildId: 67,
  AuxTrace: 71,
  EventUpdate: 78,
  Feature: 80,
  Compressed: 81,
  Compressed2: 83,
  /** No recorder has a type between this and simpleperf's own, so one there is damage. */
  Highest: 255,
  SimpleperfFirst: 32768,
  SimpleperfKallsyms: 32769,
  SimpleperfSplit: 32772,
  SimpleperfSplitEnd: 32773,
  SimpleperfEventIds: 32774,
  SimpleperfTracingData: 32777,
  SimpleperfHighest: 33023,
} as const;

/** A record begins with 32 bits of type, 16 of flags and 16 of size. */
export const HEADER_SIZE = 8;

export const Flag = { Exec: 1 << 13, SwitchOut: 1 << 13, Preempted: 1 << 14, FilteredOut: 1 << 15 } as const;

/** What the CPU was running, in the lowest bits of the flags. Higher values are those of a guest. */
export const Mode = { Kernel: 1, User: 2, Hypervisor: 3 } as const;
export const MODE_MASK = 7;

/** The records that tell which code was where. */
export const CODE_KINDS: readonly number[] = [
  Kind.Mmap,
  Kind.Mmap2,
  Kind.Comm,
  Kind.Fork,
  Kind.KernelSymbol,
  Kind.BuildId,
];

/** The least size of each kind of record that has a place in time, but for samples. Else 0. */
export const TIMED_SIZES = new Uint8Array(Kind.SwitchCpuWide + 1);
TIMED_SIZES[Kind.Lost] = 24;
TIMED_SIZES[Kind.Comm] = 16;
TIMED_SIZES[Kind.Exit] = 24;
TIMED_SIZES[Kind.Fork] = 24;
TIMED_SIZES[Kind.Switch] = 8;
TIMED_SIZES[Kind.SwitchCpuWide] = 16;
