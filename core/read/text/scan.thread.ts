import { workerData } from 'node:worker_threads';
import { readPlace } from '../input/file-source';
import { outliveWork } from '../input/outlive-work';
import { ChunkRing } from './chunk-ring';
import { ChunkScanner } from './chunk-scanner';
import type { ScanJob } from './scanned-lines';

/** A reader that is given up tells nobody. One that is merely slow does without this thread. */
const PATIENCE_MS = 10_000;

outliveWork();
const { id, settings, memory, file } = workerData as ScanJob;
const ring = new ChunkRing(memory);
const scanner = new ChunkScanner(id, settings, (target, position) => readPlace(file, Infinity, target, position));
for (let index; (index = ring.claim(PATIENCE_MS)) >= 0;) scanner.fill(ring, index);
