import { type Command, InvalidArgumentError } from 'commander';
import { diagnose } from '../../core/ask/findings/diagnose';
import { runAtOnce } from '../../core/ask/slices';
import { printable } from '../../core/base/display/escape';
import { clockValue, formatDuration, parseDuration } from '../../core/base/display/time';
import type { Diagnosis } from '../../core/base/protocol/findings';
import { rowName } from '../../core/build/contents/describe-rows';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import { InputError } from '../../core/read/input/input-error';
import { diagnosisText } from '../diagnosis-text';
import { loadWithProgress } from '../load-with-progress';
import { taskPattern } from '../task-pattern';
import { addSymbolOptions, addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const LIMIT_PASSED = 3;

interface DiagnoseFlags extends TraceOptions {
  task?: string;
  failOver?: number;
  json?: boolean;
}

export function register(program: Command): void {
  addSymbolOptions(addTraceOptions(program.command('diagnose')))
    .description('list what was late and why, the worst first')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--task <regex>', 'judge only the tasks whose names match')
    .option('--fail-over <time>', 'end with status 3 if a task was later than this, such as 5ms', parseLimit)
    .option('--json', 'write JSON')
    .action(async (file: string, options: DiagnoseFlags) => {
      const isWanted = options.task === undefined ? undefined : await taskPattern(options.task);
      const trace = await loadWithProgress(await traceRequest(file, options));
      try {
        checkAnswerable(trace, options, isWanted);
        const diagnosis = runAtOnce(diagnose(trace, { isWanted, limit: options.failOver }));
        process.stdout.write(
          options.json ? `${JSON.stringify(asJson(trace, diagnosis))}\n` : diagnosisText(trace, diagnosis),
        );
        if (options.failOver !== undefined) failOver(trace, diagnosis, options.failOver);
      } finally {
        trace.close();
      }
    });
}

function parseLimit(text: string): number {
  const limit = /[a-zµμ]$/.test(text) ? parseDuration(text) : undefined;
  if (limit === undefined || limit <= 0)
    throw new InvalidArgumentError('Write a time with its unit, such as 5ms or 200us.');
  return limit;
}

/** A guard that has nothing to judge must not pass. */
function checkAnswerable(
  { model, open }: LoadedTrace,
  { task, failOver }: DiagnoseFlags,
  isWanted?: (name: string) => boolean,
): void {
  if (isWanted && !model.rows.all.some(({ name }) => isWanted(name)))
    throw new InputError(`No task matches ${task}; \`wakeline summary\` lists the tasks.`);
  if (failOver === undefined) return;
  if (open.clock.unit !== 'ns')
    throw new InputError('The clock counts ticks, so --fail-over cannot be judged; record with a clock such as mono.');
  if (!model.schedule.sawSwitch && model.findings.length === 0)
    throw new InputError(
      'The trace has no switches, so --fail-over cannot be judged; record sched_switch and sched_waking.',
    );
}

function failOver({ model }: LoadedTrace, { findings }: Diagnosis, limit: number): void {
  const [worst] = findings
    .flatMap(({ cases, alsoLate }) => [...cases, ...alsoLate])
    .sort((a, b) => b.lateNs - a.lateNs);
  if (worst === undefined || worst.lateNs <= limit) return;
  const name = printable(rowName(model.rows.all[worst.row]));
  const number = findings.findIndex(({ cases, alsoLate }) => [...cases, ...alsoLate].includes(worst)) + 1;
  process.stderr.write(
    `${name} was ${formatDuration(worst.lateNs)} late (finding ${number}), which is over the limit of ${formatDuration(limit)}.\n`,
  );
  process.exitCode = LIMIT_PASSED;
}

/** A public contract: add to it, and change nothing. */
function asJson({ model, open }: LoadedTrace, { findings, checked, unchecked }: Diagnosis): object {
  const stamp = (time: number): string => String(clockValue(time, open.clock));
  const named = (id: number): object => ({ pid: model.rows.all[id].pid, comm: rowName(model.rows.all[id]) });
  return {
    findings: findings.map(
      ({ cause, row, culprit, lateNs, count, cases, alsoLate, sentence, evidence, advice, caveats }) => ({
        cause,
        ...named(row),
        culprit: culprit === undefined ? null : named(culprit),
        lateNs,
        count,
        cases: cases.map((one) => ({
          fromNs: stamp(one.from),
          toNs: stamp(one.to),
          ...named(one.row),
          lateNs: one.lateNs,
        })),
        alsoLate: alsoLate.map((one) => ({ ...named(one.row), lateNs: one.lateNs })),
        ...{ sentence, evidence, advice, caveats },
      }),
    ),
    checked,
    unchecked,
  };
}
