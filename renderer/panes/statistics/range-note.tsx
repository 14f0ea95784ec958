import { Hourglass, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { describeTime, formatDuration } from '../../../core/base/display/time';
import type { Scope } from '../../../core/base/protocol/scope';
import { useTrace } from '../../shell/app/trace-store';
import { EmptyState } from '../../shared/ui/empty-state';
import { countOf } from '../../../core/base/display/numbers';
import { Button } from '../../shared/ui/button';
import { selectRows, setFilter } from '../../shared/view/row-choices';
import { useView } from '../../shared/view/view-store';

const MOST_NAMED_CPUS = 4;

/** Says what a pane's figures cover, and lets the rows go again. */
export function RangeNote({ scope }: { scope: Scope }): ReactElement {
  const { info } = useTrace();
  const { range, cpus, rows } = scope;
  const isSelected = useView((view) => view.selection !== undefined);
  const hasSelectedRows = useView((view) => view.selectedRows.size > 0);
  const where = isSelected ? `Selection from ${describeTime(range.from, info)}` : 'Whole trace';
  const narrowed = [
    cpus && (cpus.length > MOST_NAMED_CPUS ? countOf(cpus.length, 'CPU') : `CPU ${cpus.join(', ')}`),
    rows && countOf(rows.length, 'row'),
  ].filter(Boolean);
  const widen = (): void => (hasSelectedRows ? selectRows([]) : setFilter({ text: '', only: undefined }));
  return (
    <>
      <span className="muted ellipsis" title={isSelected ? undefined : 'Right-drag on the timeline to select a range'}>
        {where} · {formatDuration(range.to - range.from, info.unit)}
      </span>
      {narrowed.length > 0 && (
        <Button title={hasSelectedRows ? 'Unselect the rows' : 'Clear the filter'} onClick={widen}>
          {narrowed.join(' · ')} <X aria-hidden />
        </Button>
      )}
    </>
  );
}

/** In place of figures that have not come. */
export function Awaited({ error }: { error: string | undefined }): ReactElement {
  const { info } = useTrace();
  if (error) return <EmptyState title="The figures cannot be given">{error}</EmptyState>;
  return (
    <div className="awaited">
      <EmptyState icon={Hourglass} title={info.complete ? 'Counting…' : 'The figures follow once the trace is read'} />
    </div>
  );
}
