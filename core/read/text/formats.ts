import type { ReaderContext, TraceFormat, TraceReader } from '../events/reader';
import { readBytes, type ByteSource } from '../input/byte-source';
import { UNREADABLE_EVENTS } from '../input/describe-input';
import { InputError } from '../input/input-error';
import { FtraceLayout } from './ftrace-layout';
import { GraphLayout } from './graph-layout';
import { GraphReader } from './graph-reader';
import { LineHead, type Layout } from './line-head';
import { NEWLINE } from './line-window';
import { PerfLayout } from './perf-layout';
import { TextReader } from './text-reader';
import { viewOf } from './text-span';

const LOOKED_AT = 1 << 16;
const LONGEST_HEADER = 1 << 24;
const ENOUGH_LINES = 50;
/** The first wins a tie, as over perf's `:-1 -1 [001]`, which reads as ftrace's `comm-pid [cpu]` too. */
const LAYOUTS = [PerfLayout, FtraceLayout, GraphLayout];

interface Fit {
  Layout: new () => Layout;
  events: number;
  /** Of the first event. */
  clock?: LineHead['clock'];
}

function tryLayout(Layout: Fit['Layout'], bytes: Buffer, length: number): Fit {
  const [layout, view, head] = [new Layout(), viewOf(bytes), new LineHead()];
  const fit: Fit = { Layout, events: 0 };
  for (let start = 0; start < length && fit.events < ENOUGH_LINES;) {
    const end = bytes.indexOf(NEWLINE, start);
    if (layout.scan(bytes, view, start, bytes[end - 1] === 13 ? end - 1 : end, head) && fit.events++ === 0)
      fit.clock = head.clock;
    start = end + 1;
  }
  return fit;
}

/** The layout that can read the most of the first lines. */
function chooseLayout(head: Buffer): Fit | undefined {
  // A binary file may hold lines of trace, but a text trace does not begin with NULs among its bytes.
  if (head.subarray(0, 16).includes(0)) return undefined;
  const bytes = Buffer.concat([head, Buffer.alloc(32, NEWLINE)]);
  let best: Fit | undefined;
  for (const Candidate of LAYOUTS) {
    const fit = tryLayout(Candidate, bytes, head.length);
    if (fit.events > (best?.events ?? 0)) best = fit;
    if (fit.events === ENOUGH_LINES) break;
  }
  return best;
}

/** perf's header for a large machine, and a list of threads before a trace, can fill all of the first bytes. */
function mayBeLongHeader(head: Buffer): boolean {
  return head.length >= LOOKED_AT && /^(?:# ={8}|# tracer: |PROCESS DUMP)/.test(head.toString('latin1', 0, 16));
}

function recognizes(head: Buffer): boolean {
  return chooseLayout(head.subarray(0, LOOKED_AT)) !== undefined || mayBeLongHeader(head);
}

async function open(source: ByteSource, context: ReaderContext): Promise<TraceReader> {
  let fit = chooseLayout(readBytes(source, 0, LOOKED_AT));
  if (!fit) {
    while (source.size < LONGEST_HEADER && (await source.grow()));
    fit = chooseLayout(readBytes(source, 0, LONGEST_HEADER));
  }
  if (!fit) {
    throw new InputError(`The file ${UNREADABLE_EVENTS}`);
  }
  const reader = new (fit.Layout === PerfLayout ? TextReader : GraphReader)(source, context, new fit.Layout());
  // Added files are checked against the unit before any event has been read.
  if (fit.clock === 'ticks') reader.properties.unit = 'ticks';
  return reader;
}

/** They have no magic number, so they are tried after the binary formats. */
export const textFormats: TraceFormat[] = [{ recognizes, open }];
