import { line, switchLine, wakeLine } from './trace-lines';

const IDLE = 'swapper/0-0';

/** Times are in µs. A task that is due waits until its CPU is free, and 10 µs at least. */
export interface Periodic {
  task: string;
  period: number;
  work: number | ((round: number) => number);
  phase?: number;
  cpu?: number;
  marker?: string;
}

/** A trace of periodic tasks, from second 100 on. */
export function periodicTrace(tasks: Periodic[], length = 1e6, more: string[] = []) {
  const due = tasks.flatMap((one) =>
    Array.from({ length: Math.floor(length / one.period) }, (_, round) => ({
      ...one,
      round,
      at: (one.phase ?? 0) + round * one.period,
    })),
  );
  const free: number[] = [];
  const lines = due
    .sort((a, b) => a.at - b.at)
    .flatMap(({ task, at, work, round, cpu = 0, marker }) => {
      const from = Math.max(at + 10, free[cpu] ?? 0);
      const to = (free[cpu] = from + (typeof work === 'number' ? work : work(round)));
      const mark = (us: number, text: string) => (marker ? [line(us, cpu, task, `tracing_mark_write: ${text}`)] : []);
      return [
        wakeLine(at, 3, IDLE, task),
        switchLine(from, cpu, IDLE, 'R', task),
        ...mark(from, `B|1|${marker} ${round}`),
        ...mark(to, 'E|1'),
        switchLine(to, cpu, task, 'S', IDLE),
      ];
    });
  return [line(0, 3, IDLE, 'edge: first'), ...lines, ...more, line(length, 3, IDLE, 'edge: last')].join('');
}
