// Times queries as the window asks them, in a trace's worker, against the loading of that trace in the same worker.
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as rest } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';

/** For each table, a first query and a later grouping by other columns. */
const QUERIES = {
  spans: [
    'SELECT state, count(*), sum(duration_ns) FROM spans GROUP BY 1',
    'SELECT row_id, cpu, count(*), max(end_ns) FROM spans GROUP BY ALL',
  ],
  sched_switch: [
    'SELECT next_comm, count(*) FROM sched_switch GROUP BY 1',
    'SELECT prev_pid, prev_state, count(*) FROM sched_switch GROUP BY ALL',
  ],
};
/** Nobody writes the next query sooner. In this time the other columns are filled. */
const TYPING_MS = 8000;

/** The first million lines of busy.txt, under the heading by which Perfetto knows ftrace text. */
export function writeFirstMillion(folder) {
  const [whole, part] = ['busy.txt', 'busy-1m.txt'].map((name) => join(folder, name));
  if (existsSync(whole) && !existsSync(part))
    writeFileSync(part, `# tracer: nop\n${execFileSync('head', ['-n', '1000000', whole], { maxBuffer: 1 << 30 })}`);
}

async function timed(work) {
  const started = performance.now();
  const fault = (await work())?.fault;
  if (fault) throw new Error(fault.message);
  return performance.now() - started;
}

async function round(path, [first, later]) {
  const workerData = { request: { path }, pluginSlot: new Int32Array(new SharedArrayBuffer(4)) };
  let worker, queries;
  const load = await timed(
    () =>
      new Promise((loaded, failed) => {
        worker = new Worker(resolve('dist/worker.js'), { workerData }).on('error', failed);
        const channel = { post: (data) => worker.postMessage(data), on: (take) => worker.on('message', take) };
        queries = createBirpc({ progress() {}, pluginFiles() {}, loaded, failed }, { ...channel, timeout: -1 });
      }),
  );
  try {
    const firstMs = await timed(() => queries.runSql(first));
    const againMs = await timed(() => queries.runSql(first));
    await rest(TYPING_MS);
    return { ratio: firstMs / load, againMs, laterMs: await timed(() => queries.runSql(later)) };
  } finally {
    await worker.terminate();
  }
}

function spread(values, digits) {
  const sorted = values.toSorted((a, b) => a - b).map((value) => value.toFixed(digits));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** The first query includes starting DuckDB. */
export async function benchSql(folder, { rounds }) {
  const path = join(folder, 'busy.dat');
  if (!existsSync(path)) return console.error(`${path} is missing, so queries are not measured.`);
  console.log('| Table of busy.dat | First query, × loading | Again, ms | By other columns, ms |\n|---|---|---|---|');
  for (const [table, queries] of Object.entries(QUERIES)) {
    const runs = [];
    while (runs.length < rounds) runs.push(await round(path, queries));
    const figure = (key, digits) =>
      spread(
        runs.map((run) => run[key]),
        digits,
      );
    console.log(`| ${[table, figure('ratio', 2), figure('againMs', 0), figure('laterMs', 0)].join(' | ')} |`);
  }
}
