import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import type { Remote, TraceQueries } from '../../base/protocol/queries';
import type { LoadProgress, OpenRequest } from '../../base/protocol/trace';

export interface WorkerStart {
  request: OpenRequest;
  /** The worker keeps the number of the plugin that it is in here, plus 1, so that a hung one can be named. */
  pluginSlot: Int32Array;
}

/** What the worker tells its owner. */
export interface WorkerReports {
  progress(progress: LoadProgress): void;
  /** The files of the plugins, in the order that `pluginSlot` counts them. */
  pluginFiles(files: string[]): void;
  loaded(): void;
  failed(message: string): void;
}

export interface WorkerListener extends Pick<WorkerReports, 'progress' | 'loaded'> {
  /** The trace cannot be used, or the worker died, perhaps long after `loaded`. The worker is closed. */
  failed(message: string): void;
}

/** A thread that loads one trace and then answers queries about it. Closing it returns all of its memory. */
export class TraceWorker {
  readonly queries: Remote<TraceQueries>;
  private readonly rpc: BirpcReturn<TraceQueries, WorkerReports>;
  private readonly thread: Worker;
  private readonly pluginSlot = new Int32Array(new SharedArrayBuffer(4));
  private pluginFiles: string[] = [];
  private closed = false;

  constructor(request: OpenRequest, listener: WorkerListener, script: string = join(__dirname, 'worker.js')) {
    const fail = (message: string): void => {
      if (this.closed) return;
      void this.close();
      listener.failed(message);
    };
    const workerData: WorkerStart = { request, pluginSlot: this.pluginSlot };
    // Electron's threads share 4 GB of heap, and filling that ends the whole app rather than this thread.
    const resourceLimits = process.versions.electron ? { maxOldGenerationSizeMb: 2048 } : undefined;
    this.thread = new Worker(script, { workerData, resourceLimits });
    this.thread.on('error', (error: NodeJS.ErrnoException) =>
      fail(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? `Reading the trace ran out of memory${this.inPlugin()}; open a part of it.`
          : `The thread that holds the trace failed${this.inPlugin()}: ${error.message}`,
      ),
    );
    this.thread.on('exit', () =>
      fail(`The thread that holds the trace ended${this.inPlugin()}; open the trace again.`),
    );
    this.rpc = createBirpc<TraceQueries, WorkerReports>(
      {
        progress: (progress) => void (this.closed || listener.progress(progress)),
        pluginFiles: (files) => void (this.pluginFiles = files),
        loaded: () => void (this.closed || listener.loaded()),
        failed: fail,
      },
      { post: (data) => this.thread.postMessage(data), on: (take) => this.thread.on('message', take), timeout: -1 },
    );
    this.queries = this.rpc as unknown as Remote<TraceQueries>;
  }

  /** The file of the plugin that runs at this instant. If progress has stopped, it is the one that hangs. */
  runningPlugin(): string | undefined {
    return this.pluginFiles[Atomics.load(this.pluginSlot, 0) - 1];
  }

  /** Stops it at once, even in an endless loop. Queries that are under way are rejected. */
  async close(): Promise<void> {
    this.closed = true;
    this.rpc.$close(new Error('The trace has been closed.'));
    await this.thread.terminate();
  }

  private inPlugin(): string {
    const file = this.runningPlugin();
    return file === undefined ? '' : ` in the plugin ${file}`;
  }
}
