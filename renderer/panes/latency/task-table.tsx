import { type ReactElement, useMemo } from 'react';
import type { DelayKind, TaskDelays } from '../../../core/base/protocol/latency';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { caseColumn, countColumn, durationColumn, nameColumn, pidColumn } from '../statistics/columns';
import { goToCase } from '../statistics/go-to-case';
import { type Column, Table } from '../../shared/ui/table';
import { chooseTask, useLatency } from './latency-store';

const WORST: Record<DelayKind, (task: TaskDelays) => TimeRange | undefined> = {
  wakes: ({ latency }) => latency && { from: latency.maxAt, to: latency.maxAt + latency.maxNs },
  waits: (task) => task.longestWait,
  sleeps: (task) => task.longestSleep,
};

export function TaskTable({ tasks }: { tasks: TaskDelays[] }): ReactElement {
  const { rows, info } = useTrace();
  const { kind, task: chosen } = useLatency();
  const { unit } = info;
  const columns = useMemo((): Column<TaskDelays>[] => {
    const [narrow, wide] = unit === 'ns' ? [76, 100] : [];
    return [
      nameColumn('Task', rows),
      pidColumn(rows),
      { ...countColumn('Wakeups', ({ latency }) => latency?.wakeups ?? 0), width: 76 },
      durationColumn('Mean', unit, ({ latency }) => latency?.meanNs, narrow),
      durationColumn('p50', unit, ({ latency }) => latency?.p50Ns, narrow),
      durationColumn('p99', unit, ({ latency }) => latency?.p99Ns, narrow),
      caseColumn('Max', unit, WORST.wakes, narrow),
      caseColumn('Longest wait', unit, WORST.waits, wide),
      caseColumn('Longest sleep', unit, WORST.sleeps, wide),
    ];
  }, [rows, unit]);
  return (
    <Table
      label="Wake latency"
      items={tasks}
      columns={columns}
      itemKey={({ row }) => row}
      defaultSort={{ column: 'Max', descending: true }}
      isSelected={({ row }) => rows[row].key === chosen}
      onSelect={(task, event) => {
        chooseTask(rows[task.row].key);
        goToCase(task.row, WORST[kind](task), event);
      }}
    />
  );
}
