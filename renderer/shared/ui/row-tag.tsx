import type { ReactElement } from 'react';
import { countOf } from '../../../core/base/display/numbers';
import type { Row } from '../../../core/base/protocol/trace';
import { realTimeLabel } from '../../../core/draw/row-labels';

/** Follows a name: how many threads a process has, or a task's real-time priority. */
export function RowTag({ row }: { row: Row }): ReactElement | null {
  if (row.threads !== undefined) {
    return (
      <span className="row-tag" title={`A process with ${countOf(row.threads, 'thread')}`}>
        ×{row.threads}
      </span>
    );
  }
  if (row.realTime === undefined) return null;
  const title = row.realTime < 0 ? 'A deadline task' : `Real-time priority; the trace has it as ${row.realTime}`;
  return (
    <span className="row-tag real-time" title={title}>
      {realTimeLabel(row)}
    </span>
  );
}
