import type { SavedView, TraceRequest } from '../../base/protocol/app';
import type { TraceInfo } from '../../base/protocol/trace';
import { fingerprintOf } from './file-identity';
import type { Host } from './host';

/** A trace from its opening to its closing, over all reloads: its view, and its place in the library. */
export class Opening {
  view: SavedView = {};
  /** Only a trace that has loaded enters the library. */
  private isListed = false;

  constructor(
    private readonly path: string,
    private readonly host: Host,
  ) {}

  /** Takes up the view of last time, and fills in how the trace was read where the request does not say. */
  async recall(request: TraceRequest): Promise<TraceRequest> {
    const record = await this.host.profile.record(this.path);
    if (!record?.fingerprint || record.fingerprint !== (await fingerprintOf(this.path))) return request;
    this.view = record.view;
    const overlays = record.trace.overlays?.filter(({ path }) => this.host.mayRead(path));
    return {
      ...request,
      choice: request.choice ?? record.trace.choice,
      overlays: request.overlays ?? overlays,
      symbols: request.symbols ?? record.trace.symbols,
    };
  }

  async loaded(request: TraceRequest, info: TraceInfo): Promise<void> {
    const fingerprint = await fingerprintOf(this.path);
    if (!fingerprint || this.host.isTemporary?.(this.path)) return;
    const { from, to, ...trace } = request;
    const { format, kernel, cpus, events, unit, ownRange } = info;
    const facts = { format, kernel, cpus, events, unit, durationNs: ownRange.to - ownRange.from };
    this.isListed = true;
    this.host.profile.updateRecord(this.path, {
      trace,
      fingerprint,
      view: this.view,
      openedAt: new Date().toISOString(),
      ...(!from && !to && { facts }),
    });
  }

  keep(view: SavedView): void {
    if (JSON.stringify(view) === JSON.stringify(this.view)) return;
    this.view = view;
    if (this.isListed) this.host.profile.updateRecord(this.path, { view });
  }
}
