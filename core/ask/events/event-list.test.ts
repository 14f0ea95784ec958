import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { line, loadFile, loadText, scratchFolder, switchLine, wakeLine } from '../../../testing/load-text';
import { eventQueries } from './event-queries';
import { eventFileService } from '../../app/services/event-file-service';
import { BLOCK, MatchSet } from './match-set';

const ALL = { filters: [], rows: [] };
const COUNT = 3 * BLOCK + 100;
/** Event `n` is at microsecond `n`, on CPU `n % 3`. */
const numbered = () =>
  loadText(Array.from({ length: COUNT }, (_, n) => line(n, n % 3, 'a-1', `probe: n=${n}`)).join(''));

function listed(queries, scope) {
  let progress;
  do progress = queries.extendList(scope);
  while (progress.done < 1);
  const pages = Array.from({ length: Math.ceil(progress.length / 1000) }, (_, page) => page * 1000);
  return pages.flatMap((first) => queries.listedEvents(scope, first, 1000));
}

test('rank and select agree with a plain list, in any order of filling', () => {
  const blocks = fc.uniqueArray(fc.nat(200), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(
      blocks,
      fc.uniqueArray(fc.nat(BLOCK - 1), { maxLength: 40 }),
      fc.nat(202 * BLOCK),
      (order, bits, probe) => {
        const set = new MatchSet();
        const flags = new Uint8Array(BLOCK);
        for (const bit of bits) flags[bit] = 1;
        for (const block of order) {
          set.setBlock(block, flags);
          set.rank(probe);
        }
        const members = order.flatMap((block) => bits.map((bit) => block * BLOCK + bit)).sort((a, b) => a - b);
        expect(members.map((_, rank) => set.select(rank))).toEqual(members);
        expect(members.map((id) => set.rank(id))).toEqual([...members.keys()]);
        expect(set.rank(probe)).toBe(members.filter((id) => id < probe).length);
      },
    ),
    { seed: 5 },
  );
});

test('a list holds what its filters, rows and range let through', async () => {
  const trace = await numbered();
  const queries = eventQueries(trace);
  const at = (n) => trace.events.time(0) + 1000 * n;
  const ids = [...Array(COUNT).keys()];
  fc.assert(
    fc.property(
      fc.nat(COUNT),
      fc.nat(COUNT),
      fc.subarray([5, 7]),
      fc.subarray([0, 2]),
      (from, length, divisors, cpus) => {
        const scope = {
          filters: divisors.map((divisor) => `probe: n % ${divisor} == 0`),
          rows: cpus.map((cpu) => trace.model.cpu(cpu).id),
          range: { from: at(from), to: at(from + length) },
        };
        const expected = ids
          .filter((n) => n >= from && n <= from + length && (cpus.length === 0 || cpus.includes(n % 3)))
          .filter((n) => divisors.length === 0 || divisors.some((divisor) => n % divisor === 0));
        expect(listed(queries, scope).map(({ text }) => text)).toEqual(expected.map((n) => `n=${n}`));
        const before = expected.filter((n) => n < 3000).length;
        expect(queries.listPosition(scope, { time: at(3000) })).toBe(before);
        const density = queries.listDensity(scope, { from: at(0), bucketNs: 3e6, buckets: 3 });
        expect([density[0], density[1] + density[2]]).toEqual([before, expected.length - before]);
      },
    ),
    { seed: 5, numRuns: 15 },
  );
});

test("a task's events are those in it and about it, and not those of the next task with its pid", async () => {
  const trace = await loadText(
    [
      switchLine(0, 0, 'a-1', 'S', 'b-2'),
      line(1, 0, 'b-2', 'probe: n=1'),
      wakeLine(2, 0, 'b-2', 'a-1'),
      switchLine(3, 0, 'b-2', 'R', 'a-1'),
      line(4, 0, 'a-1', 'probe: n=2'),
      switchLine(5, 0, 'a-1', 'X', 'b-2'),
      line(6, 0, 'b-2', 'task_newtask: pid=1 comm=c clone_flags=0 oom_score_adj=0'),
      switchLine(7, 0, 'b-2', 'R', 'c-1'),
      line(8, 0, 'c-1', 'probe: n=3'),
    ].join(''),
  );
  const lives = trace.model.rows.tasks.filter(({ pid }) => pid === 1);
  const idsOf = (task) => listed(eventQueries(trace), { filters: [], rows: [task.id] }).map(({ id }) => id);
  expect(lives.map(idsOf)).toEqual([
    [0, 2, 3, 4, 5],
    [7, 8],
  ]);
});

