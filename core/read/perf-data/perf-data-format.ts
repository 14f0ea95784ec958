import type { TraceFormat } from '../events/reader';

/** The magic is a 64-bit number, so it reads backwards from a big-endian machine. The last is from before Linux 3.4. */
const MAGICS = ['PERFILE2', '2ELIFREP', 'PERFFILE'];

/** The files of perf and of Android's simpleperf. */
export const perfDataFormat: TraceFormat = {
  recognizes: (head) => MAGICS.includes(head.toString('latin1', 0, 8)),
  open: async (source, context) => (await import('./open-perf-data')).openPerfData(source, context),
};
