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

  constructor(
    streams: readonly CpuStream[],
    private readonly format: PageFormat,
    options: ClockOptions,
  ) {
    const complain = (...complaint: Complaint): void => void this.complaints.push(complaint);
    this.cursors = streams.map((stream) => new RingCursor(stream, format, complain)).filter((c) => c.advance());
    this.batchBytes = batchBytes(streams.reduce((most, { pageSize }) => Math.max(most, pageSize), 0));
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

  private merge({ times, places, cpus, pids, ids, starts, view: target }: Batch): number {
    const { heap, cursors, converters } = this;
    const { littleEndian, pidOffset, idOffset } = this.format;
    let count = 0;
    for (let end = 0; count < BATCH_EVENTS && end < PAYLOAD_BYTES && heap.size > 0; starts[++count] = end) {
      const index = heap.first;
      const cursor = cursors[index];
      if (cursor.lost !== 0) break;
      const { block, start, size, stream } = cursor;
      const { view } = block;
      times[count] = heap.firstTime;
      places[count] = stream.base + block.start + cursor.entry;
      cpus[count] = stream.cpu;
      pids[count] = view.getInt32(start + pidOffset, littleEndian);
      ids[count] = view.getUint16(start + idOffset, littleEndian);
      // Payloads are whole words, and so short that a loop beats a call of `set`.
      for (let at = start; at < start + size; at += 4, end += 4) target.setInt32(end, view.getInt32(at, true), true);
      if (!cursor.advance()) heap.removeFirst();
      else heap.replaceFirst(index, converters === undefined ? cursor.stamp : converters[index](cursor.stamp));
    }
    return count;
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
