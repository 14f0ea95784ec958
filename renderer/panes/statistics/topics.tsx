// The table and the shares of each topic of the pane.
import { sum } from 'd3';
import type { ReactElement, ReactNode } from 'react';
import type { ChartTheme } from '../../../core/draw/colors';
import { printable } from '../../../core/base/display/escape';
import { formatValue } from '../../../core/base/display/numbers';
import type { TimeUnit } from '../../../core/base/display/time';
import { type CpuLoad, type Residency, type SpanTotals } from '../../../core/base/protocol/statistics';
import { eventFilter } from '../../../core/base/protocol/events';
import type { Statistics, TaskTimes } from '../../../core/base/protocol/statistics';
import type { Row, RowId } from '../../../core/base/protocol/trace';
import { showPane } from '../../shell/app/layout-store';
import { putFilter } from '../events/list-store';
import { type Column, Table } from '../../shared/ui/table';
import { moveTo } from '../../shared/view/navigation';
import { caseColumn, countColumn, durationColumn, nameColumn, pidColumn, shareColumn } from './columns';
import { goToCase } from './go-to-case';
import type { Shares } from './share-chart';
import { cpuShares, eventShares, frequencyShares, idleShares, spanShares, taskShares } from './shares';

export const TOPICS = {
  tasks: 'Tasks',
  cpus: 'CPUs',
  idle: 'Idle states',
  frequency: 'Frequencies',
  irqs: 'IRQs',
  spans: 'Other spans',
  events: 'Event types',
};
export type TopicId = keyof typeof TOPICS;

interface Given {
  statistics: Statistics;
  rows: Row[];
  unit: TimeUnit;
  theme: ChartTheme;
}

/** Without a table, the range has nothing on the topic. */
export interface Topic {
  table: ReactElement | undefined;
  shares: Shares;
  /** What is missing, and how to record it. */
  empty: [title: string, advice: ReactNode];
}

const lengthOf = ({ range }: Statistics): number => range.to - range.from;
const record = (events: string): ReactNode => (
  <>
    They come from <code>{events}</code> events.
  </>
);

function rowTable<Item extends { row: RowId; level?: number }>(
  label: string,
  items: Item[],
  columns: Column<Item>[],
  sortBy?: string,
  onActivate?: (item: Item) => void,
): ReactElement | undefined {
  if (items.length === 0) return undefined;
  return (
    <Table
      key={label}
      {...{ label, items, columns, onActivate }}
      itemKey={({ row, level }) => `${row} ${level}`}
      defaultSort={sortBy === undefined ? undefined : { column: sortBy, descending: true }}
      onSelect={({ row }) => moveTo({ row })}
    />
  );
}

function tasks({ statistics, rows, unit, theme }: Given): Topic {
  const { row, runningNs, interruptedNs, waitingNs, blockedNs, asleepNs, runs } = statistics.tasks;
  const items = Array.from(row, (id, at) => ({
    row: id,
    runningNs: runningNs[at],
    interruptedNs: interruptedNs[at],
    waitingNs: waitingNs[at],
    blockedNs: blockedNs[at],
    asleepNs: asleepNs[at],
    runs: runs[at],
  }));
  const columns: Column<TaskTimes>[] = [
    nameColumn('Task', rows),
    pidColumn(rows),
    shareColumn('Of a CPU', (task) => (task.runningNs + task.interruptedNs) / lengthOf(statistics)),
    durationColumn('Running', unit, (task) => task.runningNs),
    durationColumn('Interrupted', unit, (task) => task.interruptedNs, unit === 'ns' ? 96 : undefined),
    durationColumn('Waiting', unit, (task) => task.waitingNs),
    durationColumn('Blocked', unit, (task) => task.blockedNs),
    durationColumn('Asleep', unit, (task) => task.asleepNs),
    { ...countColumn('Runs', (task) => task.runs), width: 72 },
  ];
  return {
    table: rowTable('Task states', items, columns, 'Running'),
    shares: taskShares(statistics, rows, theme),
    empty: ['No task states', record('sched_switch')],
  };
}

