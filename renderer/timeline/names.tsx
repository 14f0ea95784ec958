import type { KeyboardEvent, ReactElement } from 'react';
import { entryBackground } from '../../core/draw/draw-rows';
import type { Entry, GroupEntry } from '../../core/draw/row-layout';
import { GROUP_NAMES, groupKey } from '../../core/draw/row-tree';
import { formatCount } from '../../core/base/display/numbers';
import { useView } from '../shared/view/view-store';
import { useChart } from './chart-store';
import { useChartTheme } from './chart-theme';
import { collapseKeys } from './row-actions';
import { RowName } from './row-name';
import { useTrace } from '../shell/app/trace-store';

function GroupName({ entry, background }: { entry: GroupEntry; background: string }): ReactElement {
  const { group, collapsed, top, height } = entry;

  const toggle = (): void => collapseKeys([groupKey(group)], !collapsed);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    toggle();
  };
  return (
    <div
      role="treeitem"
      className="group-name"
      aria-label={GROUP_NAMES[group]}
      aria-level={1}
      aria-expanded={!collapsed}
      tabIndex={0}
      style={{ top, height, background }}
      onClick={toggle}
      onKeyDown={onKeyDown}
    >
      <span className="row-fold">
        <i className={collapsed ? 'chevron folded' : 'chevron'} />
      </span>
      <span className="ellipsis">{GROUP_NAMES[group]}</span>
      <span className="row-pid">{formatCount(entry.count)}</span>
    </div>
  );
}

/** The names of the rows on the screen. */
export function Names(): ReactElement {
  const rowWindow = useChart((chart) => chart.rowWindow);
  const selectedRows = useView((view) => view.selectedRows);
  const pinnedKeys = useView((view) => view.pinned);
  const theme = useChartTheme();
  const { unit } = useTrace().info;
  const currentRow = useView((view) => view.currentRow);
  const nameOf = (entry: Entry): ReactElement => {
    const background = entryBackground(entry, { theme, selectedRows });
    if (!entry.row) return <GroupName key={entry.group} entry={entry} background={background} />;
    const { row, top, height, depth, pinned, bands } = entry;
    const lineHeight =
      row.kind === 'series' ? Math.min(height, 21) : Math.min(height, 2 * bands.spans.y + bands.spans.height);
    // A row that an overlay has brought to the top stays folded.
    const collapsed =
      entry.hasChildren && (!pinned || depth > 0 || pinnedKeys.includes(row.key)) ? entry.collapsed : undefined;
    return (
      <RowName
        key={row.id}
        {...{ row, top, height, lineHeight, depth, collapsed, onTop: pinned, background, theme, unit }}
        current={row.id === currentRow}
        selected={selectedRows.has(row.id)}
        pinned={pinnedKeys.includes(row.key)}
      />
    );
  };
  return (
    <div className="names" role="tree" aria-label="Rows" aria-multiselectable>
      {rowWindow.sticky.length > 0 && (
        <div className="names-pinned" style={{ height: rowWindow.stickyHeight }}>
          {rowWindow.sticky.map(nameOf)}
        </div>
      )}
      <div style={{ transform: `translateY(${-rowWindow.scrollTop}px)` }}>{rowWindow.scrolled.map(nameOf)}</div>
    </div>
  );
}
