// The expected values are what `perf script --ns` prints for these files.
import { expect, test } from 'vitest';
import { perfDataBuilder } from '../../../testing/binary/build-perf-data';
import { loadFile } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';
import { openInput } from '../input/open-input';
import { perfDataFormat } from './perf-data-format';

async function read(name) {
  const source = await openInput(`fixtures/binary/${name}`);
  const { events, warnings, properties } = await readEvents(source, [], [perfDataFormat]).finally(() => source.close());
  expect(warnings).toEqual([]);
  return { events: events.filter(({ kind }) => kind !== 'record'), properties };
}

test.each([
  ['big-endian-perf.data.zst', 952, 11875134568n, 12341203117n],
  ['perf-pipe.data.zst', 807, 16066285534n, 16925830316n],
  ['perf-switch-records.data.zst', 670 + 1088, 18393271438n, 19465209928n],
  ['perf-zstd-pipe.data', 2, 55076682104n, 55081214093n],
  ['perf-group.data.zst', 110 + 13 + 3, 45737921532n, 45838955068n],
])('%s has its events', async (name, count, first, last) => {
  const { events } = await read(name);
  expect([events.length, events[0].ns, events.at(-1).ns]).toEqual([count, first, last]);
});

test('a big-endian payload is decoded', async () => {
  const { events, properties } = await read('big-endian-perf.data.zst');
  expect(events.find(({ name }) => name === 'sched_switch')).toMatchObject({
    ns: 11875964912n,
    comm: 'perf',
    text: 'prev_comm=perf prev_pid=119 prev_prio=120 prev_state=R+ ==> next_comm=migration/0 next_pid=15 next_prio=0',
  });
  expect(properties).toMatchObject({ cpus: 2, kernel: '6.1.0-50-s390x' });
});

test("a call chain is found after a group's counts", async () => {
  const [first] = (await read('perf-group.data.zst')).events;
  expect(first).toMatchObject({ name: 'cpu-clock', comm: 'sh', pid: 169, cpu: -1 });
  expect(first.stack.slice(0, 3)).toEqual(['0xffffffff930aa37e', '0xffffffff93ced646', '0xffffffff93e012a6']);
});

test('switch records alone give running spans', async () => {
  const { model } = await loadFile('fixtures/binary/perf-switch-records.data.zst');
  expect(model.rows.tasks.find(({ pid }) => pid === 15).lane.length).toBeGreaterThan(2);
});

test("a group's members have a sample wherever their counts have grown", async () => {
  const { events } = await read('perf-group.data.zst');
  const periods = (member) => events.filter(({ name }) => name === member).map(({ fields }) => fields.period);
  expect(periods('page-faults')).toEqual([1, 1, 40, 1, 1, 1, 1, 1, 1, 1, 38, 1, 1]);
  expect(periods('sched:sched_switch')).toHaveLength(3);
});

// The switches of this recording show that the container's threads 2, 4 and 5 are 184, 186 and 187.
test.each(['perf-container.data.zst', 'perf-container.script.txt.zst'])(
  '%s has one row for each thread',
  async (name) => {
    const { model } = await loadFile(`fixtures/pairs/${name}`);
    const ran = model.rows.tasks.filter(({ lane }) => lane.length > 2).map(({ pid }) => pid);
    expect(ran).toEqual(expect.arrayContaining([184, 186, 187]));
    expect(model.rows.tasks.filter(({ pid }) => pid > 0 && pid < 10)).toEqual([]);
  },
);

test('the totals of --off-cpu do not stretch the trace', async () => {
  const b = perfDataBuilder();
  const bytes = b.file([b.sample(0xffffffffn << 32n, 0, 7), b.sample(100n, 0, 7), b.sample(600n, 0, 7)]);
  const { events, warnings } = await readEvents(bytes, [], [perfDataFormat]);
  expect(events.map(({ ns }) => ns)).toEqual([100n, 600n]);
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/--off-cpu.*no times/) }]);
});
