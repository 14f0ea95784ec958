import { Activity, ArrowDownUp, Eye, EyeOff, FoldVertical, ListFilter, Moon, Pin, Users } from 'lucide-react';
import { groupKey } from '../../core/draw/row-tree';
import { type Row, ROW_GROUPS } from '../../core/base/protocol/trace';
import type { Command, MenuSubject } from '../shell/app/feature';
import { setRowScale, toggleRowSelected } from '../shared/view/row-choices';
import { toggle, useView, type Toggles } from '../shared/view/view-store';
import { scrollRowsBy, useChart } from './chart-store';
import * as rows from './row-actions';
import { inView } from './time-commands';

const HEIGHT_STEP = 1.2;

const toggling = (name: keyof Toggles): Pick<Command, 'checked' | 'run'> => ({
  checked: () => useView.getState().toggles[name],
  run: () => toggle(name),
});
const hasRow = ({ row, span }: MenuSubject): boolean => (span?.row ?? row) !== undefined;
const arePinned = (): boolean => rows.chosenRows().every(({ key }) => useView.getState().pinned.includes(key));
function currentProcess(): Row | undefined {
  const { span, currentRow } = useView.getState();
  return rows.processOf(span?.owner ?? currentRow);
}
const hasCurrentRow = (): boolean => useView.getState().currentRow !== undefined;
const scrollPage = (direction: number): void => scrollRowsBy(direction * 0.8 * useChart.getState().rowWindow.height);

function isSeriesCurrent(): boolean {
  const { currentRow } = useView.getState();
  return currentRow !== undefined && useChart.getState().tree.rows[currentRow]?.series !== undefined;
}

export const ROW_COMMANDS: Command[] = [
  ...inView('Rows', 330, [
    {
      id: 'rows.show',
      label: 'Show Selected Rows',
      keys: ['U'],
      icon: Eye,
      toolbar: 300,
      enabled: rows.hasChosenRows,
      run: () => rows.setRowsHidden(rows.chosenRows(), false),
    },
    {
      id: 'rows.hide',
      label: 'Hide Selected Rows',
      keys: ['H'],
      icon: EyeOff,
      toolbar: 301,
      enabled: rows.hasChosenRows,
      context: { order: 320, label: 'Hide', offered: hasRow },
      run: () => rows.setRowsHidden(rows.chosenRows(), true),
    },
    {
      id: 'rows.only',
      label: 'Show Only Selected Rows',
      keys: ['O'],
      enabled: rows.hasChosenRows,
      context: {
        order: 310,
        label: () => (rows.chosenRows().length > 1 ? 'Only These' : 'Only This'),
        offered: hasRow,
      },
      run: () => rows.showOnly(rows.chosenRows()),
    },
    {
      id: 'rows.only-process',
      label: "Show Only the Row's Process",
      keys: ['Shift+O'],
      enabled: () => currentProcess() !== undefined,
      context: {
        order: 311,
        label: 'Only Its Process',
        offered: (subject) => hasRow(subject) && currentProcess()?.id !== subject.row,
      },
      run: () => rows.showOnly([currentProcess()!]),
    },
    {
      id: 'rows.show-all',
      label: 'Show All Rows',
      keys: ['Shift+H'],
      enabled: () => useView.getState().hidden.size > 0 || useView.getState().filter.only !== undefined,
      context: { order: 330, label: 'Show All Rows', offered: hasRow },
      run: rows.showAllRows,
    },
    { id: 'rows.invert', label: 'Invert Shown and Hidden Rows', keys: ['I'], run: rows.invertHidden },
    { id: 'rows.hide-on-screen', label: 'Hide Rows on Screen', run: () => rows.hideByActivity(true) },
    { id: 'rows.hide-off-screen', label: 'Hide Rows off Screen', run: () => rows.hideByActivity(false) },
    {
      id: 'rows.select',
      label: 'Select or Unselect the Row',
      keys: ['Space'],
      enabled: hasCurrentRow,
      run: () => toggleRowSelected(useView.getState().currentRow ?? 0),
    },
    { id: 'rows.select-all', label: 'Select All Rows', keys: ['Ctrl+A'], run: rows.selectAllRows },
    {
      id: 'rows.pin',
      label: 'Pin or Unpin Selected Rows',
      keys: ['P'],
      icon: Pin,
      toolbar: 302,
      enabled: rows.hasChosenRows,
      context: { order: 300, label: () => (arePinned() ? 'Unpin' : 'Pin to the Top'), offered: hasRow },
      run: () => rows.togglePinned(rows.chosenRows()),
    },
    {
      id: 'rows.collapse',
      label: 'Collapse or Expand',
      keys: ['C'],
      enabled: hasCurrentRow,
      run: rows.toggleCollapsed,
    },
    {
      id: 'rows.collapse-all',
      label: 'Collapse All Groups',
      run: () => rows.collapseKeys(ROW_GROUPS.map(groupKey), true),
    },
    {
      id: 'rows.expand-all',
      label: 'Expand All',
      keys: ['Shift+C'],
      run: () => useView.setState({ collapsed: new Set() }),
    },
    {
      id: 'rows.taller',
      label: 'Taller Rows',
      keys: ['Alt+ArrowUp'],
      run: () => setRowScale(useView.getState().rowScale * HEIGHT_STEP),
    },
    {
      id: 'rows.lower',
      label: 'Shorter Rows',
      keys: ['Alt+ArrowDown'],
      run: () => setRowScale(useView.getState().rowScale / HEIGHT_STEP),
    },
    { id: 'rows.usual-height', label: 'Usual Row Height', run: () => setRowScale(1) },
    {
      id: 'rows.series-style',
      label: 'Series as Steps, Lines or Points',
      enabled: isSeriesCurrent,
      run: () => rows.cycleSeriesStyle(rows.chosenRows()),
    },
    {
      id: 'rows.series-log',
      label: 'Series on a Linear or Log Scale',
      enabled: isSeriesCurrent,
      run: () => rows.toggleLogScale(rows.chosenRows()),
    },
  ]),
  { id: 'rows.page-up', label: 'Scroll the Rows Up', keys: ['Shift+PageUp'], run: () => scrollPage(-1) },
  { id: 'rows.page-down', label: 'Scroll the Rows Down', keys: ['Shift+PageDown'], run: () => scrollPage(1) },
  ...inView(undefined, 400, [
    { id: 'view.auto-hide', label: 'Auto-hide Idle Rows', icon: ListFilter, toolbar: 400, ...toggling('autoHide') },
    {
      id: 'view.fit-rows',
      label: 'Fit Rows to the Height',
      keys: ['Shift+F'],
      icon: FoldVertical,
      toolbar: 401,
      ...toggling('fitRows'),
    },
    { id: 'view.wakes', label: 'All Wakes', keys: ['K'], icon: ArrowDownUp, toolbar: 402, ...toggling('wakes') },
    { id: 'view.idle', label: 'CPU Idle States', icon: Moon, toolbar: 403, ...toggling('idle') },
    { id: 'view.frequency', label: 'CPU Frequency', icon: Activity, toolbar: 404, ...toggling('frequency') },
    { id: 'view.runnable', label: 'Runnable Tasks of Each CPU', icon: Users, toolbar: 405, ...toggling('runnable') },
    { id: 'view.legend', label: 'Legend', ...toggling('legend') },
  ]),
];
