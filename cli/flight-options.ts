import { type Command, InvalidArgumentError } from 'commander';
import { compilePattern } from '../core/base/display/pattern';
import { parseDuration } from '../core/base/display/time';
import { DEFAULT_KEEP_SECONDS, type EventRequest, MAX_KEEP_SECONDS } from '../core/base/protocol/record';
import type { TraceSettings } from '../core/record/configure';

export interface FlightOptions {
  untilLatency?: number;
  task?: string;
  untilMarker?: string;
  untilEvent?: EventRequest[];
  keep?: number;
}

export const FLIGHT_OPTIONS = ['untilLatency', 'task', 'untilMarker', 'untilEvent', 'keep'];
/** The kernel's filters take strings of 255 bytes, and some characters take three there. */
const LONGEST_MARKER = 80;

function parseLimit(text: string): number {
  const ns = /s$/.test(text.trim()) ? parseDuration(text) : undefined;
  if (ns && ns > 0 && ns <= MAX_KEEP_SECONDS * 1e9) return ns;
  throw new InvalidArgumentError('Give a time with its unit, such as 5ms or 200us.');
}

function parseKeep(text: string): number {
  const ns = parseDuration(text);
  if (ns && ns >= 1e6 && ns <= MAX_KEEP_SECONDS * 1e9) return ns;
  throw new InvalidArgumentError(`Give a time from 1ms to ${MAX_KEEP_SECONDS}s, such as 3s.`);
}

function parseTask(text: string): string {
  try {
    compilePattern(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

function parseMarker(text: string): string {
  if (text !== '' && Buffer.byteLength(text) <= LONGEST_MARKER) return text;
  throw new InvalidArgumentError(`Give a part of the marker's text, of up to ${LONGEST_MARKER} bytes.`);
}

/** `named` hears of each event to stop on, as a `-f` may follow it. */
export function addFlightOptions(command: Command, named: (event: EventRequest) => void): Command {
  const addEvent = (text: string, earlier: EventRequest[] = []): EventRequest[] => {
    const [, pattern, filter] = /^\s*([\w*-]+(?:[:/][\w*]+)?)\s*(?::\s*(\S.*))?$/.exec(text) ?? [];
    if (!pattern) throw new InvalidArgumentError('Write it as EVENT, or as "EVENT: FILTER".');
    const event = { pattern, filter };
    named(event);
    return [...earlier, event];
  };
  return command
    .option('--until-latency <time>', 'stop just after a task waited longer than this for a CPU', parseLimit)
    .option('--task <regex>', 'the tasks whose waits count, by name (default: all)', parseTask)
    .option('--until-marker <text>', 'stop on a marker that contains this', parseMarker)
    .option('--until-event <event>', 'stop on an event, or on "EVENT: FILTER" (repeatable)', addEvent)
    .option(
      '--keep <time>',
      `record into a ring, and save only this much (with --until: ${DEFAULT_KEEP_SECONDS}s)`,
      parseKeep,
    );
}

export function flightOf({
  untilLatency,
  task,
  untilMarker,
  untilEvent,
  keep,
}: FlightOptions): TraceSettings['flight'] {
  if ((untilLatency ?? untilMarker ?? untilEvent ?? keep) === undefined) return undefined;
  const until = { latencyNs: untilLatency, task, marker: untilMarker, events: untilEvent ?? [] };
  return { until, keepNs: keep ?? DEFAULT_KEEP_SECONDS * 1e9 };
}
