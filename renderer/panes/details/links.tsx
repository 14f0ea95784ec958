import type { ReactElement } from 'react';
import { rowColor } from '../../../core/draw/colors';
import { describeTime } from '../../../core/base/display/time';
import type { Nanoseconds, RowId } from '../../../core/base/protocol/trace';
import { useTrace } from '../../shell/app/trace-store';
import { useChartTheme } from '../../timeline/chart-theme';
import { rowTitle } from '../../timeline/span-text';
import { Button } from '../../shared/ui/button';
import { jumpTo } from '../../shared/view/navigation';

export function Swatch({ row }: { row: RowId | undefined }): ReactElement {
  const theme = useChartTheme();
  const found = useTrace().rows[row ?? -1];
  return (
    <span className="row-swatch" style={{ background: found ? rowColor(found, theme) : 'var(--border-strong)' }} />
  );
}

/** Goes to what the row was doing at the time. */
export function RowLink({ row, time }: { row: RowId; time: Nanoseconds }): ReactElement | null {
  const found = useTrace().rows[row];
  if (!found) return null;
  return (
    <Button kind="link" onClick={() => jumpTo({ row, time })}>
      <Swatch row={row} />
      {rowTitle(found)}
    </Button>
  );
}

export function TimeLink({ time }: { time: Nanoseconds }): ReactElement {
  const { info } = useTrace();
  return (
    <Button kind="link" onClick={() => jumpTo({ time })}>
      {describeTime(time, info)}
    </Button>
  );
}
