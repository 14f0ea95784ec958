import { type Failure, type SessionState, TRACE_CLOSED, type TraceRequest } from '../../base/protocol/app';
import type { Remote, TraceQueries } from '../../base/protocol/queries';
import type { WorkerListener } from '../worker/trace-worker';
import { Load, type LoadListener, type Worker } from './load';

export interface LoaderOwner {
  startWorker(request: TraceRequest, listener: WorkerListener): Worker;
  changed(): void;
  loaded(load: Load): void;
}

/** Decides which load of a window is shown: a new trace as soon as it can be drawn, and a reload once it is whole. */
export class Loader {
  shown: Load | undefined;
  pending: Load | undefined;
  private failure: (Failure & { opening?: number }) | undefined;
  /** Shown before, and kept to answer the window until it has changed over. */
  private retired: Load | undefined;
  private loads = 0;
  /** Settles once the threads of all dropped loads have ended. Quitting must know of one that does not. */
  private dropped: Promise<unknown> = Promise.resolve();

  private readonly listener: LoadListener = {
    changed: (load) => {
      if (load === this.pending && load.progress.drawable && this.shown?.opening !== load.opening) this.show(load);
      this.owner.changed();
    },
    loaded: (load) => {
      this.pending = undefined;
      this.show(load);
      this.owner.changed();
      this.owner.loaded(load);
    },
    failed: (load, message) => {
      if (load !== this.retired) this.failure = { request: load.request, opening: load.opening, message };
      this.drop(load);
      this.owner.changed();
    },
  };

  constructor(private readonly owner: LoaderOwner) {}

  state(): SessionState {
    const { shown, pending, failure } = this;
    return {
      shown: shown && {
        load: shown.id,
        opening: shown.opening,
        revision: shown.revision,
        generation: shown.progress.generation,
        request: shown.request,
      },
      loading: pending && {
        load: pending.id,
        request: pending.request,
        progress: pending.progress,
        stuckIn: pending.stuckIn,
      },
      failure: failure && { request: failure.request, message: failure.message },
      stale: shown?.stale,
    };
  }

  /** What a reload starts from. A change that failed is not built on while there is a chart to go back to. */
  latest(): { request: TraceRequest; opening?: number } | undefined {
    return this.pending ?? this.shown ?? this.failure;
  }

  start(request: TraceRequest, opening: number): void {
    this.drop(this.pending);
    this.failure = undefined;
    const start = (listener: WorkerListener): Worker => this.owner.startWorker(request, listener);
    this.pending = new Load(++this.loads, opening, request, start, this.listener);
    this.owner.changed();
  }

  cancel(): void {
    const { pending } = this;
    if (pending?.stuckIn) {
      const message = `Loading was cancelled, as the plugin ${pending.stuckIn} did not return; mend it or remove it.`;
      this.listener.failed(pending, message);
    } else {
      this.drop(pending);
      this.owner.changed();
    }
  }

  setFailure(failure: Failure | undefined): void {
    this.failure = failure;
    this.owner.changed();
  }

  queries(id: number): Remote<TraceQueries> {
    const load = [this.shown, this.retired].find((candidate) => candidate?.id === id);
    if (!load) throw new Error(TRACE_CLOSED);
    return load.worker.queries;
  }

  releaseBefore(id: number): void {
    if (this.retired && this.retired.id < id) this.drop(this.retired);
  }

  async close(): Promise<void> {
    const loads = new Set([this.shown, this.pending, this.retired]);
    this.shown = this.pending = this.retired = undefined;
    this.setFailure(undefined);
    for (const load of loads) this.drop(load);
    await this.dropped;
  }

  private show(load: Load): void {
    if (this.shown === load) return;
    this.drop(this.retired);
    this.retired = this.shown;
    this.shown = load;
  }

  private drop(load: Load | undefined): void {
    if (!load) return;
    this.dropped = Promise.allSettled([this.dropped, load.close()]).then(() => undefined);
    if (this.pending === load) this.pending = undefined;
    if (this.retired === load) this.retired = undefined;
    if (this.shown !== load) return;
    this.shown = undefined;
    this.drop(this.retired);
  }
}
