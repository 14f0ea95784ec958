import type { ImportFields, ImportFile, ImportHead, ImportOutput, ImportRow, Plugin } from 'wakeline/plugin';

/** An event of the Trace Event Format. Its times are microseconds. */
interface ChromeEvent {
  ph?: string;
  name?: string;
  cat?: string;
  pid?: number | string;
  tid?: number | string;
  ts?: number | string;
  dur?: number | string;
  /** An instant's scope. */
  s?: string;
  id?: number | string;
  id2?: { local?: string; global?: string };
  scope?: string;
  bind_id?: number | string;
  flow_in?: boolean;
  flow_out?: boolean;
  args?: Record<string, unknown>;
}

/** One end of something whose other end may be anywhere in the file. */
interface End {
  row: ImportRow;
  time: bigint;
  opens: boolean;
  closes: boolean;
  label: string;
  byName?: boolean;
}

const LONGEST_OBJECT = 1 << 26;
const HEAD_BYTES = 1 << 16;

/** The text of each object in the top array, or in or under a key of the top object. The file may be cut short. */
function* objectsOf(file: ImportFile, cutShort?: () => void): Generator<[key: string, text: string]> {
  let depth = 0;
  let objectDepth = 0;
  let key = 'traceEvents';
  let inString = false;
  let escaped = false;
  let readingKey = false;
  let topIsObject = false;
  let open = '';
  for (const chunk of file.chunks()) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const character = chunk[at];
      if (inString) {
        if (escaped) escaped = false;
        else if (character === '\\') escaped = true;
        else if (character === '"') inString = readingKey = false;
        else if (readingKey && key.length < 32) key += character;
      } else if (character === '"') {
        inString = true;
        if (topIsObject && depth === 1) [readingKey, key] = [true, ''];
      } else if (character === '{' || character === '[') {
        if (++depth === 1) topIsObject = character === '{';
        else if (character === '{' && objectDepth === 0) [objectDepth, start] = [depth, at];
      } else if (character === '}' || character === ']') {
        if (depth-- !== objectDepth) continue;
        yield [key, open + chunk.slice(start, at + 1)];
        [objectDepth, open] = [0, ''];
      } else if (character === ':' && depth === 1 && key === 'systemTraceEvents') yield [key, '{}'];
    }
    if (objectDepth > 0 && open.length < LONGEST_OBJECT) open += chunk.slice(start);
  }
  // The format allows the array to be left open.
  if (objectDepth > 0 || (topIsObject && depth > 0)) cutShort?.();
}

function parseObject(text: string): ChromeEvent | undefined {
  try {
    return JSON.parse(text) as ChromeEvent;
  } catch {
    return undefined;
  }
}

function nanoseconds(microseconds: number | string | undefined): bigint | undefined {
  const value = Number(microseconds ?? NaN);
  if (!Number.isFinite(value)) return undefined;
  const whole = Math.trunc(value);
  return BigInt(whole) * 1000n + BigInt(Math.round((value - whole) * 1000));
}

const plain = (value: unknown): number | string =>
  typeof value === 'number' || typeof value === 'string' ? value : JSON.stringify(value);
const fieldsOf = (args: object | undefined): ImportFields =>
  Object.fromEntries(Object.entries(args ?? {}).map(([name, value]) => [name, plain(value)]));
const inOrder = (ends: End[]): End[] => ends.sort((a, b) => Number(a.time - b.time));

function add(groups: Map<string, End[]>, key: string, end: End): void {
  if (groups.get(key)?.push(end) === undefined) groups.set(key, [end]);
}

/** Names may come last in the file, and rows need them first. */
function readNames(file: ImportFile, out: ImportOutput): Map<string, string> {
  const names = new Map<string, string>();
  for (const [key, text] of objectsOf(file)) {
    if (key === 'systemTraceEvents') out.add_warning('The kernel trace in systemTraceEvents is not shown.');
    if (key === 'otherData' || key === 'metadata') {
      for (const [label, value] of Object.entries(parseObject(text) ?? {})) {
        if (typeof value !== 'object') out.set_metadata(label, String(value));
      }
    }
    const event = key === 'traceEvents' && text.includes('_name"') ? parseObject(text) : undefined;
    if (event?.ph !== 'M' || typeof event.args?.name !== 'string') continue;
    if (event.name === 'process_name') names.set(`${event.pid ?? 0}`, event.args.name);
    if (event.name === 'thread_name') names.set(`${event.pid ?? 0}/${event.tid ?? 0}`, event.args.name);
  }
  return names;
}

/** The innermost that is open. Async spans with one id may cross, so their ends go by name where they have one. */
function takeBeginning(open: End[], { label, byName }: End): End | undefined {
  const at = byName && label ? open.findLastIndex((begin) => begin.label === label) : open.length - 1;
  return at < 0 ? undefined : open.splice(at, 1)[0];
}

