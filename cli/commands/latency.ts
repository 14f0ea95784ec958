import type { Command } from 'commander';
import { taskDelays } from '../../core/ask/latency/latency';
import { runInSlices } from '../../core/ask/slices';
import { formatCount } from '../../core/base/display/numbers';
import { clockValue, formatDuration, formatTime } from '../../core/base/display/time';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import type { WakeLatency } from '../../core/base/protocol/latency';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

type Line = { pid: number; comm: string } & WakeLatency;

const NO_WAKES =
  'warning: No wake in this trace is seen to reach a CPU; record sched_switch and sched_waking (or sched_wakeup), with no events lost.\n';

export function register(program: Command): void {
  addTraceOptions(program.command('latency'))
    .description('say how long each task waited for a CPU after a wake, the worst first')
    .argument('<file>', 'a trace, or - for standard input')
    .option('--json', 'write JSON')
    .action(async (file: string, options: TraceOptions & { json?: boolean }) => {
      const trace = await loadWithProgress(await traceRequest(file, options));
      const { model } = trace;
      const lines = (await runInSlices(taskDelays(model, { kind: 'wakes', range: trace.range })))
        .map(({ row, ...latency }) => {
          const { pid, name } = model.rows.all[row];
          return { pid, comm: name, ...latency };
        })
        .sort((a, b) => b.maxNs - a.maxNs);
      trace.close();
      if (lines.length === 0) process.stderr.write(NO_WAKES);
      process.stdout.write(options.json ? asJson(lines, trace) : asTable(lines, trace));
    });
}

function asJson(lines: Line[], { open: { clock } }: LoadedTrace): string {
  const tasks = lines.map(({ maxAt, ...line }) => ({ ...line, maxAtNs: String(clockValue(maxAt, clock)) }));
  return `${JSON.stringify({ tasks })}\n`;
}

function asTable(lines: Line[], { open: { clock } }: LoadedTrace): string {
  if (lines.length === 0) return '';
  return textTable('lrrrrrrr', [
    ['TASK', 'PID', 'WAKEUPS', 'MEAN', 'P50', 'P99', 'MAX', 'MAX AT'],
    ...lines.map(({ comm, pid, wakeups, meanNs, p50Ns, p99Ns, maxNs, maxAt }) => [
      comm,
      pid,
      formatCount(wakeups),
      ...[meanNs, p50Ns, p99Ns, maxNs].map((ns) => formatDuration(ns, clock.unit)),
      formatTime(maxAt, clock),
    ]),
  ]);
}
