import { type Clock, clockValue } from '../../base/display/time';
import type { Nanoseconds, Row, TraceInfo } from '../../base/protocol/trace';
import type { ChartContents, DrawnSpan } from '../../build/contents/chart-contents';
import { ChromeThreads } from './chrome-threads';

const quote = JSON.stringify;

/** As text, since a double would lose the nanoseconds of a long uptime. */
function microseconds(ns: bigint): string {
  const digits = String(ns < 0n ? -ns : ns).padStart(4, '0');
  return `${ns < 0n ? '-' : ''}${digits.slice(0, -3)}.${digits.slice(-3)}`;
}

/** Perfetto multiplies a length as a double and cuts it, so one that would fall short gets a tenth of a nanosecond. */
function lengthOf({ from, to }: DrawnSpan): string {
  const ns = Math.round(to) - Math.round(from);
  const text = microseconds(BigInt(ns));
  return Number(text) * 1000 < ns ? `${text}1` : text;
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
  const threads = new ChromeThreads(contents);
  const stamp = (time: Nanoseconds): string => `"ts":${microseconds(clockValue(time, clock))}`;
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
      yield `{"ph":"X",${head},"dur":${lengthOf(span)},"args":${args}}`;
    }
    let counter = [...contents.path(row), ...(row.kind === 'cpu' ? ['kHz'] : [])].join(' / ');
    if (row.series && counters.has(counter)) counter += ` (row ${row.id})`;
    if (row.series) counters.add(counter);
    for (const [time, value] of contents.samples(row)) {
      const pid = threads.process(row);
      if (threads.announcements.length > 0) yield* threads.announcements.splice(0);
      yield `{"ph":"C","pid":${pid},${stamp(time)},"name":${quote(counter)},"args":${quote({ value })}}`;
    }
  }
  let id = 0;
  for (const { kind, label, from, fromTime, to, toTime } of contents.arrows()) {
    const [source, target] = [contents.allRows[from], contents.allRows[to]];
    const start = `${threads.place(source)},${stamp(fromTime)},"cat":"${kind}"`;
    const finish = `${threads.place(target)},${stamp(toTime)},"cat":"${kind}"`;
    yield* threads.announcements.splice(0);
    // A flow joins two slices, not two times, and an idle CPU or a sleeping task has none: each end gets its own.
    const name = label || kind;
    const flow = `"id":${++id},"name":${quote(name)}`;
    yield `{"ph":"X",${start},"dur":0,"name":${quote(`${name} to ${target.name}`)},"args":{}}`;
    yield `{"ph":"s",${start},${flow}}`;
    yield `{"ph":"X",${finish},"dur":0,"name":${quote(`${name} from ${source.name}`)},"args":{}}`;
    yield `{"ph":"f","bp":"e",${finish},${flow}}`;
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
