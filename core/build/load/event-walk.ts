import type { TypeId } from '../../read/events/reader';
import { EventFeed, type Loss } from './event-feed';
import { EventIndex } from './event-index';
import type { OpenTrace } from './open-trace';

/** Goes through a trace's events in time order, without building its model. `trace.now` is the current one. */
export class EventWalk {
  private readonly feed: EventFeed;
  /** Where the reader's order cannot be trusted: the wanted events, sorted. */
  private index: EventIndex | undefined;
  private count = 0;

  private constructor(
    private readonly trace: OpenTrace,
    private readonly wanted: () => boolean,
  ) {
    this.feed = new EventFeed(trace);
  }

  /** `wanted` is asked once for each event, while the trace stands on it. */
  static async start(
    trace: OpenTrace,
    wanted: (type: TypeId, afterLoss: boolean) => boolean = () => true,
  ): Promise<EventWalk> {
    const walk: EventWalk = new EventWalk(trace, () => wanted(trace.now.type, walk.loss() !== undefined));
    if (walk.feed.mergedByTime) return walk;
    const index = new EventIndex();
    do while (walk.nextInFile()) index.push(trace.now);
    while (await walk.feed.more());
    walk.index = index.sorted();
    walk.count = 0;
    return walk;
  }

  /** After false, ask `more`. */
  next(): boolean {
    if (this.index === undefined) return this.nextInFile();
    if (this.count === this.index.length) return false;
    this.trace.seek(this.index, this.count++);
    return true;
  }

  /** Waits for more of the file to be unpacked, and says whether to go on. */
  async more(): Promise<boolean> {
    return this.index === undefined && this.feed.more();
  }

  /** What was lost just before the current event. */
  loss(): Loss | undefined {
    return this.feed.losses.size === 0 ? undefined : this.feed.losses.get(this.trace.now.place);
  }

  /** After the last event: the losses that no event follows. */
  trailingLosses(): Loss[] {
    return this.feed.trailingLosses();
  }

  /** After the last event: a message, if the requested part has nothing of the trace. */
  explainEmptyPart(): string | undefined {
    return this.feed.explainEmptyPart();
  }

  private nextInFile(): boolean {
    while (this.feed.next()) {
      if (this.feed.isRecord) continue;
      this.trace.now.event = this.count++;
      if (this.wanted()) return true;
    }
    return false;
  }
}
