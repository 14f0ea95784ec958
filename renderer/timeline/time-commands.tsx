import { ArrowLeft, ArrowRight, Focus, Maximize2, ZoomIn, ZoomOut } from 'lucide-react';
import type { Command } from '../shell/app/feature';
import { openDialog } from '../shared/ui/dialog';
import { goBack, goForward, jumpTo, lengthOf, pan, sameRange, setSelection, zoom } from '../shared/view/navigation';
import { useView, type ViewState } from '../shared/view/view-store';
import { roundTimeAt, usePointer } from './chart-store';
import { GoToTime } from './go-to-time';
import { followWake, inTurn, keyTime, stepLane, stepRow, stepSpan } from './span-actions';

const ZOOM_STEP = 1.5;
const PAN_STEP = 0.12;

const view = (): ViewState => useView.getState();
const hasSpan = (): boolean => view().span !== undefined;

/** Under the pointer while that is over the plot. */
export function pointedTime(): number {
  const { at } = usePointer.getState();
  return at ? roundTimeAt(at.x) : keyTime();
}

function showWholeTrace(): void {
  if (!sameRange(view().range, view().bounds)) jumpTo({ range: view().bounds });
}

function clear(): void {
  const { selection, span, cursor, currentRow, selectedRows } = view();
  if (!selection && !span && cursor === undefined && currentRow === undefined && selectedRows.size === 0)
    return showWholeTrace();
  useView.setState({
    selection: undefined,
    span: undefined,
    cursor: undefined,
    currentRow: undefined,
    selectedRows: new Set(),
  });
}

/** Makes the selection longer on one side, or begins one at the cursor. */
function extendSelection(direction: -1 | 1): void {
  const { selection, range } = view();
  const { from, to } = selection ?? { from: keyTime(), to: keyTime() };
  const step = Math.max(1, lengthOf(range) / 40);
  setSelection(direction > 0 ? { from, to: to + step } : { from: from - step, to });
}

function selectRange(): void {
  const { span, range } = view();
  setSelection(span && span.to > span.from ? span : range);
}

export const inView = (submenu: string | undefined, first: number, commands: Command[]): Command[] =>
  commands.map((command, index) => ({ menu: 'View', submenu, order: first + index, ...command }));

export const TIME_COMMANDS: Command[] = [
  ...inView(undefined, 100, [
    {
      id: 'view.back',
      label: 'Back',
      keys: ['Alt+ArrowLeft'],
      icon: ArrowLeft,
      toolbar: 100,
      enabled: () => view().back.length > 0,
      run: goBack,
    },
    {
      id: 'view.forward',
      label: 'Forward',
      keys: ['Alt+ArrowRight'],
      icon: ArrowRight,
      toolbar: 101,
      enabled: () => view().forward.length > 0,
      run: goForward,
    },
    { id: 'view.go-to-time', label: 'Go to Time…', keys: ['G'], run: () => openDialog(<GoToTime />) },
  ]),
  ...inView(undefined, 200, [
    {
      id: 'view.zoom-in',
      label: 'Zoom In',
      keys: ['W', 'PageUp', '+', '='],
      icon: ZoomIn,
      toolbar: 200,
      run: () => zoom(1 / ZOOM_STEP, pointedTime()),
    },
    {
      id: 'view.zoom-out',
      label: 'Zoom Out',
      keys: ['S', 'PageDown', '-'],
      icon: ZoomOut,
      toolbar: 201,
      run: () => zoom(ZOOM_STEP, pointedTime()),
    },
    {
      id: 'view.zoom-to-selection',
      label: 'Zoom to Selection',
      keys: ['F'],
      icon: Focus,
      toolbar: 202,
      enabled: () => view().selection !== undefined || hasSpan(),
      run: () => inTurn(() => jumpTo({ range: view().selection ?? view().span })),
    },
    {
      id: 'view.zoom-to-span',
      label: 'Zoom to Span',
      context: { order: 110, label: 'Zoom to It', offered: ({ span, range }) => (range ?? span) !== undefined },
      run: (subject) => jumpTo({ row: subject?.span?.row ?? subject?.row, range: subject?.range ?? view().span }),
    },
    {
      id: 'view.whole-trace',
      label: 'Zoom Out Fully',
      keys: ['Home', '0'],
      icon: Maximize2,
      toolbar: 203,
      run: showWholeTrace,
    },
    { id: 'view.pan-left', label: 'Pan Left', keys: ['A', 'ArrowLeft'], run: () => pan(-PAN_STEP) },
    { id: 'view.pan-right', label: 'Pan Right', keys: ['D', 'ArrowRight'], run: () => pan(PAN_STEP) },
  ]),
  ...inView('Select', 300, [
    { id: 'select.row-above', label: 'Row Above', keys: ['ArrowUp'], run: () => stepRow(-1) },
    { id: 'select.row-below', label: 'Row Below', keys: ['ArrowDown'], run: () => stepRow(1) },
    { id: 'select.span', label: 'Span at the Cursor', keys: ['Enter'], run: () => stepSpan() },
    { id: 'select.previous-span', label: 'Previous Span', keys: [','], run: () => stepSpan(-1) },
    { id: 'select.next-span', label: 'Next Span', keys: ['.'], run: () => stepSpan(1) },
    { id: 'select.next-lane', label: 'Span in the Next Lane', keys: ['L'], enabled: hasSpan, run: stepLane },
    {
      id: 'select.waker',
      label: 'Follow the Wake Back',
      keys: ['B', '['],
      enabled: hasSpan,
      run: () => followWake('from'),
    },
    {
      id: 'select.woken',
      label: 'Follow the Wake Forward',
      keys: ['Shift+B', ']'],
      enabled: hasSpan,
      run: () => followWake('to'),
    },
    { id: 'select.range', label: 'Range of the Span or View', keys: ['R'], run: () => inTurn(selectRange) },
    {
      id: 'select.extend-left',
      label: 'Extend the Range Left',
      keys: ['Shift+ArrowLeft'],
      run: () => extendSelection(-1),
    },
    {
      id: 'select.extend-right',
      label: 'Extend the Range Right',
      keys: ['Shift+ArrowRight'],
      run: () => extendSelection(1),
    },
    { id: 'select.clear', label: 'Clear, then Zoom Out Fully', keys: ['Escape'], run: clear },
  ]),
];
