import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadText, switchLine, wakeLine } from '../../testing/load-text';
import { timelineQueries } from '../ask/timeline/timeline-queries';
import { axisTicks } from './axis-ticks';
import { pixelOf, TASK_COLORS, THEMES } from './colors';
import { chartSvg, preparePicture, type PictureOptions } from './picture';
import type { Box, Cells } from './surface';
import { SvgSurface } from './svg-surface';
import { TimeScale } from './time-scale';
import { layOutRows } from './row-layout';
import { buildRowTree } from './row-tree';

const IDLE = 'swapper-0';
/** The picture has 240 pixels of names, and so 1000 of plot. */
const WIDTH = 1240;
const run = (from: number, to: number, task: string, cpu = 0) =>
  switchLine(from, cpu, IDLE, 'R', task) + switchLine(to, cpu, task, 'S', IDLE);

class Recorder extends SvgSurface {
  rects: (Box & { color: string })[] = [];
  images: (Cells & Box)[] = [];
  texts: string[] = [];
  override rect(x: number, y: number, width: number, height: number, color: string) {
    this.rects.push({ x, y, width, height, color });
  }
  override cells(cells: Cells, box: Box) {
    this.images.push({ ...cells, ...box, pixels: cells.pixels.slice(0, cells.columns * cells.lines) });
  }
  override text(text: string) {
    this.texts.push(text);
  }
}

async function record(text: string, options: PictureOptions, plugins = {}) {
  const queries = timelineQueries(await loadText(text, plugins));
  const first = queries.info().range.from;
  const range = options.range && { from: first + options.range.from, to: first + options.range.to };
  const recorder = new Recorder();
  (await preparePicture(queries, { width: WIDTH, ...options, range })).draw(recorder);
  return recorder;
}

