// Feeds mutated input to Wakeline's parsers, each case under a cap on time and memory.
//
//   npm run fuzz -- [TARGET…] [--cases 100000] [--from 0]
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { buildNode } from './build-node.mjs';
import { bundle } from './bundle.mjs';

const BATCH = 10_000;
/** Cases make much short-lived garbage, which is cheaper to collect rarely and on one thread. */
const NODE_FLAGS = [
  '--max-old-space-size=512',
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--single-threaded-gc',
];
const HANG_MS = 30_000;
const FAULTS_FOLDER = 'test-results/fuzz';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cases: { type: 'string', default: '100000' }, from: { type: 'string', default: '0' } },
});

const folder = mkdtempSync(join(tmpdir(), 'wakeline-fuzz-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
const runner = join(folder, 'run-cases.js');
await buildNode();
cpSync('dist/plugins', join(folder, 'plugins'), { recursive: true });
// The demangler finds its WebAssembly there.
symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
await bundle('testing/fuzz/run-cases.ts', folder, { define: { WAKELINE_VERSION: '"fuzz"' } });
const { TARGETS, casesOf } = createRequire(import.meta.url)(runner);

/** Gives the outcomes from `first` on. They end early, with a fault, at a case that hangs or kills the process. */
async function runBatch(name, first, end) {
  const child = spawn(process.execPath, [...NODE_FLAGS, runner, name, first, end], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, TMPDIR: folder, WAKELINE_CONFIG_DIR: folder },
  });
  const exited = new Promise((resolve) => child.on('close', (code, signal) => resolve(signal ?? code)));
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
  const outcomes = [];
  for await (const line of createInterface(child.stdout)) {
    outcomes.push(JSON.parse(line));
    watchdog.refresh();
  }
  const status = await exited;
  clearTimeout(watchdog);
  if (status !== 0 || outcomes.length === 0) outcomes.push({ fault: `It hung or ended the process (${status}).` });
  return outcomes;
}

async function fuzz(name) {
  const first = Number(values.from);
  const end = first + Math.ceil(Number(values.cases) / (TARGETS[name].rarity ?? 1));
  const kinds = new Set();
  let [accepted, faults] = [0, 0];
  for (let number = first; number < end;) {
    for (const { accepted: wasAccepted, fault } of await runBatch(name, number, Math.min(end, number + BATCH))) {
      if (wasAccepted) accepted++;
      if (fault) faults++;
      // Faults are of one kind if they were thrown from one place.
      const kind = fault && (/\n +at .*/.exec(fault)?.[0] ?? fault.slice(0, 20));
      if (kind && !kinds.has(kind)) {
        kinds.add(kind);
        const path = join(FAULTS_FOLDER, `${name}-${number}`);
        mkdirSync(FAULTS_FOLDER, { recursive: true });
        writeFileSync(path, casesOf(name)(number).input);
        console.log(`${path}: ${fault}\n`);
      }
      number++;
    }
  }
  console.log(`${name}: ${end - first} cases, ${accepted} accepted, ${faults} faults`);
  if (faults > 0) process.exitCode = 1;
}

const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown !== undefined || !(Number(values.cases) > 0 && Number(values.from) >= 0)) {
  console.error(`Usage: npm run fuzz -- [${Object.keys(TARGETS).join(' | ')}]… [--cases N] [--from N]`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) await fuzz(name);
