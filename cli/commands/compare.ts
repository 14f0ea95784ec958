import { type Command, InvalidArgumentError } from 'commander';
import { compare } from '../../core/ask/compare/compare';
import { compareQueries } from '../../core/ask/compare/digest';
import { formatGrowth } from '../../core/base/display/change';
import { printable } from '../../core/base/display/escape';
import { countOf, formatCount } from '../../core/base/display/numbers';
import { compilePattern, type Pattern, PatternError } from '../../core/base/display/pattern';
import { clockValue, parseClockValue } from '../../core/base/display/time';
import type { Change, Comparison, Digest, Side } from '../../core/base/protocol/compare';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, parseSeconds, type TraceOptions, traceRequest } from '../trace-options';

const SHOWN = 30;
const LIMIT_PASSED = 3;
const EXAMPLES = `
Examples:
  wakeline compare before.dat after.dat
  wakeline compare base.dat new.dat --task audio --fail-over 20
  wakeline compare trace.dat trace.dat --before ..105 --after 105..`;

type Part = Pick<TraceOptions, 'from' | 'to'>;

interface Options extends TraceOptions, Partial<Record<Side, Part>> {
  task?: Pattern;
  failOver?: number;
  json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('compare')
    .description('list what changed between two runs, the largest first')
    .argument('<before>', 'a trace, or - for standard input')
    .argument('<after>', 'a trace, or - for standard input')
    .option('--task <regex>', 'only the tasks and processes whose names match, and their spans', parsePattern)
    .option('--fail-over <percent>', 'end with status 3 if something grew by more than this, or is new', parsePercent)
    .option('--before <from..to>', 'only this part of the first trace, in seconds on its clock', parsePart)
    .option('--after <from..to>', 'the same for the second', parsePart)
    .option('--json', 'write JSON, with every change');
  addTraceOptions(command)
    .addHelpText('after', EXAMPLES)
    .action(async (before: string, after: string, options: Options) => {
      if (before === '-' && after === '-') command.error('error: only one trace can come from standard input.');
      const { task, failOver } = options;
      const comparison = compare(
        await digestOf(before, { ...options, ...options.before }),
        await digestOf(after, { ...options, ...options.after }),
        { task, leastChange: failOver === undefined ? undefined : failOver / 100 },
      );
      process.stdout.write(options.json ? asJson(comparison) : asText(comparison));
      if (failOver !== undefined) failIfOver(comparison, failOver);
    });
}

async function digestOf(file: string, options: TraceOptions): Promise<Digest> {
  const trace = await loadWithProgress(await traceRequest(file, options));
  return compareQueries(trace)
    .digest()
    .finally(() => trace.close());
}

function parsePattern(text: string): Pattern {
  try {
    return compilePattern(text);
  } catch (error) {
    throw error instanceof PatternError ? new InvalidArgumentError(error.message) : error;
  }
}

function parsePercent(text: string): number {
  if (!/^\d+(\.\d+)? ?%?$/.test(text)) throw new InvalidArgumentError('Write a percentage, such as 20.');
  return parseFloat(text);
}

function parsePart(text: string): Part {
  const ends = text.split('..');
  if (ends.length !== 2)
    throw new InvalidArgumentError('Write it as FROM..TO, such as 4.5..6; either may be left out.');
  const [from, to] = ends.map((end) => (end === '' ? undefined : parseSeconds(end)));
  if (from && to && parseClockValue(from, 'ns')! > parseClockValue(to, 'ns')!)
    throw new InvalidArgumentError('It ends before it begins.');
  return { from, to };
}

function failIfOver({ changes }: Comparison, percent: number): void {
  const over = changes.filter(({ before, after }) => after > before * (1 + percent / 100));
  if (over.length === 0) return;
  const count = countOf(over.length, 'change is', 'changes are');
  process.stderr.write(`${count} over the limit of ${percent}%. The largest: ${printable(over[0].sentence)}\n`);
  process.exitCode = LIMIT_PASSED;
}

/** A public contract: add to it, and change nothing. */
function asJson({ changes, notes, checked, originsNs }: Comparison): string {
  const casesOf = ({ distributions }: Change, side: Side): object[] =>
    distributions[side].longest.map(({ name, pid, from, to, ns }) => {
      const [fromNs, toNs] = [from, to].map((time) => String(clockValue(time, { originNs: originsNs[side] })));
      return { pid, comm: name, fromNs, toNs, ns };
    });
  const listed = changes.map((change) => {
    const { name, kind, measure, before, after, unit, statistic, owner, sentence } = change;
    const cases = { before: casesOf(change, 'before'), after: casesOf(change, 'after') };
    return { name, kind, measure, before, after, unit, statistic, owner, sentence, cases };
  });
  return `${JSON.stringify({ changes: listed, notes, checked })}\n`;
}

function asText({ changes, notes, checked }: Comparison): string {
  const lines = changes.slice(0, SHOWN).map((change) => [formatGrowth(change) || change.measure, change.sentence]);
  const rest = changes.length > SHOWN ? `and ${formatCount(changes.length - SHOWN)} more; --json lists all\n` : '';
  const list =
    changes.length === 0 ? 'Nothing changed by more than the runs vary in themselves.\n' : textTable('rl', lines);
  return `${list}${rest}\n${[checked, ...notes].map(printable).join('\n')}\n`;
}
