import { TRACING_MAGIC } from '../event-format/tracing-data';
import type { TraceFormat } from '../events/reader';

/** The files of trace-cmd. */
export const traceDatFormat: TraceFormat = {
  recognizes: (head) => head.subarray(0, TRACING_MAGIC.length).equals(TRACING_MAGIC),
  open: async (source, context) => (await import('./open-trace-dat')).openTraceDat(source, context),
};
