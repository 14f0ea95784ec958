import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UsageError } from '../../core/read/input/input-error';
import { pointAt, type ResultFormat, resultWriter } from '../sql-output';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const EXAMPLES = `
Tables: trace, rows, events, fields, spans, links, samples, threads, processes, findings, and one for each event.

Examples:
  wakeline sql trace.dat 'SHOW TABLES'
  wakeline sql trace.dat 'DESCRIBE sched_switch'
  wakeline sql trace.dat 'SELECT next_comm, count(*) FROM sched_switch GROUP BY 1 ORDER BY 2 DESC'`;
const LEAST_MEMORY = 32e6;

interface SqlOptions extends TraceOptions {
  csv?: boolean;
  json?: boolean;
  memory?: number;
}

function parseMemory(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?) ?([MG])B?$/i.exec(text) ?? [];
  const bytes = Math.round(Number(number) * (unit?.toUpperCase() === 'G' ? 1e9 : 1e6));
  if (bytes >= LEAST_MEMORY && Number.isSafeInteger(bytes)) return bytes;
  throw new InvalidArgumentError('Write a size such as 500MB or 4GB, of at least 32MB.');
}

async function write(text: string): Promise<boolean> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  return true;
}

async function run(file: string, sql: string, options: SqlOptions): Promise<void> {
  const { defaultMemoryBytes, EngineProcess } = await import('../../core/ask/sql/engine-process');
  const { QueryError } = await import('../../core/ask/sql/sql-error');
  // It starts while the trace is read.
  const engine = new EngineProcess({ memoryBytes: options.memory ?? defaultMemoryBytes() });
  try {
    const { loadWithProgress } = await import('../load-with-progress');
    const { TraceDatabase } = await import('../../core/ask/sql/trace-database');
    const trace = await loadWithProgress(await traceRequest(file, options));
    const database = new TraceDatabase(trace, engine);
    try {
      const format: ResultFormat = options.json ? 'json' : options.csv ? 'csv' : 'table';
      const writer = resultWriter(format);
      await database.run(sql, ({ rows }, columns) => write(writer.page(rows, columns)));
      await write(writer.end);
    } finally {
      database.close();
      trace.close();
    }
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    throw new UsageError(error.place ? `${error.message}\n${pointAt(sql, error.place)}` : error.message);
  } finally {
    engine.end();
  }
}

export function register(program: Command): void {
  const command = program
    .command('sql')
    .description('ask a trace anything, in the SQL of DuckDB')
    .argument('<file>', 'the trace, or - for standard input')
    .argument('<query>', 'one SELECT')
    .addOption(new Option('--csv', 'write CSV').conflicts('json'))
    .option('--json', 'write JSON')
    .option('--memory <size>', "the query's limit, such as 4GB; the default is half of the machine's", parseMemory);
  // A query that begins with a comment is no flag.
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (words) => parseOptions(words.map((word) => (/^--[^=]*\s/.test(word) ? ` ${word}` : word)));
  addTraceOptions(command).addHelpText('after', EXAMPLES).action(run);
}
