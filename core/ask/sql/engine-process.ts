import { type ChildProcess, fork } from 'node:child_process';
import { totalmem } from 'node:os';
import { setImmediate as pause } from 'node:timers/promises';
import { type BirpcReturn, createBirpc } from 'birpc';
import type { Table, Wanted } from './tables/table';
import { engineScript } from './engine-script';
import type { EngineFunctions, EngineOptions, EngineReports } from './engine/contract';
import { MemoryError, SqlError, sqlError } from './sql-error';

/** Enough that both processes keep busy. */
const BATCHES_UNDER_WAY = 8;

/** Half of the memory of the machine, or of the container. */
export const defaultMemoryBytes = (): number =>
  Math.floor(Math.min(totalmem(), process.constrainedMemory?.() || Infinity) / 2);

/**
 * DuckDB, in a process of its own: a thread inside native code cannot be stopped, and its crash or its memory would be
 * the window's.
 */
export class EngineProcess {
  readonly functions: BirpcReturn<EngineFunctions, EngineReports>;
  readonly ready: Promise<void>;
  /** Why it has ended, once it has. */
  ended: Error | undefined;
  private readonly child: ChildProcess;

  constructor(readonly options: EngineOptions) {
    this.child = fork(engineScript(), {
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.functions = createBirpc<EngineFunctions, EngineReports>(
      { overLimit: () => this.end(new MemoryError(options.memoryBytes)) },
      {
        // If it cannot be sent the process has gone, which `exit` tells.
        post: (data) => void this.child.send(data, () => {}),
        on: (take) => this.child.on('message', take),
        eventNames: ['interrupt'],
        timeout: -1,
      },
    );
    this.child.on('error', ({ message }) => this.end(new SqlError(`DuckDB cannot be started: ${message}.`)));
    this.child.on('exit', (status, signal) =>
      this.end(new SqlError(`DuckDB ended with ${signal ?? `status ${status}`}; the query may have been too large.`)),
    );
    this.ready = this.functions.start(options).catch((error: unknown) => {
      throw this.end(this.explain(error));
    });
    this.ready.catch(() => {});
  }

  /** Gives the number of rows. `publish` or `writeParquet` comes next. */
  async fill(table: Table, wanted: Wanted, originNs: string, signal?: AbortSignal): Promise<number> {
    await this.functions.begin(originNs);
    const underWay: Promise<void>[] = [];
    let rows = 0;
    // Without any column there would be no rows to count.
    for (const batch of table.batches((name) => name === table.columns[0].name || wanted(name))) {
      const sent = this.functions.append(batch);
      sent.catch(() => {});
      rows += batch.length;
      // The pause also lets the batch be sent before its buffers are used again.
      await Promise.all([pause(), underWay.push(sent) > BATCHES_UNDER_WAY && underWay.shift()]);
      signal?.throwIfAborted();
    }
    await Promise.all(underWay);
    return rows;
  }

  explain(error: unknown, sql?: string): Error {
    return this.ended ?? sqlError(error, this.options.memoryBytes, sql);
  }

  /** Ends it at once. What is under way is rejected with the reason. */
  end(reason: Error = new SqlError('DuckDB has been closed.')): Error {
    if (this.ended) return this.ended;
    this.ended = reason;
    this.functions.$close(reason);
    this.child.kill('SIGKILL');
    return reason;
  }
}
