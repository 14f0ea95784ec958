import { type Command, InvalidArgumentError } from 'commander';
import { runInSlices } from '../../core/ask/slices';
import { spansByName } from '../../core/ask/spans/spans-by-name';
import { formatCount } from '../../core/base/display/numbers';
import { compilePattern, PatternError } from '../../core/base/display/pattern';
import { type Clock, clockValue, formatDuration, formatTime } from '../../core/base/display/time';
import type { NamedSpans } from '../../core/base/protocol/spans';
import type { RowId } from '../../core/base/protocol/trace';
import type { Model } from '../../core/build/model/model';
import { InputError } from '../../core/read/input/input-error';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const SHOWN = 40;

interface Options extends TraceOptions {
  name?: string;
  pid?: number;
  json?: boolean;
}

export function register(program: Command): void {
  addTraceOptions(program.command('spans'))
    .description('sum markers, calls, interrupts and other spans by name, the most self time first')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--name <regex>', 'only the spans with a matching name', checkPattern)
    .option('--pid <n>', 'only the spans of this thread, or of all threads of this process', parsePid)
    .option('--json', 'write JSON, with every name')
    .action(async (file: string, options: Options) => {
      const trace = await loadWithProgress(await traceRequest(file, options));
      trace.close();
      const { range, model, open } = trace;
      const rows = options.pid === undefined ? undefined : rowsOfPid(model, options.pid);
      const spans = await runInSlices(spansByName(trace, { range, rows, pattern: options.name }));
      if (spans.length === 0) {
        const which = options.name === undefined && rows === undefined ? 'span' : 'such span';
        console.error(`warning: The trace has no ${which} with both of its ends.`);
      }
      process.stdout.write(options.json ? asJson(spans, open.clock) : asTable(spans, open.clock));
    });
}

function checkPattern(text: string): string {
  try {
    compilePattern(text);
    return text;
  } catch (error) {
    throw error instanceof PatternError ? new InvalidArgumentError(error.message) : error;
  }
}

function parsePid(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Write a whole number.');
  return Number(text);
}

function rowsOfPid({ rows }: Model, pid: number): RowId[] {
  const pids = new Set([pid, ...rows.tasks.filter(({ tgid }) => tgid === pid).map((task) => task.pid)]);
  const found = rows.all.filter((row) => pids.has(row.pid)).map(({ id }) => id);
  if (found.length > 0) return found;
  throw new InputError(`The trace has no task with pid ${pid}; "wakeline summary" lists the tasks.`);
}

function asJson(named: NamedSpans[], clock: Clock): string {
  const spans = named.map(({ name, count, totalNs, selfNs, p50Ns, p99Ns, maxNs, maxAt }) => {
    return { name, count, totalNs, selfNs, p50Ns, p99Ns, maxNs, maxAtNs: String(clockValue(maxAt, clock)) };
  });
  return `${JSON.stringify({ spans })}\n`;
}

function asTable(spans: NamedSpans[], clock: Clock): string {
  if (spans.length === 0) return '';
  const rest = spans.length > SHOWN ? `and ${formatCount(spans.length - SHOWN)} more; --json lists all\n` : '';
  const lines = spans
    .slice(0, SHOWN)
    .map(({ name, count, totalNs, selfNs, p50Ns, p99Ns, maxNs, maxAt }) => [
      formatCount(count),
      ...[totalNs, selfNs, p50Ns, p99Ns, maxNs].map((ns) => formatDuration(ns, clock.unit)),
      formatTime(maxAt, clock),
      name,
    ]);
  return textTable('rrrrrrrl', [['COUNT', 'TOTAL', 'SELF', 'P50', 'P99', 'MAX', 'MAX AT', 'NAME'], ...lines]) + rest;
}
