import { Worker } from 'node:worker_threads';
import { printable } from '../core/base/display/escape';
import type { PluginSet } from '../core/build/plugin-host/plugin-set';

const PATIENCE_MS = 3000;

// It writes to the descriptor itself, as a worker's process.stderr goes through the thread that hangs.
const WATCHER = `
const { slot, files, patience } = require('node:worker_threads').workerData;
let seen = '';
const timer = setInterval(() => {
  const [plugin, beats] = [Atomics.load(slot, 0), Atomics.load(slot, 1)];
  if (plugin > 0 && seen === plugin + ' ' + beats) {
    require('node:fs').writeSync(2, 'warning: The plugin ' + files[plugin - 1] + ' seems to hang; Ctrl+C cancels.\\n');
    clearInterval(timer);
  }
  seen = plugin + ' ' + beats;
}, patience / 2);`;

/**
 * Names a user's plugin that loops for ever. The plugins' slot must be shared memory, with a second integer that
 * grows while the load makes progress. Gives a function that stops watching.
 */
export function watchForHangs({ plugins, slot }: PluginSet): () => void {
  if (plugins.every(({ source }) => source.builtin)) return () => {};
  const files = plugins.map(({ source }) => printable(source.file));
  const watcher = new Worker(WATCHER, { eval: true, workerData: { slot, files, patience: PATIENCE_MS } });
  watcher.unref();
  return () => void watcher.terminate();
}
