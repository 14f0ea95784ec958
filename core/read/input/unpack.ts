import { Worker } from 'node:worker_threads';
import { unpackAll } from './byte-source';
import type { FileSource } from './file-source';
import { InputError } from './input-error';
import { Spool } from './spool';
import { threadScript } from './thread-script';
import { runUnpackJob, type Packing, type UnpackJob, type UnpackReport } from './unpack-job';

/** Less than this is unpacked sooner than a thread starts. */
const WORTH_A_THREAD = 1 << 16;

/** Takes over a source and gives what it unpacks to, which can be read while the rest is being unpacked. */
export async function unpack(packed: FileSource, packing: Packing, check?: UnpackJob['check']): Promise<FileSource> {
  await unpackAll(packed);
  const spool = new Spool();
  const job: UnpackJob = { packing, check, from: packed.file, size: packed.size, to: spool.file.fd };
  const take = (report: UnpackReport): void => {
    if (report.kind === 'progress') spool.advance(report.size, report.unpacked);
    else if (report.kind === 'done') spool.finish(packed.damage ?? report.damage);
    else spool.fail(new InputError(report.message));
  };

  const script = packed.size >= WORTH_A_THREAD && threadScript('unpack');
  const thread = script ? new Worker(script, { workerData: job }) : undefined;
  thread?.on('message', take).on('error', (error) => spool.fail(error));
  const ended = thread
    ? new Promise((resolve) => thread.on('exit', resolve))
    : runUnpackJob(job, take, () => spool.closed);
  const released = ended.then(() => packed.close());
  spool.stop = () => Promise.all([thread?.terminate(), released]);
  return spool;
}