function drawPairs(out: ImportOutput, groups: Iterable<End[]>, last: bigint): void {
  for (const ends of groups) {
    const open: End[] = [];
    for (const end of inOrder(ends)) {
      const begin = end.closes ? takeBeginning(open, end) : undefined;
      if (begin) out.add_state(begin.row, begin.time, end.time, { label: begin.label });
      else if (end.closes) out.add_warning('An end without a beginning was left out.');
      else open.push(end);
    }
    for (const begin of open) {
      out.add_warning('A span that never ends is drawn to the end of the file.');
      out.add_state(begin.row, begin.time, last, { label: begin.label });
    }
  }
}

function drawFlows(out: ImportOutput, groups: Iterable<End[]>): void {
  for (const ends of groups) {
    let from: End | undefined;
    for (const end of inOrder(ends)) {
      if (from && end.closes) out.add_link(from.row, from.time, end.row, end.time, { label: from.label });
      from = end.opens ? end : undefined;
    }
  }
}

function parse(file: ImportFile, out: ImportOutput): void {
  const names = readNames(file, out);
  const pairs = new Map<string, End[]>();
  const flows = new Map<string, End[]>();
  let last: bigint | undefined;
  const cutShort = (): void => out.add_warning('The file is cut short. All events before the cut are shown.');
  for (const [key, text] of objectsOf(file, cutShort)) {
    if (key !== 'traceEvents') continue;
    const event = parseObject(text);
    if (event?.ph === 'M' || /^\{\s*\}$/.test(text)) continue;
    const time = nanoseconds(event?.ts);
    if (!event || time === undefined) {
      out.add_warning('An event that is not JSON, or has no time, was left out.');
      continue;
    }
    const { ph, pid = 0, tid = 0, args } = event;
    const label = String(event.name ?? '');
    const end = time + (nanoseconds(event.dur) ?? 0n);
    if (last === undefined || end > last) last = end;
    const process = out.find_row(`${names.get(`${pid}`) ?? 'process'} ${pid}`);
    const thread = (): ImportRow => out.find_row(`${names.get(`${pid}/${tid}`) ?? 'thread'} ${tid}`, process);
    const id = `${event.cat} ${event.scope} ${event.id2?.local ? `${pid} ${event.id2.local}` : (event.id2?.global ?? event.id)}`;
    const endOn = (row: ImportRow, opens: boolean, closes = !opens): End => ({ row, time, opens, closes, label });

    if (ph === 'X') out.add_state(thread(), time, end, { label });
    else if (ph === 'B' || ph === 'E') add(pairs, `${pid}/${tid}`, endOn(thread(), ph === 'B'));
    else if (ph === 'b' || ph === 'e' || ph === 'S' || ph === 'F') {
      const opens = ph === 'b' || ph === 'S';
      add(pairs, id, { ...endOn(opens ? out.find_row(label, process) : process, opens), byName: true });
    } else if (ph === 's' || ph === 't' || ph === 'f') add(flows, id, endOn(thread(), ph !== 'f', ph !== 's'));
    else if (ph === 'i' || ph === 'I' || ph === 'R' || ph === 'n' || ph === 'T' || ph === 'p') {
      out.add_instant(
        event.s === 'p' || event.s === 'g' ? process : thread(),
        time,
        label || 'instant',
        fieldsOf(args),
      );
    } else if (ph === 'C') {
      const counter = event.id === undefined ? label : `${label} ${event.id}`;
      for (const [name, value] of Object.entries(args ?? {})) {
        const options = { parent: process, style: 'steps', scale: `${pid} ${counter}` } as const;
        const series = out.find_series('', '', name === 'value' ? counter : `${counter} ${name}`, options);
        out.add_sample(series, time, Number(value ?? NaN));
      }
    } else out.add_warning(`Events of the phase ${String(ph).slice(0, 8)} are not drawn.`);
    if (event.bind_id !== undefined) add(flows, `${event.bind_id}`, endOn(thread(), !!event.flow_out, !!event.flow_in));
  }
  if (last === undefined)
    throw new Error(`${file.name} has no events in Chrome's trace format; choose another importer.`);
  drawPairs(out, pairs.values(), last);
  drawFlows(out, flows.values());
}

function can_handle({ text, bytes }: ImportHead): number | string {
  if (/^\s*[[{]/.test(text) && /"traceEvents"\s*:|"ph"\s*:/.test(text)) return 1;
  // Metadata may fill all that is seen here. A line that begins another object is a sign of JSON lines instead.
  const goesOn = bytes.length >= HEAD_BYTES && /^\s*\{\s*"/.test(text) && !/\}\n\{/.test(text);
  return goesOn ? 0.1 : 'It is not JSON with trace events.';
}

export default {
  importers: [
    {
      name: 'chrome-trace',
      description: "JSON in Chrome's Trace Event Format: spans, instants, counters and flows",
      example: '[{"ph": "X", "name": "paint", "pid": 1, "tid": 1, "ts": 1500, "dur": 250}]',
      can_handle,
      parse,
    },
  ],
} satisfies Plugin;
