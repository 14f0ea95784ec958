import { ChartLine, ChartScatter, EyeOff, Pin, PinOff, Waypoints } from 'lucide-react';
import { memo, type MouseEvent, type ReactElement, useCallback, useState } from 'react';
import { type ChartTheme, rowColor } from '../../core/draw/colors';
import { styleOf } from '../../core/draw/draw-series';
import { rowLabel } from '../../core/draw/row-labels';
import { formatValue } from '../../core/base/display/numbers';
import type { Row } from '../../core/base/protocol/trace';
import type { OpenTrace } from '../shell/app/trace-store';
import { useQuery } from '../shell/app/use-query';
import { Button, IconButton } from '../shared/ui/button';
import { selectRows, setPinned, toggleRowSelected } from '../shared/view/row-choices';
import { useView } from '../shared/view/view-store';
import { useChart } from './chart-store';

import { collapseRow, cycleSeriesStyle, setRowsHidden, toggleLogScale } from './row-actions';
import { rowTitle } from './span-text';
import { openContextMenu } from '../shell/commands/context-menu';
import { RowTag } from '../shared/ui/row-tag';
import { LongName } from '../shared/ui/long-name';
import type { TimeUnit } from '../../core/base/display/time';

const STYLE_ICONS = { steps: Waypoints, lines: ChartLine, points: ChartScatter };
const LEAST_NAMED_HEIGHT = 11;

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

/** At most about seven characters, as there is room for no more. */
function shortValue(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 0.01)) return value.toExponential(1);
  return size >= 1e5 ? compact.format(value) : formatValue(value);
}

/** Over the selection, or else the whole trace. */
function SeriesFigures({ row }: { row: Row }): ReactElement | null {
  const selection = useView((view) => view.selection);
  const ask = useCallback(
    ({ queries, info }: OpenTrace) => queries.seriesStatistics(row.id, selection ?? info.range),
    [row.id, selection],
  );
  const { value } = useQuery(ask);
  if (!value) return null;
  return (
    <dl
      className={selection ? 'series-figures of-selection' : 'series-figures'}
      title={`Over the ${selection ? 'selection' : 'whole trace'}`}
    >
      {(['min', 'mean', 'max'] as const).map((name) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd className="ellipsis" title={formatValue(value[name])}>
            {shortValue(value[name])}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** The same actions are commands with keys, so the buttons stay out of the tab order. */
function RowButtons({ row, pinned }: { row: Row; pinned: boolean }): ReactElement {
  const look = useView((view) => view.seriesLooks[row.key]);
  const style = row.kind === 'series' && row.series ? styleOf(row.series, look) : undefined;
  return (
    <span className="row-buttons" onClick={(event) => event.stopPropagation()}>
      {style && (
        <>
          <IconButton
            icon={STYLE_ICONS[style]}
            label={`Drawn as ${style}`}
            tabIndex={-1}
            onClick={() => cycleSeriesStyle([row])}
          />
          <Button
            kind="quiet"
            title="Logarithmic scale"
            aria-pressed={look?.log ?? false}
            tabIndex={-1}
            onClick={() => toggleLogScale([row])}
          >
            log
          </Button>
        </>
      )}
      <IconButton
        icon={pinned ? PinOff : Pin}
        label={pinned ? 'Unpin' : 'Pin to the top'}
        tabIndex={-1}
        onClick={() => setPinned([row.key], !pinned)}
      />
      <IconButton icon={EyeOff} label="Hide" tabIndex={-1} onClick={() => setRowsHidden([row], true)} />
    </span>
  );
}

function choose(row: Row, event: MouseEvent): void {
  const { currentRow, selectedRows } = useView.getState();
  const { entries, places } = useChart.getState().rowWindow.layout;
  if (event.shiftKey && currentRow !== undefined) {
    const [first, last] = [places[currentRow], places[row.id]].sort((a, b) => a - b);
    selectRows(entries.slice(first, last + 1).flatMap((entry) => entry.row?.id ?? []));
    return;
  }
  if (event.ctrlKey || event.metaKey || (selectedRows.size === 1 && selectedRows.has(row.id)))
    toggleRowSelected(row.id);
  else selectRows([row.id]);
  useView.setState({ currentRow: row.id });
}

interface RowNameProps {
  row: Row;
  top: number;
  height: number;
  /** Of the line with the name. */
  lineHeight: number;
  depth: number;
  /** Undefined where it has no children. */
  collapsed?: boolean;
  /** It stands above the groups. */
  onTop: boolean;
  background: string;
  // Given and not subscribed to, as every row would then be asked at each step of a zoom.
  theme: ChartTheme;
  unit: TimeUnit;
  current: boolean;
  selected: boolean;
  pinned: boolean;
}

export const RowName = memo(function RowName(props: RowNameProps): ReactElement {
  const { row, top, height, lineHeight, depth, collapsed, onTop, background, theme, unit, current, selected, pinned } =
    props;
  const { name, pid, total } = rowLabel(row, unit);
  const [hovered, setHovered] = useState(false);

  return (
    <div
      role="treeitem"
      className={`row-name ${row.kind}${current ? ' current' : ''}`}
      aria-label={rowTitle(row)}
      aria-level={depth + (onTop ? 1 : 2)}
      aria-selected={selected}
      aria-expanded={collapsed === undefined ? undefined : !collapsed}
      title={rowTitle(row)}
      style={{ top, height, background }}
      onClick={(event) => choose(row, event)}
      onContextMenu={(event) => {
        event.preventDefault();
        openContextMenu(event, { row: row.id });
      }}
      onDoubleClick={() => collapsed !== undefined && collapseRow(row, !collapsed)}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
    >
      {height >= LEAST_NAMED_HEIGHT && (
        <div className="row-line" style={{ height: lineHeight, paddingLeft: 4 + Math.min(depth, 8) * 10 }}>
          {collapsed === undefined ? (
            <span className="row-fold">{pinned && <Pin aria-hidden />}</span>
          ) : (
            <span
              className="row-fold"
              onClick={(event) => (event.stopPropagation(), collapseRow(row, !collapsed))}
              onDoubleClick={(event) => event.stopPropagation()}
            >
              <i className={collapsed ? 'chevron folded' : 'chevron'} />
            </span>
          )}
          {row.kind !== 'cpu' && (row.kind !== 'heading' || row.threads) && (
            <i className="row-swatch" style={{ background: rowColor(row, theme) }} />
          )}
          <LongName name={name} />
          <span className="row-pid">{pid}</span>
          <RowTag row={row} />
          {hovered ? <RowButtons row={row} pinned={pinned} /> : <span className="row-total ellipsis">{total}</span>}
        </div>
      )}
      {row.kind === 'series' && height >= 48 && <SeriesFigures row={row} />}
    </div>
  );
});
