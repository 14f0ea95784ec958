import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { Pattern } from '../../core/base/display/pattern';
import { describeTime, parseTime } from '../../core/base/display/time';
import { InputError } from '../../core/read/input/input-error';
import { DATA_FORMATS } from '../../core/base/protocol/export';
import type { Row, RowId, TimeRange, TraceInfo } from '../../core/base/protocol/trace';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const FORMATS = ['svg', ...DATA_FORMATS] as const;
const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };
const EXAMPLES = `
Examples:
  wakeline export trace.dat -o stall.svg --from 4.86 --to 4.91 --rows 'audio|indexer'
  wakeline export trace.dat -o trace.sqlite`;

interface ExportOptions extends TraceOptions {
  output: string;
  rows?: string;
}

const formatOf = (path: string): (typeof FORMATS)[number] | undefined =>
  FORMATS.find((format) => extname(path).toLowerCase() === `.${format}`);

function parseOutput(path: string): string {
  if (formatOf(path)) return path;
  throw new InvalidArgumentError('It must end in .svg, .csv, .json or .sqlite. The window also saves PNG.');
}

function chosenRange({ from, to }: ExportOptions, info: TraceInfo): TimeRange {
  const whole = info.range;
  const range = {
    from: Math.max(whole.from, parseTime(from ?? '', info) ?? -Infinity),
    to: Math.min(whole.to, parseTime(to ?? '', info) ?? Infinity),
  };
  if (range.from <= range.to) return range;
  const [first, last] = [whole.from, whole.to].map((time) => describeTime(time, info));
  throw new InputError(`The trace runs from ${first} to ${last}; give --from and --to on that clock.`);
}

/** Those that match, and all under them. A parent comes before its children. */
function chosenRows(rows: Row[], text: string, pattern: Pattern): Set<RowId> {
  const chosen = new Set<RowId>();
  for (const { id, kind, name, pid, parent } of rows) {
    const under = parent !== undefined && chosen.has(parent);
    if (under || pattern.test(name) || (kind === 'task' && String(pid) === text)) chosen.add(id);
  }
  if (chosen.size > 0) return chosen;
  throw new InputError(`No row matches "${text}"; "wakeline summary --json" lists the rows.`);
}

async function compileRows(text: string, command: Command): Promise<Pattern> {
  const { compilePattern, PatternError } = await import('../../core/base/display/pattern');
  try {
    return compilePattern(text);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return command.error(`error: --rows: ${error.message}`);
  }
}

async function run(file: string, options: ExportOptions, command: Command): Promise<void> {
  const format = formatOf(options.output) ?? 'svg';
  const pattern = options.rows === undefined ? undefined : await compileRows(options.rows, command);
  const { loadWithProgress } = await import('../load-with-progress');
  const { checkTarget, writeWhole } = await import('../../core/ask/export/write-whole');
  checkTarget(options.output, [file]);
  // The whole trace is read, as what runs at --from was switched in before it.
  const trace = await loadWithProgress(await traceRequest(file, { ...options, from: undefined, to: undefined }));
  try {
    const queries = (await import('../../core/ask/timeline/timeline-queries')).timelineQueries(trace);
    const range = chosenRange(options, trace.info());
    const rows = pattern && chosenRows(queries.rows(), options.rows ?? '', pattern);
    // Leaving by `exit` removes the unfinished file.
    for (const [signal, status] of Object.entries(SIGNAL_STATUS)) process.once(signal, () => process.exit(status));
    await writeWhole(options.output, [file], async (path) => {
      if (format !== 'svg') {
        const { exportQueries } = await import('../../core/ask/export/export-queries');
        return exportQueries(trace).exportData({ format, path, range, rows: rows && [...rows] });
      }
      const { chartSvg } = await import('../../core/draw/picture');
      const { svg, rowsLeftOut } = await chartSvg(queries, { range, rows: rows && (({ id }) => rows.has(id)) });
      if (rowsLeftOut > 0)
        console.error(`warning: ${rowsLeftOut} rows do not fit in the picture; choose some with --rows.`);
      return writeFile(path, svg);
    });
  } finally {
    trace.close();
  }
}

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write a picture of a trace, or its data')
    .argument('<file>', 'the trace, or - for standard input')
    .requiredOption('-o, --output <out>', 'the file to write: .svg, .csv, .json (for Perfetto) or .sqlite', parseOutput)
    .option('--rows <regex>', 'only the rows with a matching name or this pid, and those under them');
  addTraceOptions(command).addHelpText('after', EXAMPLES).action(run);
}