test('a search ignores case and takes its text as it is', async () => {
  const queries = eventQueries(await numbered());
  const find = (text) => listed(queries, { ...ALL, text }).map(({ id }) => id);
  const beginWith61 = Array.from({ length: COUNT }, (_, id) => id).filter((id) => String(id).startsWith('61'));
  expect(find('PROBE: n=61')).toEqual(beginWith61);
  expect(find('100.000777')).toEqual([777]);
  expect(find('n=.')).toEqual([]);
});

test('an event is listed under the name that other events tell', async () => {
  const queries = eventQueries(
    await loadText(switchLine(0, 0, 'swapper-0', 'R', 'app-7') + line(1, 0, '<...>-7', 'probe: n=1')),
  );
  expect(listed(queries, { ...ALL, text: 'app-7 probe' })).toMatchObject([{ comm: 'app' }]);
});

test('filters are checked and completed against the trace', async () => {
  const queries = eventQueries(await loadFile('fixtures/player.txt.zst'));
  expect(await queries.checkFilter('sched_process_exit: pid == 1')).toEqual({ missing: [] });
  expect(await queries.checkFilter('sched_switch: next_pdi == 1')).toMatchObject({
    missing: [{ nearest: 'next_pid' }],
  });
  expect(await queries.checkFilter('sched_switch: next_pid ==')).toMatchObject({ error: { start: 25 } });
  expect((await queries.completeFilter('cpu_idle: st', 12)).options).toEqual([{ name: 'state', kind: 'field' }]);
  expect(listed(queries, { filters: ['sched_switch: ('], rows: [] })).toEqual([]);
});

test('the filter offered for a field finds its event', async () => {
  const queries = eventQueries(await loadFile('fixtures/player.dat.zst'));
  const firsts = new Map(listed(queries, ALL).map((event) => [event.name, event]));
  expect(firsts.size).toBeGreaterThan(30);
  for (const { id, time } of firsts.values()) {
    for (const { filter } of queries.eventFacts(id).fields.filter((field) => field.filter)) {
      const found = listed(queries, { filters: [filter], rows: [], range: { from: time, to: time } });
      expect(
        found.map((event) => event.id),
        filter,
      ).toContain(id);
    }
  }
});

async function saving() {
  const queries = eventQueries(
    await loadText(
      line(1, 0, 'a-1', 'probe: n=1') +
        'CPU:0 [LOST 3 EVENTS]\n' +
        line(2, 0, 'a-1', 'other: n=2') +
        line(3, 0, 'a-1', 'probe: n=3'),
    ),
  );
  const folder = scratchFolder();
  const path = join(folder, 'saved.txt');
  writeFileSync(path, 'earlier');
  const host = { saveFile: (_, write) => write(path).then(() => path) };
  const service = eventFileService({ host, queries: () => queries, emit() {}, onDispose() {} });
  return { service, folder, path, scope: { filters: ['probe'], rows: [] } };
}

test('a saved list keeps the losses between its events', async () => {
  const { service, path, scope } = await saving();
  expect(await service.save('name', scope, 2)).toBe(path);
  expect(readFileSync(path, 'utf8').match(/n=\d|LOST \d/g)).toEqual(['n=1', 'LOST 3', 'n=3']);
});

test('a cancelled save leaves the earlier file', async () => {
  const { service, folder, path, scope } = await saving();
  const saved = service.save('name', scope, 2);
  service.cancel();
  expect(await saved).toBeUndefined();
  expect(readdirSync(folder)).toEqual(['saved.txt']);
  expect(readFileSync(path, 'utf8')).toBe('earlier');
});
