// Times whole processes: Wakeline and a peer in turn, several times over, so that both meet the same machine.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROFILE_SYMBOLS } from './profile-trace.mjs';

const FILTER = 'sched_switch: prev_pid==299 && next_prio<120';
const KSHARK_SOURCE = '../shared/tools/kshark-load.c';
const PERFETTO_SQL = '../shared/tools/perfetto-sql';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function contests(folder, kshark, scratch) {
  const file = (name) => join(folder, name);
  const wakeline = (...args) => [process.execPath, 'dist/wakeline.js', ...args];
  const load = (name, peerName, peer) => ({
    name,
    input: file(name),
    ours: wakeline('summary', file(name), '--json'),
    peerName,
    peer,
  });
  const againstKshark = (name) => load(name, 'kshark-load', [kshark, file(name)]);
  const filtered = ['report', '-F', FILTER, file('busy.dat')];
  return [
    againstKshark('busy.dat'),
    againstKshark('busy-zstd.dat'),
    load('busy.txt', 'trace-cmd report -N', ['trace-cmd', 'report', '-N', file('busy.dat')]),
    load('busy-perf.data', 'perf sched timehist -s', [
      'perf',
      'sched',
      'timehist',
      '-s',
      '-f',
      '-i',
      file('busy-perf.data'),
    ]),
    load('busy.pftrace', 'perfetto-sql', [PERFETTO_SQL, file('busy.pftrace'), 'select count(*) from sched']),
    againstKshark('busy-x10.dat'),
    {
      name: 'profile',
      input: file('profile.data'),
      ours: wakeline('profile', file('profile.data'), ...PROFILE_SYMBOLS, '--all'),
      peerName: 'perf report --stdio',
      peer: ['perf', 'report', '--stdio', '-f', '-i', file('profile.data'), ...PROFILE_SYMBOLS],
    },
    {
      name: 'report -F',
      input: file('busy.dat'),
      ours: wakeline(...filtered),
      peerName: 'trace-cmd report -F',
      peer: ['trace-cmd', ...filtered],
    },
    {
      name: 'sql on busy-1m.txt',
      input: file('busy-1m.txt'),
      ours: wakeline('sql', file('busy-1m.txt'), 'SELECT next_pid, count(*) FROM sched_switch GROUP BY 1'),
      peerName: 'perfetto-sql',
      peer: [PERFETTO_SQL, file('busy-1m.txt'), 'SELECT utid, count(*) FROM sched GROUP BY 1'],
    },
    {
      name: 'sqlite from busy-1m.txt',
      input: file('busy-1m.txt'),
      ours: wakeline('export', file('busy-1m.txt'), '-o', join(scratch, 'export.sqlite')),
      peerName: 'loading alone',
      peer: wakeline('summary', file('busy-1m.txt'), '--json'),
    },
  ];
}

/** Wall time and peak resident memory. The output goes to a file, and the user's own plugins stay out. */
function measure(command, scratch) {
  const output = openSync(join(scratch, 'output'), 'w');
  const env = { ...process.env, WAKELINE_CONFIG_DIR: scratch };
  const started = performance.now();
  const run = spawnSync('time', ['-f', '%M', '-o', join(scratch, 'peak'), ...command], {
    stdio: ['ignore', output, 'pipe'],
    env,
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  rmSync(join(scratch, 'output'));
  if (run.error) throw new Error(`The benchmark needs GNU time (Debian's package time): ${run.error.message}`);
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed: ${run.stderr}`);
  return { seconds, megabytes: (Number(readFileSync(join(scratch, 'peak'), 'utf8')) * 1024) / 1e6 };
}

function ksharkLoader(folder, scratch) {
  if (existsSync(join(folder, 'kshark-load'))) return join(folder, 'kshark-load');
  const program = join(scratch, 'kshark-load');
  const { status } = spawnSync('cc', ['-O2', KSHARK_SOURCE, '-lkshark', '-o', program], { stdio: 'inherit' });
  if (status !== 0)
    throw new Error(`Put kshark-load in ${folder}, or install libkshark-dev and libjson-c-dev to build it.`);
  return program;
}

/** Prints a table of medians. A ratio is the median of each round's own. */
export function benchLoading(folder, { rounds, only }) {
  const scratch = mkdtempSync(join(tmpdir(), 'wakeline-bench-'));
  const seconds = {};
  try {
    const all = contests(folder, ksharkLoader(folder, scratch), scratch).filter(({ name }) => only.test(name));
    if (all.length > 0) console.log("| Input | Wakeline | Peer | Peer's | Time | Memory |\n|---|---|---|---|---|---|");
    for (const { name, input, ours, peerName, peer } of all) {
      if (!existsSync(input)) {
        console.error(`${input} is missing, so ${name} is not measured.`);
        continue;
      }
      // The first round only fills the page cache.
      const runs = Array.from({ length: rounds + 1 }, () => [measure(ours, scratch), measure(peer, scratch)]).slice(1);
      const figure = (side, key) => median(runs.map((run) => run[side][key]));
      const ratio = (key) => `${median(runs.map(([a, b]) => a[key] / b[key])).toFixed(2)}×`;
      const cost = (side) => `${figure(side, 'seconds').toFixed(2)} s, ${figure(side, 'megabytes').toFixed(0)} MB`;
      seconds[name] = figure(0, 'seconds');
      console.log(`| ${[name, cost(0), peerName, cost(1), ratio('seconds'), ratio('megabytes')].join(' | ')} |`);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  const growth = seconds['busy-x10.dat'] / seconds['busy.dat'];
  if (growth > 0) console.log(`\nbusy-x10.dat takes ${growth.toFixed(1)}× the time of busy.dat.\n`);
}
