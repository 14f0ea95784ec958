// Measures the real window. By itself: node scripts/bench/window.mjs FOLDER [busy.dat | busy-x10.dat | wide.txt]…
/* global document, MutationObserver */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { withWindow } from '../drive-window.mjs';
import { buildIfNeeded } from '../fresh-build.mjs';
import { frameTimes } from './frame-times.mjs';
import { timePanes } from './panes.mjs';
import { CANVAS, prepareTour } from './tour.mjs';
import { writeWideTrace } from './wide-trace.mjs';

const WIDE = 'wide.txt';
const INPUTS = ['busy.dat', 'busy-x10.dat', WIDE];
/** Long enough for the system to take back what a closed trace has freed. */
const RELEASE_MS = 3000;
/** Each takes about a minute. */
const ROUNDS = 3;

const p95 = (values) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.95) - 1];

/** When the page first has this, on the clock that the script shares with it. */
const timeOf = (page, selector) =>
  page.evaluate(
    (selector) =>
      new Promise((resolve) => {
        const check = () => document.querySelector(selector) && (observer.disconnect(), resolve(Date.now()));
        const observer = new MutationObserver(check);
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
        check();
      }),
    selector,
  );

async function measure(path, { electron, page, menu, open, settled }) {
  const memoryMb = () =>
    electron.evaluate(({ app }) =>
      app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0),
    );
  const timed = async (selector, action) => {
    const start = Date.now();
    await action();
    return (await timeOf(page, selector)) - start;
  };
  const beforeMb = await memoryMb();
  const firstPictureMs = await timed(`${CANVAS}[data-drawn=true]`, () => open(path));
  await settled();
  await page.keyboard.press('Shift+C');
  await settled();

  const { frames, result: latencies } = await frameTimes(page, await prepareTour(page));
  const { statistics, jumps } = await timePanes({ page, settled });
  const openMb = await memoryMb();
  await timed('.app[data-state=empty]', () => menu('file.close'));
  await sleep(RELEASE_MS);
  const closedMb = await memoryMb();
  // The page keeps its garbage until its collector next runs, which tells nothing about a leak.
  await page.requestGC();
  await sleep(RELEASE_MS);
  const collectedMb = await memoryMb();

  await timed(`${CANVAS}[data-drawn=true]`, () => open(path));
  const loading = await page.locator('.app[data-state=loading]').count();
  const cancel = () => page.getByRole('button', { name: 'Cancel' }).dispatchEvent('click');
  return {
    inputs: latencies.length,
    frames: frames.length,
    scriptP95Ms: p95(frames.map(({ wall }) => wall)),
    scriptCpuP95Ms: p95(frames.map(({ cpu }) => cpu)),
    refinedP95Ms: p95(latencies),
    statisticsP95Ms: p95(statistics),
    listJumpP95Ms: p95(jumps),
    firstPictureMs,
    // A trace that has loaded by its first picture leaves nothing to cancel.
    cancelMs: loading ? await timed('.app:not([data-state=loading])', cancel) : undefined,
    beforeMb,
    openMb,
    closedMb,
    collectedMb,
  };
}

/**
 * Measures each input of `make-bench` that the folder has, and a generated one with 256 CPUs and 50,000 tasks, in a
 * fresh window of 1920×1080 with every group open. Gives each round's figures by input. Memory is that of all its processes.
 */
export async function benchWindow(folder, inputs = INPUTS) {
  const scratch = mkdtempSync(join(tmpdir(), 'wakeline-bench-'));
  const figures = {};
  try {
    for (const input of inputs) {
      const path = input === WIDE ? join(scratch, WIDE) : resolve(folder, input);
      if (input === WIDE) writeWideTrace(path);
      if (!existsSync(path)) {
        console.error(`${path} is missing, so the window is not measured on it.`);
        continue;
      }
      figures[input] = [];
      for (let round = 0; round < ROUNDS; round++)
        figures[input].push(await withWindow({ width: 1920, height: 1080 }, (app) => measure(path, app)));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return figures;
}

/** Prints the median and range of what `benchWindow` gave, with an input in each column. */
export function printWindowFigures(figures) {
  const table = {};
  for (const [input, rounds] of Object.entries(figures)) {
    for (const name of Object.keys(rounds[0])) {
      const values = rounds.flatMap((round) => round[name] ?? []).sort((a, b) => a - b);
      const [least, median, most] = [0, values.length >> 1, -1].map((at) => values.at(at)?.toFixed(0));
      (table[name] ??= {})[input] = median && `${median} (${least}–${most})`;
    }
  }
  console.table(table);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, ...inputs] = process.argv.slice(2);
  if (!folder) throw new Error('Give the folder that make-bench filled.');
  await buildIfNeeded();
  printWindowFigures(await benchWindow(folder, inputs.length > 0 ? inputs : undefined));
}
