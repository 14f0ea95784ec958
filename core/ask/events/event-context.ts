import type { EventContext } from 'wakeline/plugin';
import type { ShownContext } from '../../base/protocol/events';
import type { EventId } from '../../base/protocol/trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { unpackContext } from '../../read/events/context-flags';
import { writeFlagsColumn } from '../../read/text/flags-column';

const SAMPLED_EVENTS = 256;

const flagged = new WeakSet<LoadedTrace>();
/** How many events a trace had when none was found to have flags. */
const plainAt = new WeakMap<LoadedTrace, number>();

/**
 * Whether the trace tells the context of its events. Converters, such as Perfetto's, fill the flags column with dots,
 * which no kernel does for all events. It may leave the trace standing on any event.
 */
export function hasContexts(trace: LoadedTrace): boolean {
  const { events, reader } = trace;
  if (flagged.has(trace)) return true;
  if (reader.context === undefined || plainAt.get(trace) === events.length) return false;
  const step = Math.max(1, Math.floor(events.length / SAMPLED_EVENTS));
  // The first ones too, as an added file's events may outnumber the kernel's.
  for (let id = 0; id < events.length; id += id < SAMPLED_EVENTS ? 1 : step) {
    trace.seek(id);
    if (!reader.context()) continue;
    flagged.add(trace);
    return true;
  }
  plainAt.set(trace, events.length);
  return false;
}

/** Undefined where the trace does not tell. It leaves the trace standing on the event. */
export function eventContext(trace: LoadedTrace, id: EventId): EventContext | undefined {
  const known = hasContexts(trace);
  trace.seek(id);
  return known ? unpackContext(trace.reader.context?.()) : undefined;
}

/** The same for the window. */
export function shownContext(trace: LoadedTrace, id: EventId): ShownContext | undefined {
  const context = eventContext(trace, id);
  return context && { ...context, flags: writeFlagsColumn(trace.reader.context!()!) };
}
