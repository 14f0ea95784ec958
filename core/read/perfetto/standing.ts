import type { StringTable } from '../events/string-table';
import { stateLetters } from '../text/task-state';
import type { Bundle } from './bundle';
import type { ThreadNames } from './thread-names';

const DEAD_OR_PARKED = 64;

/** The kernel event that the reader stands on. The reader moves it, and the fields read through it. */
export class Standing {
  /** Where the event is in its list of the bundle. */
  row = 0;
  /** As in the bundle. */
  time = 0;
  pid = 0;
  /** Goes up at each move, so that what was found out about an event is not taken for the next one's. */
  moves = 0;
  private readonly states = new Map<number, string>();

  constructor(
    public bundle: Bundle,
    readonly strings: StringTable,
    readonly names: ThreadNames,
    /** As one number, 4.14 being 414. */
    readonly kernelVersion: number | undefined,
  ) {}

  moveTo(bundle: Bundle, index: number): void {
    this.bundle = bundle;
    this.row = bundle.rows[index];
    this.time = bundle.times[index];
    this.pid = bundle.pids[index];
    this.moves++;
  }

  /** The letters of a `prev_state`. The bits changed in Linux 4.14, but only one value can mean two things. */
  letters(bits: number, comm: () => unknown): string {
    if (bits === DEAD_OR_PARKED) {
      const version = this.kernelVersion ?? 414;
      // Some 4.14 kernels have the old bits.
      return version === 414 ? stateLetters(bits, String(comm())) : version > 414 ? 'P' : 'x';
    }
    let letters = this.states.get(bits);
    if (letters === undefined) {
      letters = stateLetters(bits, '');
      if (bits >= 0 && bits < 1 << 13) this.states.set(bits, letters);
    }
    return letters;
  }
}
