// What the share chart shows beside each table.
import { quickselect, rollups, sum } from 'd3';
import { type ChartTheme, idleColor, mix, rowColor, TASK_COLORS } from '../../../core/draw/colors';
import { formatValue } from '../../../core/base/display/numbers';
import type { Residency, SpanTotals, Statistics } from '../../../core/base/protocol/statistics';
import type { Row } from '../../../core/base/protocol/trace';
import { fullName } from './columns';
import { largestParts, type Part, type Shares } from './share-chart';

const NAMED_PARTS = 5;

const rest = (name: string, theme: ChartTheme): Omit<Part, 'amount'> => ({ name, color: theme.states.lost });
const idle = (theme: ChartTheme, amount: number): Part => ({ name: 'Idle', color: idleColor(1, theme), amount });

function byLevel(residencies: Residency[]): [level: number, ns: number][] {
  const total = (group: Residency[]): number => sum(group, ({ ns }) => ns);
  return rollups(residencies, total, ({ level }) => level).sort(([a], [b]) => a - b);
}

function unknown({ cpus }: Statistics, theme: ChartTheme): Part {
  return {
    name: 'Unknown',
    color: mix(theme.background, theme.match, 0.35),
    amount: sum(cpus, (cpu) => cpu.unknownNs),
  };
}

export function taskShares(statistics: Statistics, rows: Row[], theme: ChartTheme): Shares {
  const { tasks, cpus } = statistics;
  const amounts = tasks.runningNs.map((ns, at) => ns + tasks.interruptedNs[at]);
  // There may be 50,000, so only those that can be shown get a name.
  const rank = amounts.length - NAMED_PARTS - 2;
  const least = rank > 0 ? quickselect(amounts.slice(), rank)[rank] : 0;
  const parts: Part[] = [];
  let unnamed = 0;
  amounts.forEach((amount, at) => {
    if (amount < least || amount === 0) return void (unnamed += amount);
    const row = rows[tasks.row[at]];
    parts.push({ name: `${row.name} (${row.pid})`, color: rowColor(row, theme), amount });
  });
  const named = largestParts(parts, NAMED_PARTS, rest('Other tasks', theme));
  if (unnamed > 0) named[named.length - 1].amount += unnamed;
  const idleNs = sum(cpus, (cpu) => cpu.idleNs);
  return { title: 'Share of CPU time', parts: [...named, idle(theme, idleNs), unknown(statistics, theme)] };
}

export function cpuShares(statistics: Statistics, theme: ChartTheme): Shares {
  const { tasks, cpus } = statistics;
  const interrupted = sum(tasks.interruptedNs);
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

export function idleShares({ idle: residencies }: Statistics, theme: ChartTheme): Shares {
  const levels = byLevel(residencies);
  const shade = (index: number): string => mix(theme.header, theme.frequency, (index + 1) / levels.length);
  const parts = levels.map(([level, amount], index) => ({ name: `State ${level}`, color: shade(index), amount }));
  return { title: 'Share of idle time', parts };
}

export function frequencyShares({ frequency }: Statistics, theme: ChartTheme): Shares {
  const levels = byLevel(frequency);
  const shade = (index: number): string => mix(theme.header, theme.frequency, (index + 2) / (levels.length + 1));
  const parts = levels.map(([khz, amount], index) => ({ name: formatValue(khz, 'kHz'), color: shade(index), amount }));
  return { title: 'Share of time', parts: largestParts(parts, NAMED_PARTS + 1, rest('Others', theme)) };
}

/** Rows of a kind share a hue on the timeline, which would not tell neighbouring slices apart. */
function recolored(parts: Omit<Part, 'color'>[], theme: ChartTheme): Part[] {
  const uncolored = parts.map((part) => ({ ...part, color: '' }));
  const largest = largestParts(uncolored, NAMED_PARTS + 1, rest('Others', theme));
  return largest.map((part, index) => ({ ...part, color: part.color || TASK_COLORS[index] }));
}

export function spanShares(spans: SpanTotals[], rows: Row[], theme: ChartTheme): Shares {
  const parts = spans.map(({ row, ownNs }) => ({ name: fullName(rows[row], rows), amount: ownNs }));
  return { title: 'Share of their own time', parts: recolored(parts, theme) };
}

export function eventShares({ eventCounts }: Statistics, theme: ChartTheme): Shares {
  const parts = eventCounts.map(({ name, count }) => ({ name, amount: count }));
  return { title: 'Share of events', parts: recolored(parts, theme) };
}
