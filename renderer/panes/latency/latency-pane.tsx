import { CircleHelp, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import { State } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { runCommand } from '../../shell/commands/command-table';
import { Button } from '../../shared/ui/button';
import { useScope } from '../../shared/view/scope';
import { useView } from '../../shared/view/view-store';
import { ChoiceBar } from '../statistics/choice-bar';
import { RangeNote } from '../statistics/range-note';
import { DelayFigures } from './delay-figures';
import { chooseTask, useLatency } from './latency-store';
import './latency.css';

const KINDS = { wakes: 'Wake latency', timers: 'Timer latency', waits: 'All waits', sleeps: 'Sleeps' };

export function LatencyPane(): ReactElement {
  const { rows, rowByKey } = useTrace();
  const { kind, task } = useLatency();
  const scope = useScope();
  const offCpu = useView(
    ({ span }) => span !== undefined && rows[span.row]?.kind === 'task' && span.state !== State.Running,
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
            {printable(row.name)} ({row.pid}) <X aria-hidden />
          </Button>
        ) : (
          <span className="latency-all">all tasks</span>
        )}
        <Button
          icon={CircleHelp}
          disabled={!offCpu}
          title="Why was the task late? (Y)"
          onClick={() => runCommand('why.ask')}
        >
          Why?
        </Button>
        <span className="spacer" />
        <RangeNote scope={scope} />
      </div>
      <DelayFigures scope={scope} />
    </>
  );
}
