// Every limit of what counts as a finding, with its reason. Times are in nanoseconds.

/** An ordinary task waits for a few slices and ticks by design, which comes to less than this. It is half a frame at 60 Hz. */
export const ORDINARY_FLOOR = 8e6;
/** A tick with its softirqs can take several tens of microseconds from a periodic real-time thread on any machine. */
export const PERIODIC_REAL_TIME_FLOOR = 100e3;
/** The tick itself, and leaving idle, vary up to this on a healthy machine or under a hypervisor, with nobody to blame. */
export const MACHINE_JITTER = 250e3;
/** Without a period nothing says how soon a real-time thread is needed, and the deepest idle states take up to this. */
export const REAL_TIME_FLOOR = 2e6;
/** A lock that is held briefly and often is by design, so a sleep counts only from a whole period, and from this. */
export const LEAST_STALL = 1e6;

/** A delay is unusual at this many times the task's median, which sets it apart from jitter… */
export const TIMES_MEDIAN = 10;
/** …and this many times what nine in ten do not pass, which spares tasks whose delays always vary. */
export const TIMES_HIGH = 3;

/** With no habit to go by, a delay counts from here: well past a frame, and past what fair sharing among a few gives. */
export const LONG_DELAY = 25e6;
/** People notice this much, whatever the cause and however routine. */
export const STARVED = 100e6;
/** A task that misses more of its periods than this starts and stops by design. */
export const RARE_GAPS = 0.1;
/** After this many periods, a gap with no known cause is more likely a pause. */
export const LONGEST_UNEXPLAINED_GAP = 20;
/** Stages of one pipeline have periods that differ by less than this part. */
export const SAME_PERIOD = 0.25;

/** Interrupts storm where they have more than this part of a CPU… */
export const STORM_SHARE = 0.5;
/** …for this much time in all, which is twice what the kernel allows softirqs in one go. */
export const STORM_TIME = 4e6;

/** In the ranking, a real-time thread's microsecond weighs as much as this many of an ordinary task's… */
export const REAL_TIME_WEIGHT = 16;
/** …and that of one with a period, a raised priority or marked spans, which someone is probably waiting for, this many. */
export const USER_FACING_WEIGHT = 4;

/** Explaining stops after this many suspects or a round's steps, the worst first, so that its cost does not grow with the trace. */
export const MOST_SUSPECTS = 1000;
/** Most cases take a few steps. The others wait for a second round, so that they cannot crowd those out. */
export const ROUNDS: { stepsOfACase: number; steps: number }[] = [
  { stepsOfACase: 200, steps: 25_000 },
  { stepsOfACase: 20_000, steps: 20_000 },
];
/** Of one check on one task. */
export const MOST_OF_A_TASK = 200;
/** The same where nothing is unusual but the length, as for each of many batch jobs. */
export const MOST_ROUTINE = 5;
/** More findings than this are a list that nobody reads. */
export const MOST_FINDINGS = 20;
