import type { EventDecoder } from '../event-format/event-decoder';
import type { EventRun } from '../events/reader';
import { LIMITS } from '../input/limits';
import type { Attributes } from './attributes';
import { type Block, BLOCK_BYTES } from './block-store';
import { Kind } from './record-kinds';
import type { RunMerger } from './run-merger';

const MOST_EVENTS = 1 << 10;

export interface SampleLayout {
  readonly attributes: Attributes;
  readonly littleEndian: boolean;
  /** Of the pid in a tracepoint's payload. */
  readonly pidOffset: number;
  readonly firstEventTime: number;
}

/** Whole samples of tracepoints that follow each other. A scheduler's trace is little else, so they are taken at once. */
export class TracepointRun implements EventRun {
  readonly from = 0;
  to = 0;
  readonly times = new Float64Array(MOST_EVENTS);
  readonly places = new Float64Array(MOST_EVENTS);
  readonly types = new Int32Array(MOST_EVENTS);
  readonly cpus = new Int32Array(MOST_EVENTS);
  readonly pids = new Int32Array(MOST_EVENTS);
  readonly formatIds = new Int32Array(MOST_EVENTS);
  /** Where each payload is. */
  readonly blocks: Block[] = [];
  readonly starts = new Int32Array(MOST_EVENTS);
  readonly sizes = new Int32Array(MOST_EVENTS);

  constructor(
    private readonly merger: RunMerger,
    private readonly decoder: EventDecoder,
    private readonly layout: SampleLayout,
  ) {}

  /** Takes the merger's next records, and leaves it the first of another kind. Says whether there were any. */
  gather(): boolean {
    const { merger } = this;
    const { finished } = merger;
    let count = 0;
    for (; count < MOST_EVENTS && merger.next(); count++) {
      // A block that is finished is written over once the next is.
      if (merger.finished === finished && this.take(count)) continue;
      merger.putBack();
      break;
    }
    return (this.to = count) > 0;
  }

  private take(index: number): boolean {
    const { block, at, time } = this.merger;
    const { attributes, littleEndian, pidOffset, firstEventTime } = this.layout;
    const { view } = block;
    if (view.getInt32(at, littleEndian) !== Kind.Sample) return false;
    const end = at + view.getUint16(at + 6, littleEndian);
    const attribute = attributes.ofSample(view, at, end - at);
    if (attribute === undefined || attribute.tracepoint < 0 || attribute.leadsGroup) return false;
    const type = this.decoder.fixedTypeOf(attribute.tracepoint);
    const start = attribute.payloadAt(view, at, end) + 4;
    if (type < 0 || start > end) return false;
    const size = view.getInt32(start - 4, littleEndian);
    const cpu = attribute.sample.cpu < 0 ? -1 : view.getInt32(at + attribute.sample.cpu, littleEndian);
    if (size < pidOffset + 4 || size > end - start || cpu < -1 || cpu >= LIMITS.cpus) return false;

    this.times[index] = time - firstEventTime;
    this.places[index] = block.index * BLOCK_BYTES + at;
    this.types[index] = type;
    this.cpus[index] = cpu;
    this.pids[index] = view.getInt32(start + pidOffset, littleEndian);
    this.formatIds[index] = attribute.tracepoint;
    this.blocks[index] = block;
    this.starts[index] = start;
    this.sizes[index] = size;
    return true;
  }
}
