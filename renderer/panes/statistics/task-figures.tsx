import { type ReactElement, useCallback, useMemo } from 'react';
import type { PageRequest } from '../../../core/base/protocol/page';
import type { Scope } from '../../../core/base/protocol/scope';
import type { TaskTimes } from '../../../core/base/protocol/statistics';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { type Column, Table } from '../../shared/ui/table';
import { usePages } from '../../shared/ui/use-pages';
import { lengthOf, moveTo } from '../../shared/view/navigation';
import { useChartTheme } from '../../timeline/chart-theme';
import { countColumn, durationColumn, keyed, nameColumn, pidColumn, shareColumn } from './columns';
import { Figures, NoFigures } from './figures';
import { Awaited } from './range-note';
import { ShareChart } from './share-chart';
import { taskShares } from './shares';

const BUSIEST_FIRST = { column: 'runningNs', descending: true };

export function TaskFigures({ scope, byProcess }: { scope: Scope; byProcess: boolean }): ReactElement {
  const { rows, info } = useTrace();
  const theme = useChartTheme();
  const label = byProcess ? 'Process states' : 'Task states';
  const ask = useCallback(
    async ({ queries }: OpenTrace, page: PageRequest) => ({
      scope,
      ...(await queries.taskTimes({ ...scope, byProcess }, page)),
    }),
    [scope, byProcess],
  );
  const { value, pages, error } = usePages(label, BUSIEST_FIRST, ask);
  const names = useMemo(() => [nameColumn(byProcess ? 'Process' : 'Task', rows), pidColumn(rows)], [rows, byProcess]);
  if (!value || !pages) return <Awaited error={error} />;
  if (value.length === 0) return <NoFigures scope={value.scope} what="task states" events="sched_switch" />;
  const time = (key: keyof TaskTimes, title: string, width?: number): Column<TaskTimes> =>
    keyed<TaskTimes>(
      key,
      durationColumn(title, info.unit, (task) => task[key], width),
    );
  const columns: Column<TaskTimes>[] = [
    ...names,
    keyed<TaskTimes>(
      'onCpuNs',
      shareColumn('Of a CPU', (task) => task.onCpuNs / lengthOf(value.scope.range)),
    ),
    time('runningNs', 'Running'),
    time('interruptedNs', 'Interrupted', info.unit === 'ns' ? 96 : undefined),
    time('waitingNs', 'Waiting'),
    // A task that sleeps is on no CPU.
    ...(value.scope.cpus ? [] : [time('blockedNs', 'Blocked'), time('asleepNs', 'Asleep')]),
    { ...countColumn('Runs', (task: TaskTimes) => task.runs), id: 'runs', width: 72 },
  ];
  return (
    <Figures scope={value.scope}>
      <Table
        {...{ label, columns }}
        items={pages}
        itemKey={({ row }) => row}
        defaultSort={BUSIEST_FIRST}
        onSelect={({ row }) => moveTo({ row })}
        subjectOf={({ row }) => ({ row })}
      />
      <div className="statistics-charts">
        <ShareChart {...taskShares(value, rows, theme)} />
      </div>
    </Figures>
  );
}