describe('spans', () => {
  test('lie where their times are, in one colour on the CPU and in the task', async () => {
    const text = wakeLine(0, 0, IDLE, 'a-9') + run(200, 500, 'a-9') + run(990, 1000, 'b-10');
    const { rects, texts } = await record(text, {});
    const places = (color: string) =>
      rects
        .filter((rect) => rect.color === color && rect.x >= 240 && rect.width > 20)
        .map(({ x, width }) => [x - 240, width]);
    expect(places(TASK_COLORS[0])).toEqual([
      [200, 300],
      [200, 300],
    ]);
    expect(places(THEMES.light.states.waiting)).toEqual([[0, 200]]);
    expect(texts).toEqual(expect.arrayContaining(['a · 300 µs', 'waiting for a CPU · 200 µs']));
  });

  test('a column is solid as high as its task is busy', async () => {
    let text = '';
    for (let us = 0; us < 100_000; us += 20) text += run(us, us + 5, 'a-9');
    const { images } = await record(text, { range: { from: 0, to: 100e6 }, rows: (row) => row.name === 'a' });
    const [{ pixels, columns }] = images;
    expect(columns).toBe(1000);
    expect(pixels.filter((pixel) => pixel === pixelOf(TASK_COLORS[0])).length / pixels.length).toBe(0.25);
  });

  test('a CPU that is always busy is solid at every zoom', async () => {
    const lengths = fc.sample(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 900 })), {
      seed: 4,
      numRuns: 2000,
    });
    let [text, us] = [switchLine(0, 0, IDLE, 'R', 't-1'), 0];
    lengths.forEach(
      (length, at) => (text += switchLine((us += length), 0, `t-${1 + (at % 5)}`, 'R', `t-${1 + ((at + 1) % 5)}`)),
    );
    const queries = timelineQueries(await loadText(text));
    const solid = TASK_COLORS.map(pixelOf);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1000, max: us * 500 }), fc.nat(us * 400), async (length, start) => {
        const from = queries.info().range.from + 5e6 + start;
        const range = { from, to: from + length };
        const padded = { ...queries, slice: (rows) => queries.slice(rows, new TimeScale(range, 0, 1000).paddedGrid()) };
        const recorder = new Recorder();
        (await preparePicture(padded, { width: WIDTH, range, rows: ({ kind }) => kind === 'cpu' })).draw(recorder);
        const isSolid = new Array(1000).fill(false);
        for (const { x, width, color, height } of recorder.rects)
          if (height === 17)
            isSolid.fill(solid.includes(pixelOf(color)), Math.max(0, x - 240), Math.max(0, x - 240 + width));
        for (const { x, pixels, columns } of recorder.images) {
          // The top line, which is the first to turn pale.
          pixels.subarray(0, columns).forEach((pixel, at) => pixel && (isSolid[x - 240 + at] = solid.includes(pixel)));
        }
        expect(isSolid.indexOf(false)).toBe(-1);
      }),
      { seed: 4, numRuns: 150 },
    );
  });

  test('a short wait in a long run leaves a notch, and no gap', async () => {
    const text =
      switchLine(0, 0, IDLE, 'R', 'a-9') +
      switchLine(500_400, 0, 'a-9', 'R', 'b-10') +
      switchLine(500_402, 0, 'b-10', 'S', 'a-9');
    const { images, rects } = await record(text + switchLine(1e6, 0, 'a-9', 'S', IDLE), {
      rows: (row) => row.name === 'a',
    });
    const [wait, own] = [THEMES.light.states.waiting, TASK_COLORS[0]].map(pixelOf);
    expect(images).toMatchObject([{ x: 740, width: 1 }]);
    expect([...images[0].pixels]).toEqual([wait, own, own, own, own, own, own, own]);
    const runs = rects.filter(({ color, width }) => color === TASK_COLORS[0] && width > 20);
    expect(runs).toMatchObject([
      { x: 240, width: 500 },
      { x: 740, width: 500 },
    ]);
  });

  test('one microsecond shows at its place in any view, also from an answer for another view', async () => {
    const queries = timelineQueries(
      await loadText(run(0, 1, 'b-10') + run(5e6, 5e6 + 1, 'a-9') + run(1e7, 1e7 + 1, 'b-10')),
    );
    const at = queries.info().range.from + 5e9;
    const part = fc.double({ min: 0.01, max: 0.99, noNaN: true });
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1e6, max: 4e9 }), part, async (length, before) => {
        const range = { from: at - length * before, to: at + length * (1 - before) };
        const padded = {
          ...queries,
          slice: (rows: number[]) => queries.slice(rows, new TimeScale(range, 0, 1000).paddedGrid()),
        };
        const recorder = new Recorder();
        (await preparePicture(padded, { width: WIDTH, range, rows: (row) => row.name === 'a' })).draw(recorder);
        const [image] = recorder.images;
        expect(Math.abs(image.x - 240 - before * 1000)).toBeLessThan(2.5);
        expect(image.pixels.some((pixel) => pixel !== 0)).toBe(true);
      }),
      { seed: 2, numRuns: 200 },
    );
  });
});

test('a log scale puts powers of ten at equal steps, and a line is cut at the edge on its slope', async () => {
  const plugin = `export default { do_start(proj) {
    const series = proj.generic_find_series('depth', { style: 'lines' });
    [1, 10, 100].forEach((value, index) => proj.generic_add_sample(series, index * 1e6, value));
  } }`;
  const queries = timelineQueries(await loadText(run(0, 2000, 'a-9'), { 'depth.js': plugin }));
  const { key } = queries.rows().find(({ name }) => name === 'depth')!;
  const pointsOf = async (log: boolean, range = { from: 0, to: 2e6 }) => {
    const annotations = { seriesLooks: { [key]: { log } } };
    const { svg } = await chartSvg(queries, { width: WIDTH, range, rows: (row) => row.key === key, annotations });
    const path = /<path d="([^"]*)"[^>]*stroke-width="1.5"/.exec(svg)![1];
    return path
      .slice(1)
      .split('L')
      .map((point) => point.split(',').map(Number));
  };
  const [one, ten, hundred] = await pointsOf(true);
  expect([one[0], ten[0], hundred[0]]).toEqual([240, 740, 1240]);
  expect(ten[1]).toBeCloseTo((one[1] + hundred[1]) / 2, 1);

  const linear = await pointsOf(false);
  const [left] = await pointsOf(false, { from: 1.5e6, to: 1.5e6 + 10 });
  expect(left[1]).toBeCloseTo((linear[1][1] + linear[2][1]) / 2, 1);
});

