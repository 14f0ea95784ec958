import type { Command } from 'commander';
import { taskDelays } from '../../core/ask/latency/latency';
import { runInSlices } from '../../core/ask/slices';
import { formatCount } from '../../core/base/display/numbers';
import { clockValue, formatDuration, formatTime } from '../../core/base/display/time';
import type { LoadedTrace } from '../../core/build/load/loaded-trace';
import type { DelayKind, TaskDelays, WakeLatency } from '../../core/base/protocol/latency';
import { loadWithProgress } from '../load-with-progress';
import { textTable } from '../text-table';
import { addTraceOptions, type TraceOptions, traceRequest } from '../trace-options';

type Line = { pid: number; comm: string; timer?: WakeLatency } & WakeLatency;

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
      const delaysOf = (kind: DelayKind): Promise<TaskDelays[]> =>
        runInSlices(taskDelays(trace, { kind, range: trace.range }));
      const timers = new Map((await delaysOf('timers')).map(({ row, ...timer }) => [row, timer]));
      const lines = (await delaysOf('wakes'))
        .map(({ row, ...latency }) => {
          const { pid, name } = model.rows.all[row];
          return { pid, comm: name, ...latency, timer: timers.get(row) };
        })
        .sort((a, b) => b.maxNs - a.maxNs);
      trace.close();
      if (lines.length === 0) process.stderr.write(NO_WAKES);
      process.stdout.write(options.json ? asJson(lines, trace) : asTable(lines, trace));
    });
}

function asJson(lines: Line[], { open: { clock } }: LoadedTrace): string {
  const stamped = ({ maxAt, ...figures }: WakeLatency): object => ({
    ...figures,
    maxAtNs: String(clockValue(maxAt, clock)),
  });
  const tasks = lines.map(({ timer, ...line }) => ({ ...stamped(line), timer: timer && stamped(timer) }));
  return `${JSON.stringify({ tasks })}\n`;
}

function asTable(lines: Line[], { open: { clock } }: LoadedTrace): string {
  if (lines.length === 0) return '';
  const hasTimers = lines.some(({ timer }) => timer);
  const timerCells = (timer?: WakeLatency): string[] =>
    timer ? [formatDuration(timer.maxNs), formatTime(timer.maxAt, clock)] : ['', ''];
  return textTable(`lrrrrrrr${hasTimers ? 'rr' : ''}`, [
    ['TASK', 'PID', 'WAKEUPS', 'MEAN', 'P50', 'P99', 'MAX', 'MAX AT', ...(hasTimers ? ['TIMER MAX', 'DUE AT'] : [])],
    ...lines.map(({ comm, pid, wakeups, meanNs, p50Ns, p99Ns, maxNs, maxAt, timer }) => [
      comm,
      pid,
      formatCount(wakeups),
      ...[meanNs, p50Ns, p99Ns, maxNs].map((ns) => formatDuration(ns, clock.unit)),
      formatTime(maxAt, clock),
      ...(hasTimers ? timerCells(timer) : []),
    ]),
  ]);
}
