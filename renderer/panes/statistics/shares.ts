// What the share chart shows beside each table.
import { rollups, sum } from 'd3';
import { type ChartTheme, idleColor, mix, rowColor, TASK_COLORS } from '../../../core/draw/colors';
import { formatValue } from '../../../core/base/display/numbers';
import type {
  CpuLoad,
  CpuStatistics,
  EventCounts,
  Residency,
  TaskStatistics,
} from '../../../core/base/protocol/statistics';
import type { Row } from '../../../core/base/protocol/trace';

import { largestParts, type Part, type Shares } from './share-chart';

const NAMED_PARTS = 5;

const rest = (name: string, theme: ChartTheme): Omit<Part, 'amount'> => ({ name, color: theme.states.lost });
const idle = (theme: ChartTheme, amount: number): Part => ({ name: 'Idle', color: idleColor(1, theme), amount });

function byLevel(residencies: Residency[]): [level: number, ns: number][] {
  const total = (group: Residency[]): number => sum(group, ({ ns }) => ns);
  return rollups(residencies, total, ({ level }) => level).sort(([a], [b]) => a - b);
}

function unknown({ cpus }: { cpus: CpuLoad[] }, theme: ChartTheme): Part {
  return {
    name: 'Unknown',
    color: mix(theme.background, theme.match, 0.35),
    amount: sum(cpus, (cpu) => cpu.unknownNs),
  };
}

export function taskShares(statistics: TaskStatistics, rows: Row[], theme: ChartTheme): Shares {
  const { busiest, cpus } = statistics;
  const named = busiest.slice(0, NAMED_PARTS).map(({ row: id, onCpuNs: amount }): Part => {
    return { name: `${rows[id].name} (${rows[id].pid})`, color: rowColor(rows[id], theme), amount };
  });
  named.push({ ...rest('Others', theme), amount: sum(cpus, (cpu) => cpu.busyNs) - sum(named, ({ amount }) => amount) });
  const idleNs = sum(cpus, (cpu) => cpu.idleNs);
  return { title: 'Share of CPU time', parts: [...named, idle(theme, idleNs), unknown(statistics, theme)] };
}

export function cpuShares(statistics: CpuStatistics, theme: ChartTheme): Shares {
  const { interruptedNs: interrupted, cpus } = statistics;
  const interrupts = sum(cpus, (cpu) => cpu.interruptNs);
  const [busy, idleNs] = [sum(cpus, (cpu) => cpu.busyNs), sum(cpus, (cpu) => cpu.idleNs)];
  // Interrupts that took no task's time took that of idle CPUs, or fell where the trace names no task.
  const fromIdle = Math.min(idleNs, interrupts - interrupted);
  const unseen = unknown(statistics, theme);
  return {
    title: 'Share of CPU time',
    parts: [
      { name: 'Tasks', color: theme.states.running, amount: busy - interrupted },
      { name: 'Interrupts', color: theme.states.interrupted, amount: interrupts },
      idle(theme, idleNs - fromIdle),
      { ...unseen, amount: unseen.amount - (interrupts - interrupted - fromIdle) },
    ],
  };
}

export function idleShares({ idle: residencies }: CpuStatistics, theme: ChartTheme): Shares {
  const levels = byLevel(residencies);
  const shade = (index: number): string => mix(theme.header, theme.frequency, (index + 1) / levels.length);
  const parts = levels.map(([level, amount], index) => ({ name: `State ${level}`, color: shade(index), amount }));
  return { title: 'Share of idle time', parts };
}

export function frequencyShares({ frequency }: CpuStatistics, theme: ChartTheme): Shares {
  const levels = byLevel(frequency);
  const shade = (index: number): string => mix(theme.header, theme.frequency, (index + 2) / (levels.length + 1));
  const parts = levels.map(([khz, amount], index) => ({ name: formatValue(khz, 'kHz'), color: shade(index), amount }));
  return { title: 'Share of time', parts: largestParts(parts, NAMED_PARTS + 1, rest('Others', theme)) };
}

function recolored(parts: Omit<Part, 'color'>[], theme: ChartTheme): Part[] {
  const uncolored = parts.map((part) => ({ ...part, color: '' }));
  const largest = largestParts(uncolored, NAMED_PARTS + 1, rest('Others', theme));
  return largest.map((part, index) => ({ ...part, color: part.color || TASK_COLORS[index] }));
}

export function eventShares({ counts }: EventCounts, theme: ChartTheme): Shares {
  const parts = counts.map(({ name, count }) => ({ name, amount: count }));
  return { title: 'Share of events', parts: recolored(parts, theme) };
}
