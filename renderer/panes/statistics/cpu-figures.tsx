import { type ReactElement, useCallback } from 'react';
import { formatValue } from '../../../core/base/display/numbers';
import type { Scope } from '../../../core/base/protocol/scope';
import type { CpuLoad, Residency } from '../../../core/base/protocol/statistics';
import type { RowId } from '../../../core/base/protocol/trace';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { type Column, Table } from '../../shared/ui/table';
import { lengthOf, moveTo } from '../../shared/view/navigation';
import { useChartTheme } from '../../timeline/chart-theme';
import { countColumn, durationColumn, nameColumn, shareColumn } from './columns';
import { Figures, NoFigures } from './figures';
import { Awaited } from './range-note';
import { ShareChart } from './share-chart';
import { cpuShares, frequencyShares, idleShares } from './shares';

const TOPICS = {
  cpus: { label: 'CPU load', what: 'CPU loads', events: 'sched_switch', shares: cpuShares },
  idle: { label: 'Idle states', what: 'idle states', events: 'cpu_idle', shares: idleShares },
  frequency: { label: 'Frequencies', what: 'frequencies', events: 'cpu_frequency', shares: frequencyShares },
};

const LEVELS = {
  idle: { title: 'State' },
  frequency: { title: 'Frequency', unit: 'kHz', render: ({ level }: Residency) => formatValue(level, 'kHz') },
};

function CpuTable<Item extends { row: RowId; level?: number }>(props: {
  label: string;
  items: Item[];
  columns: Column<Item>[];
}): ReactElement {
  return (
    <Table
      {...props}
      itemKey={({ row, level }) => `${row} ${level}`}
      onSelect={({ row }) => moveTo({ row })}
      subjectOf={({ row }) => ({ row })}
    />
  );
}

export function CpuFigures({ scope, topic }: { scope: Scope; topic: keyof typeof TOPICS }): ReactElement {
  const { rows, info } = useTrace();
  const theme = useChartTheme();
  const { value, error } = useQuery(
    useCallback(
      async ({ queries, info }: OpenTrace) =>
        info.complete ? { scope, ...(await queries.cpuStatistics(scope)) } : undefined,
      [scope],
    ),
  );
  if (!value) return <Awaited error={error} />;
  const { label, what, events, shares } = TOPICS[topic];
  if (value[topic].length === 0) return <NoFigures scope={value.scope} {...{ what, events }} />;
  const { unit } = info;
  const loads: Column<CpuLoad>[] = [
    nameColumn('CPU', rows),
    shareColumn('Load', (cpu) => cpu.busyNs / (cpu.busyNs + cpu.idleNs)),
    durationColumn('Busy', unit, (cpu) => cpu.busyNs),
    durationColumn('Idle', unit, (cpu) => cpu.idleNs),
    durationColumn('Unknown', unit, (cpu) => cpu.unknownNs),
    durationColumn('In interrupts', unit, (cpu) => cpu.interruptNs, 110),
    countColumn('Runs', (cpu) => cpu.runs),
  ];
  const residencies = (kind: keyof typeof LEVELS): Column<Residency>[] => [
    nameColumn('CPU', rows),
    { id: 'level', width: 110, numeric: true, value: (item) => item.level, ...LEVELS[kind] },
    durationColumn('Time', unit, ({ ns }) => ns),
    shareColumn('Residency', ({ ns }) => ns / lengthOf(value.scope.range)),
  ];
  return (
    <Figures scope={value.scope}>
      {topic === 'cpus' ? (
        <CpuTable label={label} items={value.cpus} columns={loads} />
      ) : (
        <CpuTable label={label} items={value[topic]} columns={residencies(topic)} />
      )}
      <div className="statistics-charts">
        <ShareChart {...shares(value, theme)} />
      </div>
    </Figures>
  );
}
