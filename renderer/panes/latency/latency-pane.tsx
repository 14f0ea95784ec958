import { CircleHelp, SquareDashed, Timer, X } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { printable } from '../../../core/base/display/escape';
import { State } from '../../../core/base/protocol/trace';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { runCommand } from '../../shell/commands/command-table';
import { ChoiceBar } from '../statistics/choice-bar';
import { Awaited, RangeNote } from '../statistics/range-note';
import { Button } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { useView } from '../../shared/view/view-store';
import { DelayCases } from './delay-cases';
import { chooseTask, useLatency } from './latency-store';
import { TaskTable } from './task-table';
import './latency.css';

const KINDS = { wakes: 'Wake latency', waits: 'All waits', sleeps: 'Sleeps' };

export function LatencyPane(): ReactElement {
  const { info, rows, rowByKey } = useTrace();
  const { kind, withinSelection, task } = useLatency();
  const selection = useView((view) => (withinSelection ? view.selection : undefined));
  const offCpu = useView(
    ({ span }) => span !== undefined && rows[span.row]?.kind === 'task' && span.state !== State.Running,
  );
  const range = selection ?? info.ownRange;
  const { value: tasks, error } = useQuery(
    useCallback((trace: OpenTrace) => (trace.info.complete ? trace.queries.taskDelays(range) : undefined), [range]),
  );
  const row = task === undefined ? undefined : rowByKey.get(task);
  return (
    <>
      <div className="pane-bar">
        <ChoiceBar
          label="Cases"
          choices={KINDS}
          chosen={kind}
          onChoose={(chosen) => useLatency.setState({ kind: chosen, bin: undefined })}
        />
        <span className="muted">of</span>
        {row ? (
          <Button title="Show the cases of all tasks" onClick={() => chooseTask(undefined)}>
            {printable(row.name)} ({row.pid})
            <X aria-hidden />
          </Button>
        ) : (
          <span className="latency-all">all tasks</span>
        )}
        <Button
          icon={CircleHelp}
          disabled={!offCpu}
          title="Why was the task not running? (Y)"
          onClick={() => runCommand('why.ask')}
        >
          Why?
        </Button>
        <span className="spacer" />
        <RangeNote selection={selection} />
        <Button
          kind="quiet"
          icon={SquareDashed}
          aria-pressed={withinSelection}
          title="Count only the cases that begin in the selection"
          onClick={() => useLatency.setState({ withinSelection: !withinSelection, bin: undefined })}
        >
          In selection
        </Button>
      </div>
      {!tasks && <Awaited error={error} />}
      {tasks?.length === 0 && (
        <EmptyState
          icon={Timer}
          title={`No task is seen to wait or sleep in ${selection ? 'the selection' : 'this trace'}`}
        >
          Latency needs <code>sched_switch</code> and <code>sched_waking</code> events. Waits across lost events do not
          count.
        </EmptyState>
      )}
      {tasks && tasks.length > 0 && (
        <div className="figures">
          <TaskTable tasks={tasks} />
          <DelayCases range={range} />
        </div>
      )}
    </>
  );
}
