import { once } from 'node:events';
import type { Command } from 'commander';
import { printable } from '../../core/base/display/escape';
import { missingNames } from '../../core/ask/filter/check-names';
import { EventMatcher } from '../../core/ask/filter/event-matcher';
import { FieldCatalog } from '../../core/ask/filter/field-catalog';
import { parseFilter } from '../../core/ask/filter/parse-filter';
import { type Filter, FilterError, pointAt } from '../../core/ask/filter/syntax';
import { OpenTrace } from '../../core/build/load/open-trace';
import { report } from '../../core/ask/report/report';
import { printWarnings } from '../load-with-progress';
import { warnOfStrayErrors } from '../stray-errors';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

interface ReportFlags extends TraceOptions {
  filter?: string[];
  raw?: boolean;
  json?: boolean;
}

const EXAMPLES = `
A filter is EVENTS, EVENTS: CONDITION, or a condition alone:
  -F 'irq/.*'
  -F 'sched_switch: prev_pid == 179 && next_prio > 100'
  -F 'sched_waking, sched_wakeup: comm =~ "^video"'
  -F 'CPU == 2'`;

export function register(program: Command): void {
  addTraceOptions(program.command('report'))
    .description('write the events as text')
    .argument('<file>', 'a trace, or - for standard input')
    .option(
      '-F, --filter <filter>',
      'only the events that match this filter; may be repeated, for those that match any',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--raw', "write each field as name=value, without the event's print format")
    .option('--json', 'write a line of JSON for each event')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(file: string, flags: ReportFlags, command: Command): Promise<void> {
  const filters = (flags.filter ?? []).map((text) => readFilter(text, command));
  const trace = await OpenTrace.open(await traceRequest(file, flags), { onPlugins: warnOfStrayErrors });
  try {
    const catalog = new FieldCatalog(trace.types);
    const filter = filters.length > 0 ? { matcher: new EventMatcher(filters, trace), catalog } : undefined;
    for await (const chunk of report(trace, { filter, raw: flags.raw, json: flags.json })) {
      if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    }
    printWarnings([...trace.warnings.list(), ...trace.plugins.warnings()]);
    // Text declares no events, so what a trace lacks is known only at its end.
    const events = catalog.events();
    for (const each of events.length > 0 ? filters : []) {
      for (const problem of missingNames(each, events)) {
        process.stderr.write(`warning: filter, ${pointAt(each.text, problem, printable(problem.message))}\n`);
      }
    }
  } finally {
    trace.close();
  }
}

function readFilter(text: string, command: Command): Filter {
  try {
    return parseFilter(text);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    return command.error(`error: filter, ${pointAt(text, error.place, printable(error.message))}`);
  }
}
