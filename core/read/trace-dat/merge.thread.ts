import { workerData } from 'node:worker_threads';
import { readPlace } from '../input/file-source';
import { outliveWork } from '../input/outlive-work';
import { Head } from './batch';
import { BatchRing } from './batch-ring';
import type { MergeJob } from './batch-supply';
import { loadCodec } from './codec';
import { openStreams } from './cpu-streams';
import { StreamMerger } from './stream-merger';

const { file, size, instances, codec, format, clock, memory, port } = workerData as MergeJob;
const ring = new BatchRing(memory);

async function mergeAll(): Promise<void> {
  const source = { size, read: (target: Uint8Array, position: number) => readPlace(file, size, target, position) };
  // The reader has reported the damage up to the first events.
  const streams = openStreams(source, { instances, codec: await loadCodec(codec) }, format.littleEndian, () => {});
  const merger = new StreamMerger(streams, format, clock);
  merger.takeComplaints();
  for (let index = 0, more = true; more; index++) {
    const batch = ring.claim(index);
    merger.fill(batch);
    const complaints = merger.takeComplaints();
    batch.head[Head.Complaints] = complaints.length;
    if (complaints.length > 0) port.postMessage([index, complaints]);
    more = batch.head[Head.Length] > 0;
    ring.publish(index);
  }
}

outliveWork();
mergeAll().catch(() => ring.fail());
