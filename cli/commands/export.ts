import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { printable } from '../../core/base/display/escape';
import type { Pattern } from '../../core/base/display/pattern';
import { describeTime, parseTime } from '../../core/base/display/time';
import { InputError } from '../../core/read/input/input-error';
import { DATA_FORMATS } from '../../core/base/protocol/export';
import type { Row, RowId, TimeRange, TraceInfo } from '../../core/base/protocol/trace';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const FILE_FORMATS = ['svg', ...DATA_FORMATS] as const;
type Format = (typeof FILE_FORMATS)[number] | 'parquet';
const SIGNAL_STATUS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 };
const EXAMPLES = `
Examples:
  wakeline export trace.dat -o stall.svg --from 4.86 --to 4.91 --rows 'audio|indexer'
  wakeline export trace.dat -o trace.sqlite
  wakeline export trace.dat -o fleet --format parquet`;

interface ExportOptions extends TraceOptions {
  output: string;
  rows?: string;
  format?: Format;
  name?: string;
}

function chosenFormat({ output, format, name }: ExportOptions, command: Command): Format {
  const chosen = format ?? FILE_FORMATS.find((one) => extname(output).toLowerCase() === `.${one}`);
  if (chosen === undefined) {
    const others = 'For Parquet, name a folder and add --format parquet. The window also saves PNG.';
    return command.error(`error: --output must end in .svg, .csv, .json or .sqlite. ${others}`);
  }
  if (name !== undefined && (chosen !== 'parquet' || name === ''))
    command.error('error: --name takes a name, with --format parquet.');
  return chosen;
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
  const format = chosenFormat(options, command);
  const pattern = options.rows === undefined ? undefined : await compileRows(options.rows, command);
  const { loadWithProgress } = await import('../load-with-progress');
  const { checkTarget, writeWhole } = await import('../../core/ask/export/write-whole');
  if (format !== 'parquet') checkTarget(options.output, [file]);
  // The whole trace is read, as what runs at --from was switched in before it.
  const trace = await loadWithProgress(await traceRequest(file, { ...options, from: undefined, to: undefined }));
  try {
    const queries = (await import('../../core/ask/timeline/timeline-queries')).timelineQueries(trace);
    const range = chosenRange(options, trace.info());
    const rows = pattern && chosenRows(queries.rows(), options.rows ?? '', pattern);
    // Leaving by `exit` removes the unfinished file.
    for (const [signal, status] of Object.entries(SIGNAL_STATUS)) process.once(signal, () => process.exit(status));
    if (format === 'parquet') {
      const { ChartContents } = await import('../../core/build/contents/chart-contents');
      const { writeParquet } = await import('../../core/ask/export/parquet');
      const contents = new ChartContents(trace.model, range, rows && [...rows]);
      const name = await writeParquet(options.output, trace, contents, options.name);
      return console.error(printable(`The trace is called ${name} in ${options.output}.`));
    }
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
    .requiredOption(
      '-o, --output <out>',
      'the file to write: .svg, .csv, .json (for Perfetto) or .sqlite; or a folder for Parquet',
    )
    .addOption(
      new Option('--format <format>', 'the default goes by the name of the output').choices([
        ...FILE_FORMATS,
        'parquet',
      ]),
    )
    .option('--name <name>', "what to call the trace in a folder of Parquet; the default is its file's name")
    .option('--rows <regex>', 'only the rows with a matching name or this pid, and those under them');
  addTraceOptions(command).addHelpText('after', EXAMPLES).action(run);
}
