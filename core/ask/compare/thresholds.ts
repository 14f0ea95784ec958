// When a difference between two runs is a change. It must stand out from the spread within them, and matter in size.

/** Each run is cut into this many periods, whose differences are its spread. */
export const PERIODS = 10;
/** Standard errors. Chance passes this less than once in a thousand, and a trace has hundreds of things to compare. */
export const STANDS_OUT = 5;
/** Fewer cases have no spread to speak of. */
export const ENOUGH_CASES = 10;

/** Caches and clock speeds differ between runs by several percent, which the spread within a run does not show. */
export const LEAST_CHANGE = 0.1;
/** In ns per second: 0.5 % of a CPU. */
export const LEAST_TIME = 5e6;
/** Bursts are all spread, so they count from five times as much, and 5 % of a CPU. */
export const BURST = { ratio: 5, time: 50e6 } as const;
/** A task that is seen in only one or two periods may have been asleep through the other run, unless it takes 2 %. */
export const NEWCOMER = { periods: 3, time: 20e6, totalNs: 10e6 } as const;
/** What happens once has no spread, so it must grow by half, and by as much as a person or a frame can feel. */
export const ONE_OFF = { ratio: 1.5, ns: 10e6 } as const;
/** A rare span counts once each takes this much longer. */
export const LEAST_SPAN_NS = 1e6;

/** Devices and drivers batch their work differently from run to run. */
export const INTERRUPT_RATE = { ratio: 1.5, perSecond: 100 } as const;
/** The scheduler's own interrupts follow from when CPUs are idle, and the tasks' phases alone can double them. */
export const HOUSEKEEPING_RATE = { ratio: 2.5, perSecond: 200 } as const;
/** Such as 60 frames a second that become 45. */
export const SPAN_RATE = { ratio: 1.25, perSecond: 10 } as const;

/** The slowest cases must take twice as long, and be too many for chance. */
export const TAIL = { ratio: 2, cases: 20, standardErrors: 3 } as const;
/** How much longer the slowest wakes must wait, by what they wait behind. */
export const LEAST_WAIT_NS = {
  /** A task that is new or has changed, or no task: above what a tick or a timer adds. */
  changed: 100e3,
  /** A task that was on other CPUs before. The scheduler places tasks differently in each run. */
  moved: 1e6,
  /** A task that does what it did before. Only the phase between them has moved, which can cost a time slice. */
  same: 4e6,
} as const;
/** One case alone counts if it is ten times the worst of many, and longer than a time slice. */
export const WORST = { ratio: 10, ns: 5e6, cases: 50 } as const;
