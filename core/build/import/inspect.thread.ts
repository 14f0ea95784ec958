import { parentPort, workerData } from 'node:worker_threads';
import { inspectFile, type InspectRequest } from './inspect-file';

void inspectFile(workerData as InspectRequest).then((inspection) => parentPort?.postMessage(inspection));
