import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, loadText } from '../../../testing/load-text';
import { spanQueries } from './span-queries';

const ALL = { from: 0, count: 100 };
const mark = (us: number, text: string, task = 'app-10', cpu = 0) => line(us, cpu, task, `tracing_mark_write: ${text}`);

test('totals and self times of nested markers agree with a count of each microsecond', async () => {
  const steps = fc.sample(fc.tuple(fc.nat(5), fc.nat(4)), { seed: 7, numRuns: 600 });
  const stack: { name: string; from: number }[] = [];
  const spans: { name: string; from: number; to: number }[] = [];
  const moments: string[][] = [];
  let text = '';
  const pop = () => {
    text += mark(moments.length, 'E|10');
    spans.push({ ...stack.pop()!, to: moments.length });
  };
  for (const [choice, wait] of steps) {
    if (stack.length > 0 && (choice > 2 || stack.length > 5)) pop();
    else
      text += mark(
        moments.length,
        `B|10|${stack[stack.push({ name: `f${choice % 3}`, from: moments.length }) - 1].name}`,
      );
    for (let left = wait + 1; left > 0; left--) moments.push(stack.map(({ name }) => name));
  }
  while (stack.length > 0) pop();
  const trace = await loadText(text);
  const queries = spanQueries(trace);

  for (const [from, to] of [
    [0, moments.length],
    [100, 131],
    [777, 1500],
  ]) {
    const range = { from: trace.range.from + from * 1000, to: trace.range.from + to * 1000 };
    const { items } = await queries.spansByName({ range }, ALL);
    const inside = moments.slice(from, to);
    expect(items.map(({ name }) => name).sort()).toEqual([...new Set(inside.flat())].sort());
    for (const { name, ...figures } of items) {
      const own = spans.filter((span) => span.name === name && span.to > from && span.from < to);
      const lengths = own.map((span) => 1000 * (span.to - span.from)).sort((a, b) => a - b);
      expect(figures).toMatchObject({
        count: own.length,
        totalNs: 1000 * inside.flat().filter((open) => open === name).length,
        selfNs: 1000 * inside.filter((open) => open.at(-1) === name).length,
        p50Ns: lengths[Math.ceil(own.length / 2) - 1],
        maxNs: lengths.at(-1),
      });
      const { longest } = await queries.spanCases({ range, name });
      expect(longest.map((one) => one.to - one.from)).toEqual(lengths.reverse().slice(0, 200));
    }
  }
});

test('a span with an unseen end does not count, and async spans hold none of each other', async () => {
  const trace = await loadText(
    mark(0, 'B|10|open') +
      mark(1, 'S|10|load|1') +
      mark(2, 'S|10|fetch|2') +
      mark(5, 'F|10|fetch|2') +
      mark(9, 'F|10|load|1'),
  );
  const { items } = await spanQueries(trace).spansByName({ range: trace.range }, ALL);
  expect(items.map(({ name, selfNs }) => [name, selfNs])).toEqual([
    ['load', 8000],
    ['fetch', 3000],
  ]);
});

test('the table is narrowed by name and CPU, and sorted and paged by the worker', async () => {
  const call = (us: number, name: string, cpu: number) =>
    mark(us, `B|10|${name}`, 'app-10', cpu) + mark(us + 1, 'E', 'app-10', cpu);
  const trace = await loadText(call(0, 'job 10', 0) + call(2, 'job 9', 1) + call(4, 'job 2', 0) + call(6, 'c++(', 0));
  const names = async (question: object, page = ALL) => {
    const sort = { column: 'name', descending: false };
    const { items } = await spanQueries(trace).spansByName({ range: trace.range, ...question }, { ...page, sort });
    return items.map(({ name }) => name);
  };
  expect(await names({ pattern: '^JOB' }, { from: 1, count: 2 })).toEqual(['job 9', 'job 10']);
  expect(await names({ pattern: '++(' })).toEqual(['c++(']);
  expect(await names({ unnumbered: true })).toEqual(['c++(', 'job #']);
  expect(await names({ cpus: [1] })).toEqual(['job 9']);
});

test('a search numbers spans in time order across rows, also one that never ends', async () => {
  const trace = await loadText(
    mark(0, 'B|10|Draw', 'b-11') +
      mark(2, 'B|10|draw more') +
      mark(3, 'E') +
      mark(4, 'E', 'b-11') +
      mark(5, 'B|10|redraw') +
      mark(9, 'tick'),
  );
  const queries = spanQueries(trace);
  const { from } = trace.range;
  const starts = await Promise.all(
    [0, 1, 2].map(async (index) => (await queries.foundSpan('DRAW', index)).from - from),
  );
  expect(starts).toEqual([0, 2000, 5000]);
  expect([await queries.countFoundSpans('draw'), await queries.countFoundSpans('draw', from + 2000)]).toEqual([3, 1]);
  expect([...(await queries.foundSpanDensity('draw', { from, bucketNs: 3000, buckets: 3 }))]).toEqual([2, 1, 0]);
});
