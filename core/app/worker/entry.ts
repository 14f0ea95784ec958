// The thread that holds one trace. See trace-worker.ts for its owner's side.
import { availableParallelism } from 'node:os';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { InputError } from '../../read/input/input-error';
import { loadTrace } from '../../build/load/load-trace';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import { catchStrayErrors } from '../../build/plugin-host/stray-errors';
import type { TraceQueries } from '../../base/protocol/queries';
import { traceQueries } from './trace-queries';
import type { WorkerReports, WorkerStart } from './trace-worker';

const REPORT_EVERY_MS = 50;
/** Reading keeps this many cores busy. With no more, a long read rests while the window sets up its first picture. */
const READING_CORES = 3;
const LONGEST_REST_MS = 500;
const LONG_READ_BELOW = 0.25;

const { request, pluginSlot } = workerData as WorkerStart;
const queries: Partial<TraceQueries> = {};
const owner = createBirpc<WorkerReports, Partial<TraceQueries>>(queries, {
  post: (data) => parentPort!.postMessage(data),
  on: (take) => parentPort!.on('message', take),
  eventNames: ['progress', 'pluginFiles', 'loaded', 'failed'],
});

let lastReport = -Infinity;
let firstPicture: Promise<unknown> | undefined;

function answerQueries(trace: LoadedTrace): void {
  const all = traceQueries(trace);
  Object.assign(queries, all);
  if (availableParallelism() > READING_CORES) return;
  queries.rows = () => {
    const sliced = new Promise<void>((resolve) => (queries.slice = (...asked) => (resolve(), all.slice(...asked))));
    firstPicture = Promise.race([sliced, setTimeout(LONGEST_REST_MS)]);
    return (queries.rows = all.rows)();
  };
}

loadTrace(request, {
  pluginSlot,
  onPlugins(set) {
    void owner.pluginFiles(set.plugins.map(({ source }) => source.file));
    catchStrayErrors(set, (plugin, error) => plugin.blame(error));
  },
  async onProgress(progress, trace) {
    if (trace !== undefined && queries.info === undefined) answerQueries(trace);
    if (progress.phase === 'sorting' || performance.now() - lastReport >= REPORT_EVERY_MS) {
      lastReport = performance.now();
      void owner.progress(progress);
    }
    // Queries about the part that has been read are answered here.
    await setImmediate();
    if (progress.done < LONG_READ_BELOW) await firstPicture;
  },
}).then(
  (trace) => {
    if (queries.info === undefined) Object.assign(queries, traceQueries(trace));
    void owner.loaded();
  },
  (error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    void owner.failed(error.message);
  },
);
