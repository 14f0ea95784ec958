import type { ReaderContext } from '../events/reader';
import { LIMITS } from '../input/limits';
import type { TraceProperties } from '../../base/protocol/trace';

const LOST = /^(?:\S+: +)?CPU:(\d{1,9}) \[(?:LOST (?:(\d+) )?EVENTS|(?:(\d+) )?EVENTS DROPPED)\]/;
const BUFFER_STARTED = /^#+ CPU (\d{1,9}) buffer started/;
const PERF_LOST = /\[(\d{1,9})\] +\d+\.\d+: PERF_RECORD_LOST lost (\d+)/;
const CPUS = /^cpus=(\d+)$|#P:(\d+)|^# nrcpus avail : (\d+)/;
const KERNEL = /latency trace v[\d.]+ on (\S+)|^# os release : (\S+)/;
const WRITTEN = /entries-in-buffer\/entries-written: (\d+)\/(\d+)/;
const PROPERTY = /^# (tracer|hostname|arch|perf version|captured on|cmdline) *: (.+)/;
/** What trace-cmd, atrace and the function_graph tracer print around the events. */
const DECORATION =
  /^(?:$|#|version = \d+$|(?:\S+: +)?CPU +\d+ is empty$|TRACE:$|capturing trace\.\.\.|done$|-{10,}$|[\d.| ]{0,40}\d\).{0,80}(?:={10}>|<={10})[ |]*$)/;
/** What a terminal or a damaged file puts between events, and which is no part of a message. */
const NOISE =
  // eslint-disable-next-line no-control-regex -- control bytes are what marks damage
  /^(?:<\d>)?\[ *\d+\.\d+\]|^\^C|^\S{1,80}[@:]\S{0,200} ?[#$](?: |$)|\[\d{3,}\] .{0,24}\d\.\d|[\0-\x08\x0e-\x1a\ufffd]/;

/** Takes what a line that is no event says about the trace. Gives false if it is not a line that traces have. */
export function readNote(untrimmed: string, properties: TraceProperties, context: ReaderContext): boolean {
  const line = untrimmed.trim();
  let match;
  if ((match = LOST.exec(line) ?? BUFFER_STARTED.exec(line) ?? PERF_LOST.exec(line))) {
    const count = match[2] ?? match[3];
    if (Number(match[1]) >= LIMITS.cpus) return false;
    context.lost(Number(match[1]), count === undefined ? undefined : Number(count));
    return true;
  }
  if (!isNote(line)) return false;
  if ((match = CPUS.exec(line))) {
    const cpus = Number(match[1] ?? match[2] ?? match[3]);
    if (cpus <= LIMITS.cpus) properties.cpus = cpus;
  }
  if ((match = KERNEL.exec(line))) properties.kernel = match[1] ?? match[2];
  if ((match = PROPERTY.exec(line))) {
    (properties.more ??= {})[match[1][0].toUpperCase() + match[1].slice(1)] = match[2];
    if (match[1] === 'arch') properties.architecture = match[2];
  }
  if ((match = WRITTEN.exec(line)) && Number(match[2]) > Number(match[1])) {
    (properties.more ??= {})['Overwritten events'] = String(Number(match[2]) - Number(match[1]));
  }
  return true;
}

function isNote(line: string): boolean {
  return DECORATION.test(line) || /^cpus=\d+$/.test(line) || line.includes('PERF_RECORD_');
}

export const UNREADABLE_LINE = 'A line is not a trace event and was left out.';

/** Whether a line is one that tracers write around their events. */
export function isTraceNote(line: string): boolean {
  const trimmed = line.trim();
  return isNote(trimmed) || LOST.test(trimmed) || /^\S+: cpus=\d+$/.test(trimmed);
}

/** Whether a line that is no event can be the next line of a message. */
export function continuesMessage(line: string): boolean {
  return !isTraceNote(line) && !NOISE.test(line);
}
