import { ChartLine, ChartNoAxesGantt, Hourglass, TriangleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import { countOf } from '../../../core/base/display/numbers';
import { Button, IconButton } from '../../shared/ui/button';
import { removeDrawing } from './drawings';
import { useSql } from './query-store';

export function DrawingList(): ReactElement | null {
  const drawings = useSql((state) => state.drawings);
  const outcomes = useSql((state) => state.outcomes);
  if (drawings.length === 0) return null;
  return (
    <ul className="query-drawings" aria-label="Rows from queries">
      {drawings.map(({ name, sql, as }) => {
        const { count, fault } = outcomes.get(name) ?? {};
        const icon = fault
          ? TriangleAlert
          : count === undefined
            ? Hourglass
            : as === 'curve'
              ? ChartLine
              : ChartNoAxesGantt;
        const drawn = count === undefined ? 'Its query is running' : countOf(count, as === 'curve' ? 'point' : 'span');
        return (
          <li key={name} className={fault && 'failed'}>
            <Button
              kind="quiet"
              icon={icon}
              title={fault?.message ?? `${drawn}. Click to edit its query.`}
              onClick={() => useSql.setState({ text: sql, wantsFocus: true })}
            >
              <span className="ellipsis">{printable(name)}</span>
            </Button>
            <IconButton icon={X} label={`Remove ${printable(name)}`} onClick={() => removeDrawing(name)} />
          </li>
        );
      })}
    </ul>
  );
}
