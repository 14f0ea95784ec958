// The memory of a large model. The first touch of a page costs more than all else that is done with it, and several
// times more in a virtual machine, so another thread touches the next slabs while this one fills the last. They are
// shared buffers also because V8 would answer every 64 MB of plain ones with a full collection.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';

const SLAB_BYTES = 4 << 20;
/** A smaller model is done before a thread would have started. */
const SLABS_BEFORE_HELP = 2;
const SLABS_AHEAD = 3;

// It naps, as waking a thread can cost the waker a millisecond.
const TOUCHER = `
const { port, bytes, wanted } = require('node:worker_threads').workerData;
for (let made = 0; ; made++) {
  while (Atomics.load(wanted, 0) === made) Atomics.wait(wanted, 0, made, 10);
  const slab = new Uint8Array(new SharedArrayBuffer(bytes));
  for (let at = 0; at < bytes; at += 4096) slab[at] = 0;
  port.postMessage(slab.buffer);
}`;

let slab = new SharedArrayBuffer(0);
let used = 0;
let slabsTaken = 0;
let helper: { thread: Worker; port: MessagePort; wanted: Int32Array } | undefined;

export type ArrayType<Array> = {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, offset: number, length: number): Array;
};

/** A zeroed array. Its slab is freed only with all the arrays in it, so it is for what lives as long as the model. */
export function allocate<Array>(Type: ArrayType<Array>, length: number): Array {
  const bytes = Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8) * 8;
  if (used + bytes > slab.byteLength) {
    if (bytes > SLAB_BYTES / 2 || slab.byteLength - used > SLAB_BYTES / 4)
      return new Type(new ArrayBuffer(bytes), 0, length);
    [slab, used] = [nextSlab(), 0];
  }
  used += bytes;
  return new Type(slab, used - bytes, length);
}

/** Ends the other thread. Call it when a model is complete, or has failed. */
export function stopAllocatingAhead(): void {
  void helper?.thread.terminate();
  helper = undefined;
  slabsTaken = 0;
}

function nextSlab(): SharedArrayBuffer {
  if (++slabsTaken === SLABS_BEFORE_HELP) startHelper();
  const touched = helper && receiveMessageOnPort(helper.port);
  if (touched === undefined) return new SharedArrayBuffer(SLAB_BYTES);
  Atomics.add(helper!.wanted, 0, 1);
  return touched.message;
}

function startHelper(): void {
  const { port1: port, port2 } = new MessageChannel();
  const wanted = new Int32Array(new SharedArrayBuffer(4)).fill(SLABS_AHEAD);
  const workerData = { port: port2, bytes: SLAB_BYTES, wanted };
  const thread = new Worker(TOUCHER, { eval: true, workerData, transferList: [port2] });
  // Without it, loading is only slower.
  thread.on('error', () => {}).unref();
  helper = { thread, port, wanted };
}
