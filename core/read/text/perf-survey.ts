// What the first lines of `perf script` show of the options that it was run with.
import { InputError } from '../input/input-error';
import { LineHead } from './line-head';
import { PerfLayout } from './perf-layout';
import { viewOf } from './text-span';

const SURVEYED_LINES = 200;
const LOOKED_AT = 1000;
/** What `-F` can put after a tracepoint's fields, from the line's end: the address with its symbol, and the cgroup. */
const ADDRESS = / (?=[ 0-9a-f]{16}(?: |$)) *[0-9a-f]+(?: (?!.* [0-9a-f]{16}(?: |$))\S.*)? *$/;
const CGROUP = / (?:\/\S*|unknown)$/;
/** Such as `addr` and `weight`. */
const NUMBER = /(?= {2}[ 0-9a-f]{14}$) +[0-9a-f]+$/;
const TRAILERS = [ADDRESS, CGROUP, NUMBER, NUMBER, NUMBER, NUMBER];

/** Lines on which more follows a tracepoint's fields. */
class TrailedLayout extends PerfLayout {
  readonly needsItsReader = true;

  constructor(private readonly trailers: RegExp[]) {
    super();
  }

  override scan(bytes: Buffer, view: DataView, from: number, end: number, head: LineHead): boolean {
    if (!super.scan(bytes, view, from, end, head)) return false;
    if (head.type.system === undefined) return true;
    let start = head.textStart;
    while (bytes[start - 1] === 32) start--;
    start = Math.max(start, end - LOOKED_AT);
    const rest = this.trailers.reduce(
      (text, trailer) => text.replace(trailer, ''),
      bytes.toString('latin1', start, end),
    );
    head.textEnd = Math.max(head.textStart, start + rest.length);
    return true;
  }
}

function refuseDeltaTimes(times: number[]): void {
  const back = times.filter((time, index) => time < times[index - 1]).length;
  const isSmall = times.length >= 8 && times.filter((time) => time < 0.1).length > times.length / 2;
  if (back === 0 || back < times.length / 10 || !(times[0] === 0 || isSmall)) return;
  throw new InputError(
    'The times in this text are the gaps between events, as "perf script --deltatime" prints them; run perf script again without that option.',
  );
}

/** The layout for text that begins with `sample`, whose lines all end. */
export function surveyPerfText(sample: Buffer, length: number): PerfLayout {
  const [layout, view, head] = [new PerfLayout(), viewOf(sample), new LineHead()];
  const times: number[] = [];
  let texts: string[] = [];
  const kinds = new Set<string>();
  for (let start = 0; start < length && times.length < SURVEYED_LINES;) {
    const end = sample.indexOf(10, start);
    if (end < length && layout.scan(sample, view, start, end, head) && head.type.kind !== 'record') {
      times.push(head.seconds + head.nanoseconds / 1e9);
      if (head.type.system !== undefined) {
        texts.push(sample.toString('latin1', Math.max(start, end - LOOKED_AT), end).trimEnd());
        kinds.add(head.type.name);
      }
    }
    start = end + 1;
  }
  refuseDeltaTimes(times);

  // One line's last field may look like any of them, but not those of all lines.
  const trailers = TRAILERS.filter((trailer) => {
    if (texts.length === 0 || !texts.every((text) => trailer.test(text))) return false;
    if (trailer === CGROUP && kinds.size < 2 && !kinds.has('sched_switch')) return false;
    texts = texts.map((text) => text.replace(trailer, ''));
    return true;
  });
  return trailers.length > 0 ? new TrailedLayout(trailers) : new PerfLayout();
}
