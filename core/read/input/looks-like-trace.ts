import { recognizesTrace } from '../../build/load/open-reader';
import { outerLayer } from './packings';

/** Tells the trace in an archive from the notes and scripts beside it. What is packed again may be one. */
export function looksLikeTrace(head: Buffer): boolean {
  const layer = outerLayer(head);
  if (layer?.packing === 'plain') return looksLikeTrace(head.subarray(layer.start));
  if (layer?.packing === 'UTF-16LE') return looksLikeTrace(Buffer.from(head.toString('utf16le')));
  if (layer?.packing === 'HTML') return /Android System Trace|trace-data|linuxPerfData/.test(head.toString('latin1'));
  return layer !== undefined || recognizesTrace(head);
}
