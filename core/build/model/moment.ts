import type { PackedContext } from '../../read/events/context-flags';
import type { TraceReader } from '../../read/events/reader';
import type { EventId, Nanoseconds } from '../../base/protocol/trace';
import { NO_EVENT } from './lane';

/** The event that is being handled. One object is reused, so that no time is boxed to be passed on. */
export class Moment {
  time: Nanoseconds = NaN;
  event: EventId = NO_EVENT;
  cpu = -1;
  pid = -1;
  type = -1;
  /** Where the reader finds it again. */
  place = NaN;
  /** The reader that stands on the event. */
  reader: TraceReader | undefined = undefined;

  /** Decoded only when it is asked for. */
  context(): PackedContext | undefined {
    return this.reader?.context?.();
  }
}

/** A moment without an event, for ending what was not seen to end. */
export function unseenMoment(time: Nanoseconds): Moment {
  const moment = new Moment();
  moment.time = time;
  return moment;
}
