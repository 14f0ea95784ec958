import { Timer } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import type { PageRequest } from '../../../core/base/protocol/page';
import type { DelayKind, TaskDelays } from '../../../core/base/protocol/latency';
import type { Scope } from '../../../core/base/protocol/scope';
import type { TimeRange } from '../../../core/base/protocol/trace';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { EmptyState } from '../../shared/ui/empty-state';
import { type Column, Table } from '../../shared/ui/table';
import { usePages } from '../../shared/ui/use-pages';
import { CaseChart } from '../statistics/case-chart';
import { caseColumn, countColumn, durationColumn, keyed, nameColumn, pidColumn } from '../statistics/columns';
import { goToCase, subjectOfCase } from '../statistics/go-to-case';
import { Awaited } from '../statistics/range-note';
import { chooseTask, useLatency } from './latency-store';

const LABEL = 'Wake latency';
const WORST_FIRST = { column: 'maxNs', descending: true };
const NOUNS: Record<DelayKind, string> = { wakes: 'wake', timers: 'timer', waits: 'wait', sleeps: 'sleep' };
const COUNTS: Record<DelayKind, string> = { wakes: 'Wakeups', timers: 'Timers', waits: 'Waits', sleeps: 'Sleeps' };

const worst = ({ maxAt, maxNs }: TaskDelays): TimeRange => ({ from: maxAt, to: maxAt + maxNs });

/** The histogram and the longest cases, of the chosen task or of all. */
function DelayCases({ scope }: { scope: Scope }): ReactElement {
  const { rowByKey } = useTrace();
  const { kind, task, bin } = useLatency();
  const row = task === undefined ? undefined : rowByKey.get(task)?.id;
  const { value } = useQuery(
    useCallback(
      ({ queries }: OpenTrace) => queries.delays({ ...scope, rows: row === undefined ? scope.rows : [row], kind, bin }),
      [kind, scope, row, bin],
    ),
  );
  const first = row === undefined ? 'Task' : 'State';
  return (
    <CaseChart cases={value} noun={NOUNS[kind]} first={first} bin={bin} onBin={(bin) => useLatency.setState({ bin })}>
      <EmptyState title={`No ${kind}`}>Only those whose start and end are both in the trace count.</EmptyState>
    </CaseChart>
  );
}

export function DelayFigures({ scope }: { scope: Scope }): ReactElement {
  const { rows, info } = useTrace();
  const { kind, task: chosen } = useLatency();
  const { unit } = info;
  const { pages, error } = usePages(
    LABEL,
    WORST_FIRST,
    useCallback(
      ({ queries }: OpenTrace, page: PageRequest) => queries.taskDelays({ ...scope, kind }, page),
      [scope, kind],
    ),
  );
  const columns = useMemo(
    (): Column<TaskDelays>[] => [
      nameColumn('Task', rows),
      pidColumn(rows),

      keyed<TaskDelays>(
        'wakeups',
        countColumn(COUNTS[kind], (task) => task.wakeups),
      ),
      keyed<TaskDelays>(
        'meanNs',
        durationColumn('Mean', unit, (task) => task.meanNs),
      ),
      keyed<TaskDelays>(
        'p50Ns',
        durationColumn('p50', unit, (task) => task.p50Ns),
      ),
      keyed<TaskDelays>(
        'p99Ns',
        durationColumn('p99', unit, (task) => task.p99Ns),
      ),
      keyed<TaskDelays>('maxNs', caseColumn('Max', unit, worst)),
    ],
    [rows, unit, kind],
  );
  if (!pages) return <Awaited error={error} />;
  if (pages.page.length === 0) {
    return (
      <EmptyState icon={Timer} title={`No ${kind} here`}>
        Latency needs <code>sched_switch</code> and <code>sched_waking</code> events
        {kind === 'timers' && (
          <>
            , and timers also <code>hrtimer_start</code> and <code>hrtimer_expire_entry</code>
          </>
        )}
        . Waits across lost events do not count.
      </EmptyState>
    );
  }
  return (
    <div className="figures">
      <Table
        label={LABEL}
        items={pages}
        columns={columns}
        itemKey={({ row }) => row}
        defaultSort={WORST_FIRST}
        isSelected={({ row }) => rows[row].key === chosen}
        onSelect={(task, event) => {
          chooseTask(rows[task.row].key);
          goToCase(task.row, worst(task), event);
        }}
        subjectOf={(task) => subjectOfCase(task.row, worst(task))}
      />
      <DelayCases scope={scope} />
    </div>
  );
}
