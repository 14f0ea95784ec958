import { create } from 'zustand';
import type { ShownLoad, TraceRequest } from '../../../core/base/protocol/app';
import type { Remote, TraceQueries } from '../../../core/base/protocol/queries';
import type { Row, TraceInfo } from '../../../core/base/protocol/trace';

/** One consistent state of the trace. It is replaced whole. */
export interface OpenTrace {
  /** Bound to this load: once it is replaced they are rejected, with an error that need not be caught. */
  queries: Remote<TraceQueries>;
  info: TraceInfo;
  /** By id. */
  rows: Row[];
  rowByKey: ReadonlyMap<string, Row>;
  request: TraceRequest;
  /** Changes with each reload and each further part that has been read: ask again. */
  version: number;
  /** Changes when row and event ids begin anew, as on a reload: find rows again by key. */
  epoch: number;
  /** Changes when another trace is opened. */
  opening: number;
}

/** `drawn` is the state of the session that `trace` was fetched for. */
export const useTraceStore = create<{ trace?: OpenTrace; drawn?: ShownLoad }>(() => ({}));

/** The trace, outside React. */
export function currentTrace(): OpenTrace | undefined {
  return useTraceStore.getState().trace;
}

/** The trace, for panes and bar items, which are mounted only while there is one. */
export function useTrace(): OpenTrace {
  const trace = useTraceStore((state) => state.trace);
  if (!trace) throw new Error('No trace is open.');
  return trace;
}
