import { printable } from '../core/base/display/escape';
import { loadTrace } from '../core/build/load/load-trace';
import type { LoadedTrace } from '../core/build/load/loaded-trace';
import type { OpenRequest, Warning } from '../core/base/protocol/trace';
import { watchForHangs } from './hang-watch';
import { warnOfStrayErrors } from './stray-errors';

const SHOW_PROGRESS_AFTER_MS = 300;
const CLEAR_LINE = '\r\x1b[K';
const SHOWN_EXAMPLES = 3;

/** Loads a trace, with progress on a terminal, and writes its warnings to standard error. */
export async function loadWithProgress(request: OpenRequest): Promise<LoadedTrace> {
  const started = performance.now();
  const pluginSlot = new Int32Array(new SharedArrayBuffer(8));
  let stopWatching = (): void => {};
  let shown = '';
  try {
    const trace = await loadTrace(request, {
      pluginSlot,
      onPlugins(plugins) {
        stopWatching = watchForHangs(plugins);
        warnOfStrayErrors(plugins);
      },
      onProgress({ phase, done }) {
        pluginSlot[1]++;
        if (performance.now() - started < SHOW_PROGRESS_AFTER_MS || !process.stderr.isTTY) return;
        const text = `${phase} ${Math.floor(done * 100)} %`;
        if (text !== shown) process.stderr.write(CLEAR_LINE + (shown = text));
      },
    });
    if (shown !== '') process.stderr.write(CLEAR_LINE);
    shown = '';
    printWarnings(trace.info().warnings);
    return trace;
  } finally {
    stopWatching();
    if (shown !== '') process.stderr.write(CLEAR_LINE);
  }
}

export function printWarnings(warnings: Warning[]): void {
  for (const { message, count, examples } of warnings) {
    const lines = [
      `warning: ${message}${count > 1 ? ` (${count} times)` : ''}`,
      ...examples.slice(0, SHOWN_EXAMPLES).map((example) => `  ${example}`),
    ];
    process.stderr.write(`${lines.map(printable).join('\n')}\n`);
  }
}
