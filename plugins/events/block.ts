// Block requests from their issue to their completion, in a row for each device, with the depth of its queue.
import type { FtraceParser, ParserField, Plugin, Process, Project, Series, TraceEvent } from 'wakeline/plugin';

const MINORS = 2 ** 20;
const PRIORITY_CLASSES = ['none', 'rt', 'be', 'idle'];
const OPERATIONS: Record<string, string> = { R: 'read', W: 'write', D: 'discard', F: 'flush', N: 'command' };
/** Past this many, completions are taken to be missing from the trace. */
const MOST_IN_FLIGHT = 1000;

interface Device {
  row: Process;
  depth: Series;
  /** Oldest first. A request has no id in the trace, so it is known by `placeOf`. */
  inFlight: { id: number; place: number | string; sectors: number }[];
  /** Completions may have been among lost events. */
  doubted: boolean;
}

const devices = new Map<number, Device>();
let issued = 0;
let completed = 0;

function deviceOf(proj: Project, event: TraceEvent): Device {
  const { dev } = event;
  let device = devices.get(dev);
  if (device === undefined) {
    const row = proj.generic_find_process(0, `block ${Math.floor(dev / MINORS)},${dev % MINORS}`, 'block');
    const depth = proj.generic_find_series('queue depth', { parent: row });
    devices.set(dev, (device = { row, depth, inFlight: [], doubted: false }));
  }
  if (device.doubted || device.inFlight.length >= MOST_IN_FLIGHT) {
    for (const { id } of device.inFlight.splice(0)) proj.generic_process_stop(device.row, event, { id, unseen: true });
    device.doubted = false;
  }
  return device;
}

/** An F before the operation's letter asks for a flush first. */
const operationOf = (rwbs: string): string => OPERATIONS[/^F?([RWDFN])/.exec(rwbs)?.[1] ?? 'N'];

/**
 * Flushes and drivers' own commands have no sector, and the kernel prints 0 or -1 for it. A write that asked for a
 * flush completes once more when that is over, as an empty one, which must not be taken for the flush.
 */
function placeOf(event: TraceEvent): number | string {
  const operation = operationOf(event.rwbs);
  if (operation === 'command' || operation === 'flush') return operation;
  const { sector } = event;
  if (event.nr_sector !== 0) return sector;
  return `empty ${operation} ${sector === 2 ** 32 - 1 || sector >= 2 ** 63 || sector < 0 ? 0 : sector}`;
}

/** Ends the event's request, and says whether there was one to end. */
function finish(proj: Project, event: TraceEvent, { row, depth, inFlight }: Device): boolean {
  const place = placeOf(event);
  const at = inFlight.findIndex((request) => request.place === place);
  if (at < 0) return false;
  const request = inFlight[at];
  if (typeof request.place === 'number' && event.nr_sector < request.sectors) {
    // A request may complete in parts.
    request.place += event.nr_sector;
    request.sectors -= event.nr_sector;
    return false;
  }
  inFlight.splice(at, 1);
  proj.generic_process_stop(row, event, { id: request.id });
  proj.generic_add_sample(depth, event.timestamp, inFlight.length);
  return true;
}

const DEV: ParserField = ['dev', (text) => text.split(',').reduce((major, minor) => major * MINORS + Number(minor), 0)];
const IOPRIO: ParserField = [
  'ioprio',
  (text) => {
    const [name, hint, level] = text.split(',');
    const kind = PRIORITY_CLASSES.includes(name) ? PRIORITY_CLASSES.indexOf(name) : Number(name);
    return (kind << 13) | (Number(hint) << 3) | Number(level);
  },
];

/** Newer kernels print the priority before the brackets. */
function parsers(event: string, hasBytes: boolean): FtraceParser[] {
  const head = `%s %s ${hasBytes ? '%u ' : ''}(%s) %llu + %u`;
  const fields = [DEV, 'rwbs', ...(hasBytes ? ['bytes'] : []), 'cmd', 'sector', 'nr_sector'];
  const [tail, last] = hasBytes ? ['[%s]', 'comm'] : ['[%d]', 'error'];
  return [
    [event, `${head} ${tail}`, ...fields, last],
    [event, `${head} %s ${tail}`, ...fields, IOPRIO, last],
  ];
}

export default {
  additional_colors: { block_bg: '#d9e8f5', block_error: '#d55e00' },
  additional_process_types: { block: 'misc' },
  additional_ftrace_parsers: [
    ...['block_rq_insert', 'block_rq_issue'].flatMap((event) => parsers(event, true)),
    ...['block_rq_complete', 'block_rq_requeue'].flatMap((event) => parsers(event, false)),
  ],

  do_event_block_rq_issue(proj, event) {
    const { row, depth, inFlight } = deviceOf(proj, event);
    const sectors = event.nr_sector;
    const id = issued++;
    const label = operationOf(event.rwbs) + (sectors > 0 ? ` ${sectors / 2} KiB` : '');
    inFlight.push({ id, place: placeOf(event), sectors });
    proj.generic_process_start(row, event, { id, label });
    proj.generic_add_sample(depth, event.timestamp, inFlight.length);
  },

  do_event_block_rq_complete(proj, event) {
    const device = deviceOf(proj, event);
    const error = event.error ?? event.errors;
    completed++;
    if (!finish(proj, event, device)) proj.generic_process_single_event(device.row, event, { label: 'completed' });
    if (error) proj.generic_process_single_event(device.row, event, { label: `error ${error}`, color: 'block_error' });
  },

  do_event_block_rq_requeue(proj, event) {
    const device = deviceOf(proj, event);
    finish(proj, event, device);
    proj.generic_process_single_event(device.row, event, { label: 'requeued' });
  },

  do_lost_events() {
    for (const device of devices.values()) device.doubted = true;
  },

  do_end(proj) {
    if (issued > 1 && completed === 0) {
      proj.generic_add_warning('No block request completes, so queue depths only rise; record block_rq_complete too.');
    }
  },
} satisfies Plugin;
