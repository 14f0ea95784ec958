// The thread that holds one trace. See trace-worker.ts for its owner's side.
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { InputError } from '../../read/input/input-error';
import { loadTrace } from '../../build/load/load-trace';
import { catchStrayErrors } from '../../build/plugin-host/stray-errors';
import type { TraceQueries } from '../../base/protocol/queries';
import { traceQueries } from './trace-queries';
import type { WorkerReports, WorkerStart } from './trace-worker';

const REPORT_EVERY_MS = 50;

const { request, pluginSlot } = workerData as WorkerStart;
const queries: Partial<TraceQueries> = {};
const owner = createBirpc<WorkerReports, Partial<TraceQueries>>(queries, {
  post: (data) => parentPort!.postMessage(data),
  on: (take) => parentPort!.on('message', take),
  eventNames: ['progress', 'pluginFiles', 'loaded', 'failed'],
});

let lastReport = -Infinity;
loadTrace(request, {
  pluginSlot,
  onPlugins(set) {
    void owner.pluginFiles(set.plugins.map(({ source }) => source.file));
    catchStrayErrors(set, (plugin, error) => plugin.blame(error));
  },
  async onProgress(progress, trace) {
    if (trace !== undefined && queries.info === undefined) Object.assign(queries, traceQueries(trace));
    if (progress.phase === 'sorting' || performance.now() - lastReport >= REPORT_EVERY_MS) {
      lastReport = performance.now();
      void owner.progress(progress);
    }
    // Queries about the part that has been read are answered here.
    await setImmediate();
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
