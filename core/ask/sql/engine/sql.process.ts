// The process that runs DuckDB. See ../engine-process.ts for its owner's side.
import { createBirpc } from 'birpc';
import { engineError, type EngineFunctions, type EngineOptions, type EngineReports } from './contract';
import type { Engine } from './engine';

const WATCH_MS = 50;
/** DuckDB's own limit does not count all that it holds, such as a single huge value. */
const mostResident = (limit: number): number => 1.25 * limit + 300e6;

let engine: Engine | undefined;
let turn: Promise<unknown> = Promise.resolve();

async function start(options: EngineOptions): Promise<void> {
  setInterval(() => {
    if (process.memoryUsage.rss() > mostResident(options.memoryBytes)) void owner.overLimit();
  }, WATCH_MS);
  const { openEngine } = await import('./engine').catch(({ code, message }: NodeJS.ErrnoException) => {
    throw engineError(code === 'MODULE_NOT_FOUND' ? 'Missing' : 'Refused', `DuckDB cannot be loaded: ${message}`);
  });
  engine = await openEngine(options);
}

function inTurn(name: keyof EngineFunctions): (...values: never[]) => unknown {
  if (name === 'interrupt') return () => engine?.interrupt();
  return (...values) => {
    const work = turn.then(() => Reflect.apply(name === 'start' ? start : engine![name], undefined, values));
    turn = work.catch(() => {});
    return work;
  };
}

const owner = createBirpc<EngineReports, object>(
  {},
  {
    resolver: (name) => inTurn(name as keyof EngineFunctions),
    post: (data) => process.send?.(data),
    on: (take) => process.on('message', take),
    eventNames: ['overLimit'],
  },
);

// An orderly exit would wait for the query.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
