import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { ByteSource, FilePlace } from '../input/byte-source';
import { threadScript } from '../input/thread-script';
import { CHUNK_BYTES, ChunkRing, OVERLAP, Row, ROW_LENGTH, State, type Chunk } from './chunk-ring';
import { ChunkScanner, type ScanSettings } from './chunk-scanner';
import { MOST_STRINGS } from './string-numbers';

export interface ScanJob {
  id: number;
  settings: ScanSettings;
  memory: SharedArrayBuffer;
  file: FilePlace;
}

/** What the reader has learnt of the numbers that one scanner uses. */
interface Vocabulary {
  /** `TypeId`s, by the scanner's number for the type. */
  readonly types: number[];
  readonly strings: (string | undefined)[];
}

/** Less than this is scanned sooner than a thread starts and warms up. */
const WORTH_THREADS = 16 << 20;
/** Scanning is about three times the work of the plugins, which more threads would only wait for. */
const MOST_THREADS = 4;
const PATIENCE_MS = 5000;

const newVocabulary = (): Vocabulary => ({ types: [], strings: new Array(MOST_STRINGS).fill(undefined) });

/** The ordinary lines of a trace, scanned ahead by other threads, and by this one whenever it would have to wait. */
export class ScannedLines {
  chunk: Chunk;
  /** Where the chunk begins in the source. */
  offset = 0;
  vocabulary: Vocabulary;
  private row = 0;
  private rowsEnd = 0;
  private index = -1;
  private readonly ring = new ChunkRing();
  private readonly scanner: ChunkScanner;
  private readonly vocabularies = [newVocabulary()];
  private threadsTried = false;
  private stopped = false;

  constructor(
    private readonly source: ByteSource,
    private readonly settings: ScanSettings,
  ) {
    this.scanner = new ChunkScanner(0, settings, (target, position) => source.read(target, position));
    this.chunk = this.ring.chunk(0);
    this.vocabulary = this.vocabularies[0];
  }

  /** Gives the row of the line at `position`, or -1 if it has none. Positions must not go back. */
  find(position: number): number {
    const { row } = this;
    if (row < this.rowsEnd && this.chunk.rows[row + Row.Start] + this.offset === position) {
      this.row = row + ROW_LENGTH;
      return row;
    }
    return this.search(position);
  }

  /** Ends the threads. */
  stop(): void {
    this.stopped = true;
    this.rowsEnd = 0;
    this.ring.stop();
  }

  private search(position: number): number {
    while (position - 1 >= (this.index + 1) * CHUNK_BYTES) if (!this.nextChunk()) return -1;
    const { rows } = this.chunk;
    const start = position - this.offset;
    while (this.row < this.rowsEnd && rows[this.row + Row.Start] < start) this.row += ROW_LENGTH;
    return this.row < this.rowsEnd && rows[this.row + Row.Start] === start ? this.find(position) : -1;
  }

  private nextChunk(): boolean {
    const { ring, source } = this;
    const index = this.index + 1;
    // The source's last bytes are left to the reader, so that no thread needs to know where they end.
    const available = Math.floor((source.size - OVERLAP) / CHUNK_BYTES);
    if (this.stopped || index >= available) return false;
    ring.allow(index, available);
    if (!this.threadsTried && source.size >= WORTH_THREADS) this.startThreads();

    for (let other; !ring.isReady(index) && (other = ring.claim(0)) >= 0;) this.scanner.fill(ring, other);
    if (!ring.waitFor(index, PATIENCE_MS)) {
      // A thread has died, or its disk is very slow. The reader can do without any scanner.
      this.stop();
      return false;
    }
    this.index = index;
    this.offset = index * CHUNK_BYTES;
    this.chunk = ring.chunk(index);
    this.vocabulary = this.vocabularies[this.chunk.state[State.Scanner]];
    this.row = 0;
    this.rowsEnd = this.chunk.state[State.RowsEnd];
    return true;
  }

  private startThreads(): void {
    this.threadsTried = true;
    const { file } = this.source;
    const script = threadScript('scan');
    if (!file || !script) return;
    for (let id = 1; id <= Math.min(MOST_THREADS, availableParallelism() - 1); id++) {
      this.vocabularies.push(newVocabulary());
      const job: ScanJob = { id, settings: this.settings, memory: this.ring.memory, file };
      // What a failed thread leaves undone is noticed in `nextChunk`.
      new Worker(script, { workerData: job }).on('error', () => {}).unref();
    }
  }
}
