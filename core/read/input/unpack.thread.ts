import { parentPort, workerData } from 'node:worker_threads';
import { outliveWork } from './outlive-work';
import { runUnpackJob, type UnpackJob } from './unpack-job';

outliveWork();
void runUnpackJob(workerData as UnpackJob, (report) => parentPort?.postMessage(report));
