import type { Command } from 'commander';
import { countOf, formatCount, formatPercent } from '../../core/base/display/numbers';
import { describeTime, formatDuration } from '../../core/base/display/time';
import { summarize, type Summary } from '../../core/ask/summary/summarize';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

const SHOWN = 20;
const NOT_OTHER_ROWS = ['cpu', 'user_process', 'kernel_process', 'event'];

export function register(program: Command): void {
  addTraceOptions(program.command('summary'))
    .description('say what is in a trace, and who used the CPUs')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--json', 'write JSON, with every task and row')
    .action(async (file: string, options: TraceOptions & { json?: boolean }) => {
      const trace = await loadWithProgress(await traceRequest(file, options));
      const summary = summarize(trace);
      trace.close();
      process.stdout.write(options.json ? `${JSON.stringify(summary)}\n` : describe(summary));
    });
}

function describe(summary: Summary): string {
  const { format, unit, events, cpus, wakes, firstNs, lastNs } = summary;
  const length = Number(BigInt(lastNs) - BigInt(firstNs));
  const duration = (ns: number): string => formatDuration(ns, unit);
  const at = (originNs: string): string => describeTime(0, { originNs, unit });
  return [
    textTable('ll', [
      ['Format', format],
      ['Events', `${formatCount(events)} on ${countOf(cpus, 'CPU')}, with ${countOf(wakes, 'wake')}`],
      ['Time', `${at(firstNs)} to ${at(lastNs)} (${duration(length)})`],
    ]),
    section(
      'lrrrr',
      ['PROCESS', 'PID', 'THREADS', 'ON CPU', 'OF A CPU'],
      summary.processes.some(({ threads }) => threads > 1) ? summary.processes : [],
      ({ onCpuNs }) => onCpuNs,
      ({ name, pid, threads, onCpuNs }) => [
        name,
        pid,
        threads,
        duration(onCpuNs),
        formatPercent(onCpuNs / (length || 1)),
      ],
    ),
    section(
      'lrrrr',
      ['TASK', 'PID', 'ON CPU', 'OF A CPU', 'UNSEEN END'],
      summary.tasks,
      (task) => task.onCpuNs + task.edgeNs,
      (task) => [
        task.comm,
        task.pid,
        duration(task.onCpuNs),
        formatPercent(task.onCpuNs / (length || 1)),
        task.edgeNs > 0 ? duration(task.edgeNs) : '',
      ],
    ),
    section(
      'llrr',
      ['ROW', 'TYPE', 'SPANS', 'TIME'],
      summary.rows.filter((row) => !NOT_OTHER_ROWS.includes(row.type) || row.parent !== undefined),
      (row) => row.totalNs,
      (row) => [
        row.parent === undefined ? row.name : `${row.parent} / ${row.name}`,
        row.type,
        formatCount(row.spans),
        duration(row.totalNs),
      ],
    ),
    section(
      'lrrr',
      ['SERIES', 'SAMPLES', 'MIN', 'MAX'],
      summary.series,
      () => 0,
      (series) => [
        series.parent === undefined ? series.name : `${series.parent} / ${series.name}`,
        formatCount(series.samples),
        series.min ?? '',
        series.max ?? '',
      ],
    ),
    section(
      'lr',
      ['EVENT', 'COUNT'],
      Object.entries(summary.eventCounts),
      ([, count]) => count,
      ([name, count]) => [name, formatCount(count)],
    ),
  ]
    .filter((part) => part !== '')
    .join('\n');
}

/** A table of the heaviest items. */
function section<Item>(
  align: string,
  headings: string[],
  items: Item[],
  weight: (item: Item) => number,
  cells: (item: Item) => (string | number)[],
): string {
  if (items.length === 0) return '';
  const heaviest = [...items].sort((a, b) => weight(b) - weight(a)).slice(0, SHOWN);
  const rest = items.length > SHOWN ? `and ${formatCount(items.length - SHOWN)} more; --json lists all\n` : '';
  return textTable(align, [headings, ...heaviest.map(cells)]) + rest;
}
