import type { ReaderContext, TraceFormat, TraceReader } from '../events/reader';
import { readBytes, type ByteSource } from '../input/byte-source';
import { UNREADABLE_EVENTS } from '../input/describe-input';
import { InputError } from '../input/input-error';
import { FtraceLayout } from './ftrace-layout';
import { GraphLayout } from './graph-layout';
import { GraphReader } from './graph-reader';
import { LineHead, type Layout } from './line-head';
import { NEWLINE } from './line-window';
import { Machines, MachinesReader } from './machines';
import { findContainer, PerfContainerReader } from './perf-container';
import { PerfLayout } from './perf-layout';
import { surveyPerfText } from './perf-survey';
import { locateEvents, restoreHead, restoreText } from './restore/restore-text';
import { TextReader } from './text-reader';
import { viewOf } from './text-span';

const LOOKED_AT = 1 << 16;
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

/** A binary file may hold lines of trace, but a text trace does not begin with NULs among its bytes. */
const isBinary = (head: Buffer): boolean => head.subarray(0, 16).includes(0);
const padded = (head: Buffer): Buffer => Buffer.concat([head, Buffer.alloc(32, NEWLINE)]);

/** The layout that can read the most of the first lines. */
function chooseLayout(head: Buffer): Fit | undefined {
  const bytes = padded(head);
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

function recognizes(whole: Buffer): boolean {
  const head = whole.subarray(0, LOOKED_AT);
  if (isBinary(head)) return false;
  if (chooseLayout(head) !== undefined || mayBeLongHeader(head)) return true;
  const restored = restoreHead(head);
  return restored !== undefined && chooseLayout(restored) !== undefined;
}

/** The first lines with events, and all that is before them unless that is long. */
async function firstEvents(text: ByteSource): Promise<Buffer> {
  const found = await locateEvents(text);
  const start = found < LOOKED_AT / 2 ? 0 : found;
  while (text.size < start + LOOKED_AT && (await text.grow()));
  const head = readBytes(text, 0, LOOKED_AT);
  const sample = readBytes(text, start, LOOKED_AT);
  return start > 0 && chooseLayout(sample) ? sample : head;
}

async function readerFor(text: ByteSource, host: ReaderContext): Promise<TextReader> {
  const sample = await firstEvents(text);
  const fit = chooseLayout(sample);
  if (!fit) throw new InputError(`The file ${UNREADABLE_EVENTS}`);
  let reader: TextReader;
  if (fit.Layout === PerfLayout) {
    const layout = surveyPerfText(padded(sample), sample.length);
    const container = await findContainer(text, layout);
    reader = container ? new PerfContainerReader(text, host, layout, container) : new TextReader(text, host, layout);
  } else {
    const machines = fit.Layout === FtraceLayout ? Machines.of(sample.toString()) : undefined;
    reader = machines ? new MachinesReader(text, host, machines) : new GraphReader(text, host, new fit.Layout());
  }
  // Added files are checked against the unit before any event has been read.
  if (fit.clock === 'ticks') reader.properties.unit = 'ticks';
  return reader;
}

async function open(source: ByteSource, host: ReaderContext): Promise<TraceReader> {
  const { text, causes } = await restoreText(source, host);
  if (text === source) return readerFor(source, host);
  try {
    const reader = await readerFor(text, host);
    (reader.properties.more ??= {})['Restored from'] = causes.join(', ');
    return Object.assign(reader, { close: () => text.close() });
  } catch (error) {
    text.close();
    throw error;
  }
}

/** They have no magic number, so they are tried after the binary formats. */
export const textFormats: TraceFormat[] = [{ recognizes, open }];

/** Searches a text that does not begin as a trace, such as a long log with a crash's dump at its end. */
export async function findTraceInText(source: ByteSource): Promise<TraceFormat | undefined> {
  const start = isBinary(readBytes(source, 0, 16)) ? -1 : await locateEvents(source);
  while (start > 0 && source.size < start + LOOKED_AT && (await source.grow()));
  return start > 0 && recognizes(readBytes(source, start, LOOKED_AT)) ? textFormats[0] : undefined;
}
