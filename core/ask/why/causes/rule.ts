import type { Nanoseconds } from '../../../base/protocol/trace';
import type { Cause } from '../../../base/protocol/why';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import type { ModelRow, Task } from '../../../build/model/rows';
import type { Stretch } from '../stretch';
import type { Words } from '../wording';

/** The late stretches that have one explanation. */
export interface Claim {
  longest: Stretch;
  ns: Nanoseconds;
  count: number;
}

export interface Telling {
  /** Follows `audio was 42 ms late:`. */
  clause: string;
  evidence: (string | false | undefined)[];
  /** One thing to try or to record. */
  suggestion: string;
  caveat?: string;
}

/** One cause of lateness: how to know it, and how to say it. */
export interface CauseRule {
  cause: Cause;
  /** Asked of the rules in their order, until one takes the stretch. */
  claims(stretch: Stretch, trace: LoadedTrace): boolean;
  /** What the stretch is put down to. Claims with the same source are one. */
  source(stretch: Stretch, trace: LoadedTrace): ModelRow | undefined;
  culprit?(stretch: Stretch): Task;
  /** `claims` are all of this cause, the largest first. */
  tell(claims: Claim[], words: Words, trace: LoadedTrace): Telling;
}

export const rowOf = ({ cause }: Stretch): ModelRow | undefined => (typeof cause === 'string' ? undefined : cause);
