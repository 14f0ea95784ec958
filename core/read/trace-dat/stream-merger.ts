import { TimeHeap } from '../../base/binary/time-heap';
import { type Batch, BATCH_EVENTS, batchBytes, Head, PAYLOAD_BYTES } from './batch';
import { type ClockOptions, commonClock } from './clock';
import type { CpuStream } from './cpu-streams';
import type { Complaint } from './layout';
import type { PageFormat } from './page-format';
import { RingCursor } from './ring-cursor';

/** Merges the CPUs of all instances in time, into batches. The same file always gives the same batches. */
export class StreamMerger {
  readonly origin: bigint;
  readonly batchBytes: number;
  private complaints: Complaint[] = [];
  private readonly cursors: RingCursor[];
  /** For each cursor, what turns its stamp into a time. Undefined where they are the same. */
  private readonly converters: ((stamp: number) => number)[] | undefined;
  private readonly heap = new TimeHeap();
  /** How much of a CPU's data is copied at once. Less with many CPUs, as each leaves some of it unused in a batch. */
  private readonly copyBytes: number = 0;
  /** How many events and bytes the batch at hand has. */
  private count = 0;
  private copied = 0;

  constructor(
    streams: readonly CpuStream[],
    private readonly format: PageFormat,
    options: ClockOptions,
  ) {
    const complain = (...complaint: Complaint): void => void this.complaints.push(complaint);
    this.cursors = streams.map((stream) => new RingCursor(stream, format, complain)).filter((c) => c.advance());
    const pageSize = streams.reduce((most, stream) => Math.max(most, stream.pageSize), 0);
    this.batchBytes = batchBytes(pageSize);
    this.copyBytes = Math.min(pageSize, (PAYLOAD_BYTES / (2 * streams.length)) & ~7);
    const clock = commonClock(this.cursors, options);
    this.origin = clock.origin;
    this.converters = clock.converters;
    this.cursors.forEach(({ stamp }, index) => this.heap.add(index, this.converters?.[index](stamp) ?? stamp));
  }

  get empty(): boolean {
    return this.cursors.length === 0;
  }

  /** The damage that has been met since the last call. */
  takeComplaints(): Complaint[] {
    const { complaints } = this;
    this.complaints = [];
    return complaints;
  }

  /** A batch ends before a loss, so that only its first event can follow one. */
  fill(batch: Batch): void {
    const first = this.heap.size > 0 ? this.cursors[this.heap.first] : undefined;
    batch.head[Head.Lost] = first?.lost ?? 0;
    if (first) first.lost = 0;
    batch.head[Head.Length] = this.merge(batch);
    batch.head[Head.Progress] = this.progress();
  }

  private merge(batch: Batch): number {
    const { heap, cursors } = this;
    for (const cursor of cursors) cursor.copiedEnd = 0;
    this.copied = this.count = 0;
    while (this.count < BATCH_EVENTS && heap.size > 0) {
      this.takeUsual(batch);
      const cursor = cursors[heap.first];
      if (this.count === BATCH_EVENTS || cursor.lost !== 0) break;
      if (cursor.start + cursor.size > cursor.copiedEnd) {
        if (this.copied >= PAYLOAD_BYTES) break;
        this.copyAhead(cursor, batch);
      }
      this.take(cursor, batch, this.count++);
      const index = heap.first;
      if (!cursor.advance()) heap.removeFirst();
      else heap.replaceFirst(index, this.converters?.[index](cursor.stamp) ?? cursor.stamp);
    }
    return this.count;
  }

  /** Takes events while nothing is needed but to step within a page. It calls nothing rare, so it is compiled once. */
  private takeUsual(batch: Batch): void {
    const { heap, cursors } = this;
    if (this.converters !== undefined) return;
    let { count } = this;
    for (; count < BATCH_EVENTS; count++) {
      const index = heap.first;
      const cursor = cursors[index];
      if (cursor.start + cursor.size > cursor.copiedEnd || cursor.lost !== 0) break;
      this.take(cursor, batch, count);
      if (!cursor.advanceInPage()) break;
      heap.replaceFirst(index, cursor.stamp);
    }
    this.count = count;
  }

  private take(cursor: RingCursor, batch: Batch, at: number): void {
    const { littleEndian, pidOffset, idOffset } = this.format;
    const { block, start, stream } = cursor;
    batch.times[at] = this.heap.firstTime;
    batch.places[at] = stream.base + block.start + cursor.entry;
    batch.cpus[at] = stream.cpu;
    batch.pids[at] = block.view.getInt32(start + pidOffset, littleEndian);
    batch.ids[at] = block.view.getUint16(start + idOffset, littleEndian);
    batch.starts[at] = start + cursor.copyShift;
    batch.sizes[at] = cursor.size;
  }

  /** Copies the cursor's event with some that follow it, as a copy for each would cost more than all else here. */
  private copyAhead(cursor: RingCursor, batch: Batch): void {
    const { block, start, size } = cursor;
    const end = Math.min(start + Math.max(size, this.copyBytes), block.bytes.length);
    batch.bytes.set(new Uint8Array(block.bytes.buffer, block.bytes.byteOffset + start, end - start), this.copied);
    cursor.copyShift = this.copied - start;
    cursor.copiedEnd = end;
    this.copied += end - start;
  }

  private progress(): number {
    let [done, total] = [0, 0];
    for (const { stream, block } of this.cursors) {
      total += stream.blocks.size;
      done += block.bytes.length === 0 ? stream.blocks.size : block.start;
    }
    return total === 0 ? 1 : done / total;
  }
}
