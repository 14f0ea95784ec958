import { TimeHeap } from '../../base/binary/time-heap';
import { Block, type BlockStore, fileChanged } from './block-store';
import type { RecordClock } from './record-clock';
import type { RecordIndex, Runs } from './record-index';
import { HEADER_SIZE } from './record-kinds';

/** Gives the records that have a time in the order of their times, and of the file where those are equal. */
export class RunMerger {
  /** The record that `next` gave. */
  block = new Block();
  at = 0;
  time = 0;
  /** The last block whose records have all been given. It keeps its bytes until another takes its place. */
  finished: Block | undefined = undefined;

  private readonly runs: Runs;
  private readonly store: BlockStore;
  private readonly clock: RecordClock;
  private readonly heap = new TimeHeap();
  /** The runs by their first times. One joins the heap, and has its block read, only when its turn comes. */
  private readonly waiting: number[];
  private begun = 0;
  private nextBeginning = -Infinity;
  private readonly positions: Int32Array;
  private readonly loaded: (Block | undefined)[];
  private readonly runsLeft: Int32Array;
  private readonly spare: Block[] = [];
  /** The run of the last record. It moves on only at the next call, as its block may be reused. */
  private current = -1;
  private currentEnd = 0;
  private isPutBack = false;

  constructor(
    { runs, store, clock }: RecordIndex,
    private readonly littleEndian: boolean,
  ) {
    this.runs = runs;
    this.store = store;
    this.clock = clock;
    const times = runs.firstTimes;
    this.waiting = times.map((_, run) => run).sort((a, b) => (times[a] < times[b] ? -1 : times[a] > times[b] ? 1 : 0));
    this.positions = Int32Array.from(runs.starts);
    this.loaded = new Array<Block | undefined>(store.count).fill(undefined);
    this.runsLeft = new Int32Array(store.count);
    for (const block of runs.blocks) this.runsLeft[block]++;
  }

  get progress(): number {
    return this.begun / Math.max(1, this.waiting.length);
  }

  /** Makes `next` give the same record again. */
  putBack(): void {
    this.isPutBack = true;
  }

  next(): boolean {
    const { heap } = this;
    if (this.isPutBack) {
      this.isPutBack = false;
      return true;
    }
    if (this.current >= 0) this.advance();
    if (heap.size === 0 || this.nextBeginning <= heap.firstTime) this.beginRuns();
    if (heap.size === 0) {
      this.current = -1;
      return false;
    }
    const run = heap.first;
    if (run !== this.current) {
      const { blocks, starts } = this.runs;
      this.current = run;
      this.block = this.loaded[blocks[run]]!;
      this.currentEnd = run + 1 < blocks.length && blocks[run + 1] === blocks[run] ? starts[run + 1] : this.block.size;
    }
    this.at = this.positions[run];
    this.time = heap.firstTime;
    return true;
  }

  private advance(): void {
    const { block, current, currentEnd, littleEndian } = this;
    const { view } = block;
    for (let at = this.at + view.getUint16(this.at + 6, littleEndian); at < currentEnd;) {
      const size = at + HEADER_SIZE > currentEnd ? 0 : view.getUint16(at + 6, littleEndian);
      if (size < HEADER_SIZE || at + size > currentEnd) fileChanged();
      const time = this.clock.timeOf(view, at, view.getUint32(at, littleEndian), size, block.size);
      if (!Number.isNaN(time)) {
        this.positions[current] = at;
        this.heap.replaceFirst(current, time);
        return;
      }
      at += size;
    }
    this.heap.removeFirst();
    if (--this.runsLeft[block.index] === 0) {
      this.loaded[block.index] = undefined;
      if (this.finished) this.spare.push(this.finished);
      this.finished = block;
    }
  }

  private beginRuns(): void {
    const { heap, waiting } = this;
    const { blocks, firstTimes } = this.runs;
    for (; this.begun < waiting.length; this.begun++) {
      const run = waiting[this.begun];
      this.nextBeginning = firstTimes[run];
      if (heap.size > 0 && firstTimes[run] > heap.firstTime) return;
      this.loaded[blocks[run]] ??= this.store.load(blocks[run], this.spare.pop() ?? new Block());
      heap.add(run, firstTimes[run]);
    }
    this.nextBeginning = Infinity;
  }
}
