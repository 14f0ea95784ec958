import type { TraceFormat } from './events/reader';
import { outerLayer } from './input/packings';
import { perfDataFormat } from './perf-data/perf-data-format';
import { perfettoFormat } from './perfetto/perfetto-format';
import { textFormats } from './text/formats';
import { traceDatFormat } from './trace-dat/trace-dat-format';

/** Those with a magic number come first. */
const FORMATS: TraceFormat[] = [traceDatFormat, perfDataFormat, perfettoFormat, ...textFormats];

/** The format of a kernel trace that begins so. */
export function formatOf(head: Buffer): TraceFormat | undefined {
  return FORMATS.find((format) => format.recognizes(head));
}

/** Tells the trace in an archive from the notes and scripts beside it. What is packed again may be one. */
export function looksLikeTrace(head: Buffer): boolean {
  const layer = outerLayer(head);
  if (layer?.packing === 'plain') return looksLikeTrace(head.subarray(layer.start));
  if (layer?.packing === 'UTF-16LE') return looksLikeTrace(Buffer.from(head.toString('utf16le')));
  if (layer?.packing === 'HTML') return /Android System Trace|trace-data|linuxPerfData/.test(head.toString('latin1'));
  return layer !== undefined || formatOf(head) !== undefined;
}
