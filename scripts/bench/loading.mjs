// Times whole processes: Wakeline and a peer in turn, several times over, so that both meet the same machine.
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { PROFILE_SYMBOLS } from './profile-trace.mjs';

const FILTER = 'sched_switch: prev_pid==299 && next_prio<120';
const PERFETTO_SQL = '../shared/tools/perfetto-sql';
const EMPTY_NODE = { peerName: 'an empty Node', peer: [process.execPath, '-e', '0'] };

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const wakeline = (...args) => [process.execPath, 'dist/wakeline.js', ...args];
const loading = (input, against) => ({
  name: basename(input),
  input,
  ours: wakeline('summary', input, '--json'),
  ...against,
});
const timehist = (input) => ({
  peerName: 'perf sched timehist -s',
  peer: ['perf', 'sched', 'timehist', '-s', '-f', '-i', input],
});
const kshark = (input, scratch) => ({ peerName: 'kshark-load', peer: [join(scratch, 'kshark-load'), input] });
const diagnosing = (input) => ({
  ...{ name: `diagnose ${basename(input)}`, input, ours: wakeline('diagnose', input, '--json') },
  ...{ peerName: 'loading alone', peer: wakeline('summary', input, '--json') },
});

/** A trace of the user's own, against the usual tool for its format. */
function ownContests(input, scratch) {
  const magic = Buffer.alloc(10);
  const file = openSync(input);
  readSync(file, magic);
  closeSync(file);
  const against = magic.includes('Dtracing')
    ? kshark(input, scratch)
    : magic.includes('PERFILE')
      ? timehist(input)
      : EMPTY_NODE;
  return [loading(input, against), diagnosing(input)];
}

function contests(folder, scratch) {
  const file = (name) => join(folder, name);
  const againstKshark = (name) => loading(file(name), kshark(file(name), scratch));
  const filtered = ['report', '-F', FILTER, file('busy.dat')];
  return [
    againstKshark('busy.dat'),
    againstKshark('busy-zstd.dat'),
    againstKshark('busy-x10.dat'),
    loading(file('busy-perf.data'), timehist(file('busy-perf.data'))),
    loading(file('busy.txt'), {
      peerName: 'trace-cmd report -N',
      peer: ['trace-cmd', 'report', '-N', file('busy.dat')],
    }),
    loading(file('player.dat'), EMPTY_NODE),
    loading(file('busy.pftrace'), {
      peerName: 'perfetto-sql',
      peer: [PERFETTO_SQL, file('busy.pftrace'), 'select count(*) from sched'],
    }),
    diagnosing(file('busy.dat')),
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

/** Wall time, CPU time and peak resident memory. The output goes to a file, and the user's own plugins stay out. */
function measure(command, scratch) {
  const output = openSync(join(scratch, 'output'), 'w');
  const env = { ...process.env, WAKELINE_CONFIG_DIR: scratch };
  const started = performance.now();
  const run = spawnSync('time', ['-f', '%M %U %S', '-o', join(scratch, 'usage'), ...command], {
    stdio: ['ignore', output, 'pipe'],
    env,
  });
  const seconds = (performance.now() - started) / 1000;
  closeSync(output);
  rmSync(join(scratch, 'output'));
  if (run.error) throw new Error(`The benchmark needs GNU time (Debian's package time): ${run.error.message}`);
  if (run.status !== 0) throw new Error(`${command.join(' ')} failed: ${run.stderr}`);
  const [kibibytes, user, system] = readFileSync(join(scratch, 'usage'), 'utf8').split(' ').map(Number);
  return { seconds, cpu: user + system, megabytes: (kibibytes * 1024) / 1e6 };
}

function buildKsharkLoader(program) {
  const { status } = spawnSync('cc', ['-O2', 'scripts/bench/kshark-load.c', '-lkshark', '-o', program], {
    stdio: 'inherit',
  });
  if (status !== 0) throw new Error("Install libkshark-dev and libjson-c-dev, to build KernelShark's loader.");
}

/** Prints a table. A ratio is the median of each pair's own, with their range. */
export function benchLoading(path, { rounds, only }) {
  const scratch = mkdtempSync(join(tmpdir(), 'wakeline-bench-'));
  try {
    const all = (statSync(path).isDirectory() ? contests : ownContests)(path, scratch).filter(({ name }) =>
      only.test(name),
    );
    if (all.length > 0)
      console.log(
        "| Input | Wakeline | Peer | Peer's | Wall time | CPU time | Memory |\n|---|---|---|---|---|---|---|",
      );
    for (const { name, input, ours, peerName, peer } of all) {
      if (!existsSync(input)) {
        console.error(`${input} is missing, so ${name} is not measured.`);
        continue;
      }
      if (peerName === 'kshark-load' && !existsSync(peer[0])) buildKsharkLoader(peer[0]);
      // The first pair only fills the page cache.
      const runs = Array.from({ length: rounds + 1 }, () => [measure(ours, scratch), measure(peer, scratch)]).slice(1);
      const figure = (side, key) => median(runs.map((run) => run[side][key]));
      const cost = (side) => `${figure(side, 'seconds').toFixed(2)} s, ${figure(side, 'megabytes').toFixed(0)} MB`;
      const ratio = (key) => {
        const ratios = runs.map(([a, b]) => a[key] / b[key]);
        return `${median(ratios).toFixed(2)}× (${Math.min(...ratios).toFixed(2)}–${Math.max(...ratios).toFixed(2)})`;
      };
      console.log(
        `| ${[name, cost(0), peerName, cost(1), ...['seconds', 'cpu', 'megabytes'].map(ratio)].join(' | ')} |`,
      );
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
