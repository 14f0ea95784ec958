import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { ByteSource, FilePlace } from '../input/byte-source';
import { threadScript } from '../input/thread-script';
import { Batch, Head } from './batch';
import { allocateRing, BatchRing } from './batch-ring';
import type { ClockOptions } from './clock';
import type { Complain, Complaint, Instance, Layout } from './layout';
import type { PageFormat } from './page-format';
import type { StreamMerger } from './stream-merger';

/** Fewer bytes of pages are merged sooner than a thread starts and warms up. */
export const WORTH_A_THREAD = 1 << 24;
const PATIENCE_MS = 5000;

export interface MergeJob {
  file: FilePlace;
  size: number;
  instances: readonly Instance[];
  codec: string;
  format: PageFormat;
  clock: ClockOptions;
  memory: SharedArrayBuffer;
  /** Carries the index and the complaints of each batch that has some. */
  port: MessagePort;
}

/** Gives the merger's batches in turn. A helper thread may read, unpack and merge them ahead. */
export class BatchSupply {
  private given = 0;
  /** How many batches this thread's merger has filled. */
  private merged = 0;
  private own: Batch | undefined;
  private helper: { thread: Worker; ring: BatchRing; port: MessagePort } | undefined;

  constructor(
    private readonly merger: StreamMerger,
    private readonly complain: Complain,
  ) {
    this.report(merger.takeComplaints());
  }

  /** Call it before the first batch is taken. */
  startHelper({ file, size }: ByteSource, { instances, codec, options }: Layout, format: PageFormat): void {
    const script = threadScript('merge');
    if (!file || !script || availableParallelism() < 2) return;
    const { port1, port2: port } = new MessageChannel();
    const memory = allocateRing(this.merger.batchBytes);
    const clock = { tsc: options.tsc, guest: options.guest, offset: options.offset };
    const job: MergeJob = { file, size, instances, codec: codec?.name ?? 'none', format, clock, memory, port };
    const thread = new Worker(script, { workerData: job, transferList: [port] });
    // If the helper fails, `next` does its work.
    thread.on('error', () => {}).unref();
    this.helper = { thread, ring: new BatchRing(memory), port: port1 };
  }

  /** The batch is valid until the next call. */
  next(): Batch {
    const { helper, merger } = this;
    const index = this.given++;
    // Until the helper has started and caught up, merging here is quicker than waiting for it.
    const ready = helper?.ring.take(index, this.merged === index ? 0 : PATIENCE_MS);
    if (helper && ready) {
      if (ready.head[Head.Complaints] > 0) this.report(complaintsOf(index, helper.port));
      return ready;
    }
    const batch = (this.own ??= new Batch(new ArrayBuffer(merger.batchBytes)));
    if (this.merged < index) {
      this.stop();
      for (; this.merged < index; this.merged++) merger.fill(batch);
      merger.takeComplaints();
    }
    merger.fill(batch);
    this.merged++;
    this.report(merger.takeComplaints());
    return batch;
  }

  /** Ends the helper. */
  stop(): void {
    void this.helper?.thread.terminate();
    this.helper = undefined;
  }

  private report(complaints: Complaint[]): void {
    for (const complaint of complaints) this.complain(...complaint);
  }
}

function complaintsOf(index: number, port: MessagePort): Complaint[] {
  for (;;) {
    const [batch, complaints] = receiveMessageOnPort(port)!.message as [number, Complaint[]];
    if (batch === index) return complaints;
  }
}
