import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { FtraceParser } from 'wakeline/plugin';
import { bundle } from '../../../scripts/bundle.mjs';
import { scratchFolder } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';
import { CHUNK_BYTES } from './chunk-ring';

const PARSERS: FtraceParser[] = [
  ['sched_waking', 'comm=%s pid=%d', 'comm', 'pid'],
  ['sched_waking', '%-4s:%x at %p', ['comm', (text) => text.toUpperCase()], ['pid', (text) => text.length], 'ip'],
];
const head = (n: number) => `t-${n}-${n + 1} [00${n % 4}] 5.${String(n).padStart(6, '0')}: `;

/** Lines, and the text and fields of the event in them. */
const SHAPES = [
  (n: number) => [`sched_waking: comm=c ${n % 50} pid=${n}`, { comm: `c ${n % 50}`, pid: n }],
  (n: number) => [`sched_waking: comm=${'long'.repeat(20)} pid=${n}\r`, { comm: 'long'.repeat(20), pid: n }],
  (n: number) => [`sched_waking: ab  :ff at f${n % 9}+0x4/0x8`, { comm: 'AB', pid: 2, ip: `f${n % 9}` }],
  (n: number) => [`sched_waking: comm=a pid=${n} extra=1\nstray line`, { comm: 'a', pid: n, extra: 1 }],
  (n: number) => [`probe: first\nsecond ${n}`, { buf: `first\nsecond ${n}` }],
  (n: number) => [`probe: n=${n}\nCPU:1 [LOST 3 EVENTS]`, { n }],
  (n: number) => [`probe: n=${n}\n => frame`, { n }],
] as ((n: number) => [string, object])[];

test('lines read the same whether or not a scanner takes them, wherever chunks end', async () => {
  const shapes = fc.sample(fc.nat(SHAPES.length + 5), { seed: 1, numRuns: 16_000 });
  const written = shapes.map((shape, n) => (SHAPES[shape] ?? SHAPES[0])(n));
  const text = written.map(([body], n) => `${head(n)}${body}\n`).join('');
  expect(text.length).toBeGreaterThan(3 * CHUNK_BYTES);

  const { events, lost, warnings } = await readEvents(text, PARSERS);
  let line = 1;
  const expected = written.map(([body, fields], n) => {
    const event = [`t-${n}`, n + 1, n % 4, 5e9 + 1000 * n, line, fields, body.includes('=>') ? ['frame'] : undefined];
    line += body.split('\n').length;
    return JSON.stringify(event);
  });
  const found = events.map((e) => JSON.stringify([e.comm, e.pid, e.cpu, Number(e.ns), e.line, e.fields, e.stack]));
  expect(found).toEqual(expected);
  expect(lost).toHaveLength(shapes.filter((shape) => shape === 5).length);
  const kinds = shapes.flatMap((shape) => ({ 3: 'unreadable-line', 4: 'continued-line' })[shape] ?? []);
  expect(warnings.map(({ kind }) => kind)).toEqual(kinds);
});

test('the bundled threads unpack and scan a large trace', async () => {
  const folder = scratchFolder();
  // The spaces make it large enough for threads.
  const lines = 60_000;
  const text = Array.from(
    { length: lines },
    (_, n) => `${head(n)}sched_waking:${' '.repeat(250)}comm=${n % 1000} pid=${n}\n`,
  ).join('');
  writeFileSync(join(folder, 'trace'), gzipSync(text, { level: 1 }));
  writeFileSync(
    join(folder, 'sum.ts'),
    `import { openInput } from ${JSON.stringify(join(process.cwd(), 'core/read/input/open-input'))};
    import { textFormats } from ${JSON.stringify(join(process.cwd(), 'core/read/text/formats'))};
    let threads = 0, sum = 0, fields;
    process.on('worker', () => threads++);
    openInput(process.argv[2]).then(async (source) => {
      const defineType = (type) => ((fields = [type.field('comm'), type.field('pid')]), 0);
      const reader = await textFormats[0].open(source, { parsers: ${JSON.stringify([PARSERS[0]])}, defineType });
      do while (reader.next()) sum += Number(fields[0].read()) + fields[1].read() + reader.time / 1000;
      while (await reader.more());
      source.close();
      setImmediate(() => console.log(JSON.stringify({ sum, threads })));
    });`,
  );
  const entryPoints = {
    sum: join(folder, 'sum.ts'),
    'scan.thread': 'core/read/text/scan.thread.ts',
    'unpack.thread': 'core/read/input/unpack.thread.ts',
  };
  await bundle(entryPoints, folder);

  const output = execFileSync(process.execPath, [join(folder, 'sum.js'), join(folder, 'trace')], { timeout: 50_000 });
  const { sum, threads } = JSON.parse(output.toString());
  expect(sum).toBe((lines / 1000) * ((999 * 1000) / 2) + lines * (lines - 1));
  expect(threads).toBeGreaterThanOrEqual(Math.min(2, availableParallelism()));
});
