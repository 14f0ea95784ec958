// Records on a real kernel in a throw-away guest, and checks the files against trace-cmd. It needs a build.
//   node scripts/check-record.mjs [--kernel 6.1]
// The guest's runner installs QEMU, a kernel and trace-cmd where they are missing, and this a C compiler.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const runner = process.env.RUN_IN_GUEST ?? '../shared/tools/run-in-guest';
const node = realpathSync(process.execPath);
const wakeline = resolve('dist/wakeline.js');
const work = mkdtempSync(join(tmpdir(), 'wakeline-check-record-'));
process.on('exit', () => rmSync(work, { recursive: true }));

const text = (name) => readFileSync(join(work, name), 'utf8');
const lines = (program, ...words) =>
  execFileSync(program, words, { cwd: work, encoding: 'utf8', maxBuffer: 2 ** 28 })
    .split('\n')
    .filter(Boolean);

/** Checks that both readers find the same events, and gives Wakeline's. */
function agreedEvents(file) {
  const theirs = lines('trace-cmd', 'report', '-t', '-R', file)
    .map((line) => /-(\d+) +\[(\d+)\] +(\d+)\.(\d{9}): (\w+):/.exec(line))
    .filter(Boolean)
    .map(([, pid, cpu, seconds, ns, event]) => `${BigInt(seconds + ns)} ${Number(cpu)} ${pid} ${event}`)
    .map((line) => line.replace(/ print$/, ' tracing_mark_write'));
  const ours = lines(node, wakeline, 'report', '--json', file).map((line) => JSON.parse(line));
  assert.ok(theirs.length > 0, `${file} has no events`);
  assert.deepEqual(ours.map(({ ns, cpu, pid, event }) => `${ns} ${cpu} ${pid} ${event}`).sort(), theirs.sort());
  console.log(`${file}: trace-cmd and Wakeline agree on ${ours.length} events`);
  return ours;
}

const script = join(work, 'script');
writeFileSync(script, `wakeline='${node} ${wakeline}'\n${readFileSync('scripts/check-record.guest.sh', 'utf8')}`);
const stories = join(work, 'stories');
const INSTALL_CC = 'apt-get update -qq && apt-get -o DPkg::Lock::Timeout=300 install -y -qq gcc libc6-dev';
if (spawnSync('cc', ['--version']).error) execFileSync('sh', ['-c', INSTALL_CC]);
execFileSync('cc', ['-O1', '-static', '-pthread', join(dirname(runner), 'stories.c'), '-o', stories]);
const brought = [node, resolve('dist'), stories].flatMap((path) => ['--with', path]);
const guest = [...process.argv.slice(2), '--cpus', '2', ...brought, script, work];
try {
  execFileSync(runner, guest, { stdio: 'inherit' });
} finally {
  for (const log of readdirSync(work).filter((name) => name.endsWith('.log'))) console.log(`${log}:\n${text(log)}`);
}

assert.equal(text('after.txt'), text('before.txt'), 'tracefs has changed');
assert.deepEqual(
  readdirSync(work).filter((name) => /\.(dat|part)$/.test(name)),
  ['command.dat', 'flight.dat', 'full.dat', 'interrupted.dat', 'lost.dat'],
);

const command = agreedEvents('command.dat');
assert.equal(command.length, Number(/Saved ([\d,]+) events/.exec(text('command.log'))[1].replaceAll(',', '')));
for (const name of ['sched_switch', 'sched_waking', 'sched_process_exec', 'irq_handler_entry', 'block_rq_complete']) {
  assert.ok(
    command.some(({ event }) => event === name),
    `the default preset has no ${name}`,
  );
}
assert.equal(command.filter(({ text }) => text === 'hello').length, 1, 'the marker is not there once');
const [, offsetUs] = /wall clock offset: (\d+) us/.exec(text('command.dat'));
const secondsLater = Number(command[0].ns) / 1e9 + Number(offsetUs) / 1e6 - Number(text('date.txt'));
assert.ok(secondsLater > 0 && secondsLater < 300, `the first event is dated ${secondsLater} s after the start`);

assert.equal(text('killed.txt'), '0\n', 'a killed recorder went on tracing');
assert.match(text('interrupted.log'), /Removed the instance/);
assert.equal(text('owner.txt'), '1000:1001\n');
const interrupted = agreedEvents('interrupted.dat');
const switches = interrupted.filter(({ event }) => event === 'sched_switch');
assert.deepEqual(new Set(switches.map(({ fields }) => fields.next_pid)), new Set([0]));
assert.ok(
  interrupted.some(({ fields }) => fields.ip === 'vfs_read'),
  'the function tracer saw no vfs_read',
);

assert.equal(text('flight.txt'), '3\n');
assert.match(text('flight.log'), /The kernel watches[^]*^mixer \(\d+\) waited for a CPU[^]*^1\. mixer .*atlas/m);
const flight = agreedEvents('flight.dat');
const spanMs = (flight.at(-1).ns - flight[0].ns) / 1e6;
assert.ok(spanMs > 1500 && spanMs < 3000, `${spanMs} ms are kept`);
assert.ok(
  flight.some(({ fields }) => fields.prev_comm === 'atlas'),
  'the stall is not in the recording',
);
assert.ok(
  flight.some(({ text }) => text.includes('=> do_nanosleep')),
  'no stack names do_nanosleep',
);

agreedEvents('lost.dat');
assert.match(text('lost.log'), /Events lost/);
agreedEvents('full.dat');
assert.match(text('full.log'), /the disk is full/);
