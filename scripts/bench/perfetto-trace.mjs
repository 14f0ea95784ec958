// Turns a trace.dat of Linux 4.14 or later into what Android's recorder would have written of it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, renameSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { compactSched, perfettoTrace } from '../../testing/binary/build-perfetto.mjs';

const EVENTS = 'sched_switch, sched_waking, cpu_idle, softirq_entry, softirq_exit, tracing_mark_write';
const STATES = { R: 0, S: 1, D: 2, T: 4, t: 8, X: 16, Z: 32, P: 64, I: 128, 'R+': 256 };
/** About what the recorder takes from one CPU at a time. */
const BUNDLE_EVENTS = 2000;

const PAYLOADS = {
  cpu_idle: ({ state, cpu_id }) => ({ 13: { 1: state, 2: cpu_id } }),
  softirq_entry: ({ vec }) => ({ 24: { 1: vec } }),
  softirq_exit: ({ vec }) => ({ 25: { 1: vec } }),
  tracing_mark_write: (fields, text) => ({ 3: { 2: `${text}\n` } }),
};

export async function writePerfettoTrace(input, output) {
  const file = openSync(`${output}.part`, 'w');
  const bundles = new Map();
  function flush(cpu) {
    const { events, switches, wakings } = bundles.get(cpu);
    writeSync(file, perfettoTrace({ 1: { 1: cpu, 2: events, 4: compactSched(switches, wakings) }, 10: 2 }));
    bundles.delete(cpu);
  }

  writeSync(file, perfettoTrace({ 45: { 1: { 1: 'Linux', 3: '6.12.0', 4: 'x86_64' } }, 10: 1 }));
  const report = spawn(process.execPath, ['dist/wakeline.js', 'report', '--json', '-F', EVENTS, input], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = createInterface({ input: report.stdout });
  lines.on('line', (line) => {
    const { ns, cpu, pid, event, fields, text } = JSON.parse(line);
    if (!bundles.has(cpu)) bundles.set(cpu, { events: [], switches: [], wakings: [] });
    const { events, switches, wakings } = bundles.get(cpu);
    const time = Number(ns);
    if (event === 'sched_switch')
      switches.push([time, STATES[fields.prev_state], fields.next_pid, fields.next_comm, fields.next_prio]);
    else if (event === 'sched_waking') wakings.push([time, fields.pid, fields.comm, fields.target_cpu, fields.prio]);
    else events.push({ 1: time, 2: pid, ...PAYLOADS[event](fields, text) });
    if (events.length + switches.length + wakings.length === BUNDLE_EVENTS) flush(cpu);
  });
  const [[status]] = await Promise.all([once(report, 'close'), once(lines, 'close')]);
  if (status !== 0) throw new Error(`${input} cannot be read.`);
  for (const cpu of bundles.keys()) flush(cpu);
  closeSync(file);
  renameSync(`${output}.part`, output);
}
