import type { Command } from 'commander';
import { countOf, formatCount, formatPercent } from '../../core/base/display/numbers';
import { describeTime, formatDuration } from '../../core/base/display/time';
import { summarize, type Summary } from '../../core/ask/summary/summarize';
import type { TraceInfo } from '../../core/base/protocol/trace';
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
      const info = trace.info();
      trace.close();
      process.stdout.write(options.json ? `${JSON.stringify(summary)}\n` : describe(summary, info));
    });
}

/** In the local time zone, as that is how an importer reads a time that names none. */
function describeDate(ns: bigint): string {
  const ms = Number(ns / 1_000_000n);
  const ahead = -new Date(ms).getTimezoneOffset();
  const iso = (time: number): string => new Date(time).toISOString();
  const fraction = `.${String(ns % 1_000_000_000n).padStart(9, '0')}`.replace(/\.?0*$/, '');
  const zone = (ahead < 0 ? '-' : '+') + iso(Math.abs(ahead) * 60_000).slice(11, 16);
  return `${iso(ms + ahead * 60_000)
    .slice(0, 19)
    .replace('T', ' ')}${fraction} ${zone}`;
}

function describe(summary: Summary, { importer, wallClockOffsetNs, more = {} }: TraceInfo): string {
  const { format, unit, events, cpus, wakes, firstNs, lastNs } = summary;
  const length = Number(BigInt(lastNs) - BigInt(firstNs));
  const duration = (ns: number): string => formatDuration(ns, unit);
  const dated = importer !== undefined && wallClockOffsetNs === '0' && BigInt(firstNs) >= 0n;
  const at = (originNs: string): string =>
    dated ? describeDate(BigInt(originNs)) : describeTime(0, { originNs, unit });
  const counts =
    formatCount(events) +
    (cpus > 0 ? ` on ${countOf(cpus, 'CPU')}` : '') +
    (wakes > 0 || importer === undefined ? `, with ${countOf(wakes, 'wake')}` : '');
  return [
    textTable('ll', [
      ['Format', format],
      ...(events > 0 ? [['Events', counts]] : []),
      ['Time', `${at(firstNs)} to ${at(lastNs)} (${duration(length)})`],
      ...(importer === undefined ? [] : Object.entries(more).slice(0, SHOWN)),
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
      summary.rows.filter(
        (row) => row.spans + row.totalNs > 0 && (!NOT_OTHER_ROWS.includes(row.type) || row.parent !== undefined),
      ),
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
