import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { bundle } from '../../../scripts/bundle.mjs';
import { traceDatBuilder } from '../../../testing/binary/build-trace-dat';
import { loadFile, scratchFolder } from '../../../testing/load-text';

const [CPUS, PAGES, EACH] = [4, 70, 200];
const { file, page, entry, tick } = traceDatBuilder({ pageSize: 65536 });

/** The CPUs take turns, and event `n` is at time `n`. CPU 1 has two losses, and CPU 2 two damaged pages. */
function largeTrace(container) {
  const cpus = Array.from({ length: CPUS }, (_, cpu) =>
    Array.from({ length: PAGES }, (_, at) => {
      const first = at * EACH * CPUS + cpu;
      const entries = Array.from({ length: EACH }, (_, i) => entry(i === 0 ? 0 : CPUS, tick(first + i * CPUS)));
      const bytes = page(BigInt(first), entries, cpu === 1 && at % 50 === 10 ? at : undefined);
      return cpu === 2 && at % 50 === 15 ? bytes.fill(0x7f, 8, 11) : bytes;
    }),
  );
  return file(container, { instances: { '': cpus } });
}

const READER = `import { openInput } from ${JSON.stringify(resolve('core/read/input/open-input'))};
import { traceDatFormat } from ${JSON.stringify(resolve('core/read/trace-dat/trace-dat-format'))};
import { readEvents } from ${JSON.stringify(resolve('testing/read-events'))};
let threads = 0;
process.on('worker', () => threads++);
openInput(process.argv[2]).then((source) => readEvents(source, [], [traceDatFormat])).then(({ events, lost, warnings }) => {
  const right = events.filter(({ ns, cpu, fields }, at) =>
    fields.n === Number(ns) && cpu === fields.n % ${CPUS} && (at === 0 || events[at - 1].ns < ns));
  const damage = warnings.map(({ example }) => example.split(':')[0]);
  setImmediate(() => console.log(JSON.stringify({ events: events.length, right: right.length, lost, damage, threads })));
});`;

const FAILING_HELPER = `import fs from 'node:fs';
import ${JSON.stringify(resolve('core/read/trace-dat/merge.thread'))};
const { readSync } = fs;
let reads = 0;
fs.readSync = (...args) => { if (++reads > 100) throw new Error('EIO'); return readSync(...args); };`;

test.each([
  ['6', 'works'],
  ['zlib', 'works'],
  ['6', 'fails halfway'],
])('a large file of container %s reads whole where the helper %s', async (container, fate) => {
  const folder = scratchFolder();
  const write = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const helper = fate === 'works' ? 'core/read/trace-dat/merge.thread.ts' : write('failing.ts', FAILING_HELPER);
  await bundle({ read: write('read.ts', READER), 'merge.thread': helper }, folder);
  const output = execFileSync(process.execPath, [join(folder, 'read.js'), write('trace', largeTrace(container))]);
  const events = (CPUS * PAGES - 2) * EACH;
  expect(JSON.parse(output.toString())).toEqual({
    events,
    right: events,
    lost: [10, null, 60, null].map((count) => [count ? 1 : 2, count]),
    damage: ['CPU 2, page 16', 'CPU 2, page 66'],
    threads: Math.min(1, availableParallelism() - 1),
  });
});

test('events that are loaded in runs keep their losses, and are sorted where a clock goes back', async () => {
  const path = join(scratchFolder(), 'trace');
  const pages = [page(30n, [entry(0, tick(3))]), page(40n, [entry(0, tick(4))], 7), page(50n, [entry(0, tick(5))])];
  writeFileSync(path, file('6', { instances: { '': [[...pages, page(35n, [entry(0, tick(9))])]] } }));
  const { builder } = await loadFile(path);
  expect([0, 1, 2, 3].map((id) => builder.events.time(id))).toEqual([0, 5, 10, 20]);
  expect(builder.losses).toEqual([{ cpu: 0, count: 7, from: 5, to: 10, before: 2 }]);
});
