import { expect, test } from 'vitest';
import { line, loadText, switchLine } from '../../../testing/load-text';
import { summarize } from '../../ask/summary/summarize';

const withTgid = (text: string, tgid: number | string) => text.replace(' [', ` (${String(tgid).padStart(7)}) [`);
const clone = (us: number, parent: string, pid: number, flags: string) =>
  line(us, 0, parent, `task_newtask: pid=${pid} comm=child clone_flags=${flags} oom_score_adj=0`);
const THREAD = '3d0f00';
const FORK = '1200000';

async function processesOf(text: string) {
  const { model } = await loadText(text);
  return model.processes.map(
    ({ name, tgid, threads }) => `${name} ${tgid}: ${threads.map(({ pid }) => pid).join(' ')}`,
  );
}

test('the tgid column gathers threads, and dashes tell nothing', async () => {
  const summary = summarize(
    await loadText(
      withTgid(switchLine(0, 0, '<idle>-0', 'R', 'app-10'), '-------') +
        withTgid(switchLine(100, 0, 'app-10', 'S', 'render-11'), 10) +
        withTgid(switchLine(130, 0, 'render-11', 'S', 'gone-12'), 10) +
        withTgid(switchLine(140, 0, 'gone-12', 'S', 'pool-21'), '-------') +
        withTgid(switchLine(145, 0, 'pool-21', 'S', 'swapper-0'), 20),
    ),
  );
  expect(summary.tasks.map(({ tgid }) => tgid)).toEqual([10, 10, undefined, 20]);
  expect(summary.processes).toEqual([
    { pid: 10, name: 'app', threads: 2, onCpuNs: 130_000 },
    { pid: 20, name: 'Process of pool', threads: 1, onCpuNs: 5000 },
  ]);
});

test("perf script's pid/tid column does too", async () => {
  const sample = (comm: string, ids: string) => `${comm} ${ids} [000] 5.000001: 1 cycles: ffffffff81000000 f (k)\n`;
  expect(await processesOf(sample('app', '   10/10   ') + sample('a 1/2', '   10/11   '))).toEqual(['app 10: 10 11']);
});

test('a clone tells the process only where that of its parent is known', async () => {
  const text =
    clone(0, 'shell-5', 10, FORK) +
    clone(1, 'child-10', 11, THREAD) +
    clone(2, 'child-11', 12, THREAD) +
    clone(3, 'old-7', 8, THREAD);
  expect(await processesOf(text)).toEqual(['child 10: 10 11 12']);
});

test('a pid that is used again begins another process', async () => {
  const life = (us: number, thread: number) =>
    clone(us, 'shell-5', 10, FORK) +
    clone(us + 1, 'child-10', thread, THREAD) +
    switchLine(us + 2, 0, 'child-10', 'X', 'shell-5');
  expect(await processesOf(life(0, 11) + life(10, 12))).toEqual(['child 10: 10 11', 'child 10: 10 12']);
});

test('kernel threads are told by their parent and their states, and threads of a process are none', async () => {
  const { model } = await loadText(
    clone(0, 'kthreadd-2', 30, '800700') +
      switchLine(1, 0, 'odd-31', 'I', 'irq/mine-41') +
      withTgid(switchLine(2, 0, 'irq/mine-41', 'S', 'brcmf_wdog/mmc1-32'), 40),
  );
  const kernel = model.rows.tasks.filter(({ type }) => type === 'kernel_process').map(({ pid }) => pid);
  expect(kernel.sort()).toEqual([2, 30, 31, 32]);
});

test('a marker names the process of the thread that writes it', async () => {
  const text =
    line(0, 0, 'app-10', 'tracing_mark_write: B|10|a') + line(1, 0, 'render-11', 'tracing_mark_write: B|10|b');
  expect(await processesOf(text)).toEqual(['app 10: 10 11']);
});