test('an SVG has its axis and legend, and names stay text', async () => {
  const queries = timelineQueries(await loadText(run(0, 1000, '<b>&"x\x1b-9')));
  const { svg, rowsLeftOut } = await chartSvg(queries);
  expect(svg).toContain('>&lt;b&gt;&amp;&quot;x\\x1b</text>');
  expect(svg).not.toContain('<b>');
  expect(svg).toMatch(/>100\.0005 s<.*>Running</s);
  // Nothing in it waits.
  expect(svg).not.toContain('Waiting for a CPU');
  expect(rowsLeftOut).toBe(0);
});

test("a marker's flag does not cover the length of the selection", async () => {
  const queries = timelineQueries(await loadText(run(0, 1000, 'a-9')));
  const from = queries.info().range.from + 500_000;
  const annotations = { selection: { from, to: from + 7700 }, markers: [{ time: from + 7700, name: 'the end' }] };
  const { svg } = await chartSvg(queries, { width: WIDTH, annotations });
  const xOf = (text: string) => Number(new RegExp(`<text x="([\\d.]+)"[^>]*>${text}<`).exec(svg)![1]);
  const widthOf = (text: string) => new SvgSurface().measure(text);
  expect(xOf('7.700 µs') - widthOf('7.700 µs') / 2).toBeGreaterThan(xOf('the end') + widthOf('the end'));
});

test('a folded group shows what its rows amount to', async () => {
  const queries = timelineQueries(await loadText(run(0, 100, 'a-9') + run(900, 1000, 'b-10')));
  const look = { wanted: ({ kind }) => kind === 'task', scale: 1, idle: true, frequency: true };
  const layout = layOutRows(buildRowTree(queries.rows()), { ...look, collapsed: new Set(['group:user']) });
  const recorder = new Recorder();
  (await preparePicture(queries, { width: WIDTH, layout })).draw(recorder);
  const [{ pixels, columns }] = recorder.images;
  expect(pixels.subarray(0, columns).filter((pixel) => pixel === pixelOf(THEMES.light.groups.user))).toHaveLength(200);
  expect(recorder.texts).toContain('2 summed');
});

test('a picture says how many rows it has left out', async () => {
  const text = Array.from({ length: 500 }, (_, task) => run(task * 10, task * 10 + 5, `t${task}-${task + 100}`)).join(
    '',
  );
  const { svg, rowsLeftOut } = await chartSvg(timelineQueries(await loadText(text)));
  expect(svg.match(/>t\d+</g)!.length + rowsLeftOut).toBe(500);
  expect(svg).toContain(`${rowsLeftOut} more rows left out`);
});

test('ticks of the axis are round on the clock, and their labels are exact and apart', () => {
  const clocks = fc.record({ originNs: fc.bigInt(0n, 2n ** 63n).map(String), unit: fc.constant('ns' as const) });
  fc.assert(
    fc.property(
      clocks,
      fc.integer({ min: -1e9, max: 1e9 }),
      fc.double({ min: 1, max: 13, noNaN: true }),
      (clock, from, digits) => {
        const scale = new TimeScale({ from, to: from + 10 ** digits }, 0, 1000);
        const { step, major } = axisTicks(scale, clock);
        expect(major.length).toBeGreaterThan(1);
        for (const { time, label } of major) {
          const [whole, fraction = ''] = label.replace(' s', '').split('.');
          const value = BigInt(clock.originNs) + BigInt(time);
          expect(BigInt(whole + fraction.padEnd(9, '0'))).toBe(value);
          expect(value % BigInt(step)).toBe(0n);
          expect(step / scale.nsPerPixel).toBeGreaterThan(label.length * 7);
        }
      },
    ),
    { seed: 3, numRuns: 300 },
  );
});

test('a padded grid serves its own view and a small pan, but not a doubled zoom', () => {
  const scaleOf = (from: number, to: number) => new TimeScale({ from, to }, 0, 1000);
  const grid = scaleOf(5e6, 6e6).paddedGrid();
  expect(grid.bucketNs).toBe(1024);
  const views = [scaleOf(5e6, 6e6), scaleOf(5.05e6, 6.05e6), scaleOf(5.5e6, 6.5e6), scaleOf(5e6, 5.5e6)];
  expect(views.map((scale) => scale.isServedBy(grid))).toEqual([true, true, false, false]);
});