function cpus({ statistics, rows, unit, theme }: Given): Topic {
  const columns: Column<CpuLoad>[] = [
    nameColumn('CPU', rows),
    shareColumn('Load', (cpu) => cpu.busyNs / (cpu.busyNs + cpu.idleNs)),
    durationColumn('Busy', unit, (cpu) => cpu.busyNs),
    durationColumn('Idle', unit, (cpu) => cpu.idleNs),
    durationColumn('Unknown', unit, (cpu) => cpu.unknownNs),
    durationColumn('In interrupts', unit, (cpu) => cpu.interruptNs, 110),
    countColumn('Runs', (cpu) => cpu.runs),
  ];
  return {
    table: rowTable('CPU load', statistics.cpus, columns),
    shares: cpuShares(statistics, theme),
    empty: ['No CPU loads', record('sched_switch')],
  };
}

function residencyColumns({ statistics, rows, unit }: Given, level: Partial<Column<Residency>>): Column<Residency>[] {
  return [
    nameColumn('CPU', rows),
    { id: 'level', title: '', width: 110, numeric: true, value: (item) => item.level, ...level },
    durationColumn('Time', unit, ({ ns }) => ns),
    shareColumn('Residency', ({ ns }) => ns / lengthOf(statistics)),
  ];
}

function idle(given: Given): Topic {
  return {
    table: rowTable('Idle states', given.statistics.idle, residencyColumns(given, { title: 'State' })),
    shares: idleShares(given.statistics, given.theme),
    empty: ['No idle states', record('cpu_idle')],
  };
}

function frequency(given: Given): Topic {
  const render = ({ level }: Residency): string => formatValue(level, 'kHz');
  const columns = residencyColumns(given, { title: 'Frequency', unit: 'kHz', render });
  return {
    table: rowTable('Frequencies', given.statistics.frequency, columns),
    shares: frequencyShares(given.statistics, given.theme),
    empty: ['No frequencies', record('cpu_frequency')],
  };
}

function spans({ statistics, rows, unit, theme }: Given, irqs: boolean): Topic {
  const items = statistics.spans.filter(({ row }) => (rows[row].group === 'irq') === irqs);
  const columns: Column<SpanTotals>[] = [
    nameColumn('Name', rows),
    { id: 'type', title: 'Type', width: 84, value: ({ row }) => printable(rows[row].type) },
    countColumn('Count', ({ count }) => count),
    durationColumn('Total', unit, ({ totalNs }) => totalNs),
    ...(irqs ? [durationColumn<SpanTotals>('Own', unit, ({ ownNs }) => ownNs)] : []),
    shareColumn('Of a CPU', ({ totalNs }) => totalNs / lengthOf(statistics)),
    durationColumn('Mean', unit, ({ totalNs, count }) => Math.round(totalNs / count)),
    caseColumn('Longest', unit, ({ longest }) => longest),
  ];
  const goToLongest = ({ row, longest }: SpanTotals): void => goToCase(row, longest);
  return {
    table: rowTable(irqs ? 'IRQs' : 'Other spans', items, columns, 'Total', goToLongest),
    shares: spanShares(items, rows, theme),
    empty: irqs
      ? ['No interrupts', record('irq_handler_*, softirq_* and irq_vectors')]
      : ['No other spans', 'Work items, disk requests, markers and the spans of your plugins are summed here.'],
  };
}

function events({ statistics, unit, theme }: Given): Topic {
  const { eventCounts } = statistics;
  const all = sum(eventCounts, ({ count }) => count);
  const columns: Column<(typeof eventCounts)[number]>[] = [
    { id: 'name', title: 'Event', value: ({ name }) => printable(name) },
    { ...countColumn('Count', ({ count }) => count), width: 100 },
    shareColumn('Share', ({ count }) => count / all),
  ];
  if (unit === 'ns') {
    const rate = ({ count }: { count: number }): number => Number(((count * 1e9) / lengthOf(statistics)).toFixed(2));
    columns.push({ ...countColumn('Per second', rate), width: 100, render: (item) => formatValue(rate(item)) });
  }
  const table = (
    <Table
      key="events"
      label="Event types"
      items={eventCounts}
      columns={columns}
      itemKey={({ name }) => name}
      defaultSort={{ column: 'Count', descending: true }}
      onActivate={({ name }) => {
        putFilter(eventFilter(name));
        showPane('events');
      }}
    />
  );
  return {
    table: all > 0 ? table : undefined,
    shares: eventShares(statistics, theme),
    empty: ['No events', undefined],
  };
}

export const TOPIC_CONTENT: Record<TopicId, (given: Given) => Topic> = {
  tasks,
  cpus,
  idle,
  frequency,
  irqs: (given) => spans(given, true),
  spans: (given) => spans(given, false),
  events,
};
