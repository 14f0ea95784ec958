import type { LoadedTrace } from '../build/load/loaded-trace';

/** For questions that a part of the trace would answer wrongly. */
export function whole(trace: LoadedTrace): LoadedTrace {
  if (!trace.complete) throw new Error('The trace is still being read.');
  return trace;
}
