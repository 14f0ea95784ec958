import { GROUP_NAMES } from '../../draw/row-tree';
import { type Clock, clockValue } from '../../base/display/time';
import { type Nanoseconds, type Row, ROW_GROUPS, type TraceInfo } from '../../base/protocol/trace';
import type { ChartContents, DrawnSpan } from '../../build/contents/chart-contents';

/** Above the kernel's highest pid, so that tasks can keep theirs. */
const FIRST_MADE_UP_ID = 5_000_000;

const quote = JSON.stringify;
const processOf = (row: Row): number => FIRST_MADE_UP_ID + ROW_GROUPS.indexOf(row.group);

/** As text, since a double would lose the nanoseconds of a long uptime. */
function microseconds(ns: bigint): string {
  const digits = String(ns < 0n ? -ns : ns).padStart(4, '0');
  return `${ns < 0n ? '-' : ''}${digits.slice(0, -3)}.${digits.slice(-3)}`;
}

/** The format wants the spans of a thread to nest, so each lane that may overlap another is a thread. */
class Threads {
  /** Events that name the threads made since it was last emptied. */
  readonly announcements: string[] = [];
  private readonly places = new Map<string, string>();
  private readonly usedPids = new Set<number>();
  private nextId = FIRST_MADE_UP_ID + ROW_GROUPS.length;

  constructor(private readonly contents: ChartContents) {}

  /** The `pid` and `tid` members for a lane. */
  place(row: Row, role: DrawnSpan['role'] = 'spans', lane = 0): string {
    const part = role === 'interrupts' || role === 'idle' ? role : lane > 0 ? `(${lane + 1})` : '';
    const key = `${row.id} ${part}`;
    let place = this.places.get(key);
    if (place === undefined) {
      const ownPid = row.kind === 'task' && part === '' && row.pid > 0 && row.pid < FIRST_MADE_UP_ID;
      const tid = ownPid && !this.usedPids.has(row.pid) ? row.pid : this.nextId++;
      this.usedPids.add(tid);
      this.places.set(key, (place = `"pid":${processOf(row)},"tid":${tid}`));
      const name = `${this.contents.path(row).join(' / ')} ${part}`.trimEnd();
      this.announcements.push(`{"ph":"M",${place},"name":"thread_name","args":{"name":${quote(name)}}}`);
    }
    return place;
  }
}

/** Whether each span lies in one of the lane above. Then the row can be one thread, which viewers draw as a stack. */
function nests(contents: ChartContents, row: Row): boolean {
  if (!row.nested || row.kind !== 'process') return false;
  let above: DrawnSpan[] = [];
  let current: DrawnSpan[] = [];
  let at = 0;
  for (const span of contents.spans(row)) {
    if (span.role !== 'spans') break;
    if (current.length > 0 && span.lane !== current[0].lane) [above, current, at] = [current, [], 0];
    current.push(span);
    while (at < above.length && above[at].to < span.to) at++;
    if (above.length > 0 && !(above[at]?.from <= span.from)) return false;
  }
  return true;
}

function* traceEvents(contents: ChartContents, clock: Clock): Generator<string> {
  const threads = new Threads(contents);
  const stamp = (time: Nanoseconds): string => `"ts":${microseconds(clockValue(time, clock))}`;
  for (const [index, group] of ROW_GROUPS.entries()) {
    if (!contents.rows.some((row) => row.group === group)) continue;
    const process = `"ph":"M","pid":${FIRST_MADE_UP_ID + index}`;
    yield `{${process},"name":"process_name","args":{"name":"${GROUP_NAMES[group]}"}}`;
    yield `{${process},"name":"process_sort_index","args":{"sort_index":${index}}}`;
  }
  const counters = new Set<string>();
  for (const row of contents.rows) {
    const stacked = nests(contents, row);
    for (const span of contents.spans(row)) {
      const place = threads.place(row, span.role, stacked ? 0 : span.lane);
      if (threads.announcements.length > 0) yield* threads.announcements.splice(0);
      const name = span.label || (row.kind === 'process' ? row.name : span.state);
      const head = `${place},${stamp(span.from)},"cat":${quote(row.type)},"name":${quote(name)}`;
      if (span.role === 'ticks') {
        yield `{"ph":"i",${head},"s":"t"}`;
        continue;
      }
      const pid = span.row === undefined ? undefined : contents.allRows[span.row].pid || undefined;
      const args = quote({ pid, cpu: span.cpu, priority: span.priority, edge: span.edge || undefined });
      const length = microseconds(BigInt(Math.round(span.to) - Math.round(span.from)));
      yield `{"ph":"X",${head},"dur":${length},"args":${args}}`;
    }
    let counter = [...contents.path(row), ...(row.kind === 'cpu' ? ['kHz'] : [])].join(' / ');
    if (row.series && counters.has(counter)) counter += ` (row ${row.id})`;
    if (row.series) counters.add(counter);
    for (const [time, value] of contents.samples(row)) {
      yield `{"ph":"C","pid":${processOf(row)},${stamp(time)},"name":${quote(counter)},"args":${quote({ value })}}`;
    }
  }
  let id = 0;
  for (const { kind, label, from, fromTime, to, toTime } of contents.arrows()) {
    const [start, finish] = [from, to].map((row) => threads.place(contents.allRows[row]));
    yield* threads.announcements.splice(0);
    const flow = `"id":${++id},"cat":"${kind}","name":${quote(label || kind)}`;
    yield `{"ph":"s",${start},${stamp(fromTime)},${flow}}`;
    yield `{"ph":"f","bp":"e",${finish},${stamp(toTime)},${flow}}`;
  }
}

/** The chart in the Trace Event Format, with an event on each line. */
export function* chromeTrace(contents: ChartContents, info: TraceInfo): Generator<string> {
  const { format, kernel, clock, unit } = info;
  let separator = '{"traceEvents":[\n';
  for (const event of traceEvents(contents, info)) {
    yield separator + event;
    separator = ',\n';
  }
  if (separator !== ',\n') yield separator;
  yield `\n],"displayTimeUnit":"ns","otherData":${quote({ format, kernel, clock, unit })}}\n`;
}
