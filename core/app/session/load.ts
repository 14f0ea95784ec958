import type { SessionState, TraceRequest } from '../../base/protocol/app';
import type { LoadProgress, OpenRequest } from '../../base/protocol/trace';
import { pathsOf } from '../settings/request-schema';
import type { TraceWorker, WorkerListener } from '../worker/trace-worker';
import { stampOf } from './file-identity';

export type Worker = Pick<TraceWorker, 'queries' | 'runningPlugin' | 'close'>;
export type StartWorker = (request: OpenRequest, listener: WorkerListener) => Worker;

export interface LoadListener {
  changed(load: Load): void;
  loaded(load: Load): void;
  failed(load: Load, message: string): void;
}

const CHECK_MS = 500;
const STUCK_CHECKS = 4;
const PROGRESS_MS = 80;
/** Drawing what has been read takes time from reading the rest. */
const REVISION_MS = 600;

/** One reading of a trace by one worker, with a watch on its files and on plugins that hang. */
export class Load {
  readonly worker: Worker;
  progress: LoadProgress = { phase: 'reading', done: 0, generation: 0, drawable: false };
  revision = 0;
  stuckIn: string | undefined;
  stale: SessionState['stale'];
  private readonly stamps: Promise<(string | undefined)[]>;
  private readonly timer: NodeJS.Timeout;
  private complete = false;
  private checking = false;
  private suspect: string | undefined;
  private quietChecks = 0;
  private reportedAt = -Infinity;
  private revisedAt = -Infinity;

  constructor(
    readonly id: number,
    readonly opening: number,
    readonly request: TraceRequest,
    start: (listener: WorkerListener) => Worker,
    private readonly listener: LoadListener,
  ) {
    this.stamps = Promise.all(pathsOf(request).map(stampOf));
    this.worker = start({
      progress: (progress) => this.advance(progress),
      loaded: () => {
        this.complete = true;
        this.revision++;
        listener.loaded(this);
      },
      failed: (message) => listener.failed(this, message),
    });
    this.timer = setInterval(() => (this.complete ? void this.checkFiles() : this.checkPlugins()), CHECK_MS).unref();
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    return this.worker.close();
  }

  private advance(progress: LoadProgress): void {
    const now = performance.now();
    const before = this.progress;
    const isNews = progress.drawable !== before.drawable || progress.generation !== before.generation || this.stuckIn;
    this.progress = progress;
    this.quietChecks = 0;
    this.stuckIn = undefined;
    if (!isNews && now - this.reportedAt < PROGRESS_MS) return;
    if (progress.drawable && (isNews || now - this.revisedAt >= REVISION_MS)) {
      this.revision++;
      this.revisedAt = now;
    }
    this.reportedAt = now;
    this.listener.changed(this);
  }

  private checkPlugins(): void {
    const running = this.worker.runningPlugin();
    this.quietChecks = running === this.suspect ? this.quietChecks + 1 : 0;
    this.suspect = running;
    const stuckIn = this.quietChecks >= STUCK_CHECKS ? running : undefined;
    if (stuckIn === this.stuckIn) return;
    this.stuckIn = stuckIn;
    this.listener.changed(this);
  }

  /** By polling, which also works on network file systems and after a file has been replaced. */
  private async checkFiles(): Promise<void> {
    if (this.checking) return;
    this.checking = true;
    const paths = pathsOf(this.request);
    const [before, now] = await Promise.all([this.stamps, Promise.all(paths.map(stampOf))]);
    this.checking = false;
    const index = before.findIndex((stamp, at) => stamp !== undefined && stamp !== now[at]);
    const stale = index < 0 ? undefined : ({ path: paths[index], how: now[index] ? 'changed' : 'vanished' } as const);
    if (stale?.path === this.stale?.path && stale?.how === this.stale?.how) return;
    this.stale = stale;
    this.listener.changed(this);
  }
}
