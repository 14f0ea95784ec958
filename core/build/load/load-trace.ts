import { InputError } from '../../read/input/input-error';
import { LIMITS } from '../../read/input/limits';
import { stopAllocatingAhead } from '../model/arena';
import { isOutOfMemory } from '../plugin-host/loaded-plugin';
import type { LoadProgress, OpenRequest } from '../../base/protocol/trace';
import { EventFeed } from './event-feed';
import { EventIndex } from './event-index';
import { LoadedTrace } from './loaded-trace';
import { checkMemory, outOfMemory } from './memory-limit';
import { ModelBuilder } from './model-builder';
import { type OpenOptions, OpenTrace } from './open-trace';

/** Events between two looks at the clock. */
const BATCH = 4096;
/** Events that are taken singly where no run begins, so that a trace with few runs does not pay for asking. */
const BETWEEN_RUNS = 32;
const PAUSE_EVERY_MS = 12;

export interface LoadOptions extends Omit<OpenOptions, 'onImportProgress' | 'addFiles'> {
  /** Called every few milliseconds, and awaited. Meanwhile `trace` can be queried if the progress is `drawable`. */
  onProgress?(progress: LoadProgress, trace: LoadedTrace | undefined): void | Promise<void>;
}

/** Reads a trace and builds its model. Throws an `InputError` if nothing of it can be used. */
export async function loadTrace(request: OpenRequest, options: LoadOptions = {}): Promise<LoadedTrace> {
  const open = await OpenTrace.open(request, {
    ...options,
    onImportProgress: (done) =>
      void options.onProgress?.({ phase: 'reading', done, generation: 0, drawable: false }, undefined),
    addFiles: request.overlays?.length
      ? async (trace, context) => (await import('../import/add-overlays')).addOverlays(trace, context, loadTrace)
      : undefined,
  });
  try {
    const { symbols } = request;
    const kallsyms = symbols && (await (await import('../../read/symbols/given-kallsyms')).readGivenKallsyms(symbols));
    return Object.assign(await new Loader(open, options).load(), { kallsyms });
  } catch (error) {
    open.close();
    throw isOutOfMemory(error) ? outOfMemory() : error;
  } finally {
    stopAllocatingAhead();
  }
}

/**
 * Builds the model while it reads, on the bet that the events are in time order. At the first one that is not, it
 * only indexes the rest, sorts, and builds the model again with fresh plugins.
 */
class Loader {
  private readonly feed: EventFeed;
  private readonly trace: LoadedTrace;
  private readonly events = new EventIndex();
  private readonly records = new EventIndex();
  private ordered: boolean;
  private generation = 0;
  private lastPause = performance.now();

  constructor(
    private readonly open: OpenTrace,
    private readonly options: LoadOptions,
  ) {
    this.feed = new EventFeed(open);
    this.ordered = open.reader.ordered;
    this.trace = new LoadedTrace(open, new ModelBuilder(open, this.events));
  }

  async load(): Promise<LoadedTrace> {
    const { trace, feed, open } = this;
    while (this.readRun() || this.readBatch() || (await feed.more())) {
      if (this.pauseIsDue()) await this.pause('reading', open.reader.progress());
    }
    if (open.source.damage !== undefined) open.warnings.add('truncated', open.source.damage);
    if (!this.ordered) await this.rebuildInOrder();
    const emptyPart = feed.explainEmptyPart();
    if (emptyPart !== undefined) throw new InputError(emptyPart);
    if (this.events.length === 0 && open.reader.extent === undefined) throw this.noEvents();
    trace.builder.finish(feed.trailingLosses());
    trace.complete = true;
    return trace;
  }

  private readRun(): boolean {
    const run = this.feed.nextRun();
    if (run === undefined) return false;
    const first = this.events.length;
    this.events.pushRun(run);
    this.ordered &&= this.trace.builder.addRun(run, first);
    return true;
  }

  /** Gives false when the feed has run dry. */
  private readBatch(): boolean {
    const { feed, events } = this;
    const { now } = this.open;
    const { builder } = this.trace;
    const { losses } = feed;
    for (let left = feed.givesRuns ? BETWEEN_RUNS : BATCH; left > 0; left--) {
      if (!feed.next()) return false;
      if (feed.isRecord) {
        this.records.push(now);
        if (this.ordered) builder.addRecord();
        continue;
      }
      now.event = events.length;
      events.push(now);
      if (now.time < builder.time) this.ordered = false;
      if (this.ordered) builder.addEvent(losses.size === 0 ? undefined : losses.get(now.place));
    }
    return true;
  }

  private async rebuildInOrder(): Promise<void> {
    const { open } = this;
    await this.pause('sorting', 0);
    const events = this.events.sorted();
    const records = this.records.sorted();
    await open.resetPlugins();
    const builder = (this.trace.builder = new ModelBuilder(open, events));
    this.ordered = true;
    this.generation++;

    let record = 0;
    for (let id = 0; id <= events.length; id++) {
      const time = id < events.length ? events.time(id) : Infinity;
      for (; record < records.length && records.time(record) <= time; record++) {
        open.seek(records, record);
        builder.addRecord();
      }
      if (id === events.length) break;
      open.seek(events, id);
      builder.addEvent(this.feed.losses.get(open.now.place));
      if (id % BATCH === 0 && this.pauseIsDue()) await this.pause('building', id / events.length);
    }
  }

  private pauseIsDue(): boolean {
    return performance.now() - this.lastPause >= PAUSE_EVERY_MS;
  }

  private async pause(phase: LoadProgress['phase'], done: number): Promise<void> {
    if (this.events.length > LIMITS.events) {
      throw new InputError(`The trace has more than ${LIMITS.events} events; open a part of it with --from and --to.`);
    }
    checkMemory();
    const drawable = this.ordered && this.events.length > 0;
    await this.options.onProgress?.({ phase, done, generation: this.generation, drawable }, this.trace);
    this.lastPause = performance.now();
  }

  private noEvents(): InputError {
    const { path } = this.open.request;
    const [damage] = this.open.warnings.list();
    if (damage !== undefined) return new InputError(`${path} has no events that can be read: ${damage.message}`);
    return new InputError(
      `${path} has a header but no events; enable some events and turn tracing on, then record again.`,
    );
  }
}
