import type { ReactElement } from 'react';
import { describeTime, formatDuration, formatExactDuration } from '../../core/base/display/time';
import type { Feature } from '../shell/app/feature';
import { currentTrace, useTrace } from '../shell/app/trace-store';
import { lengthOf } from '../shared/view/navigation';
import { saveView } from '../shared/view/saved-view';
import { useView } from '../shared/view/view-store';
import { PICTURE_COMMANDS } from './export-picture';
import { beginView, followView } from './follow-view';
import { ROW_COMMANDS } from './row-commands';
import { TIME_COMMANDS } from './time-commands';
import { Timeline } from './timeline';
import { COPY_COMMAND } from './copy-command';
import { Legend } from './legend';

function SelectionStatus(): ReactElement | null {
  const { info } = useTrace();
  const selection = useView((view) => view.selection);
  if (!selection) return null;
  return (
    <span data-testid="selection-status" title={formatExactDuration(lengthOf(selection), info.unit)}>
      Selection {formatDuration(lengthOf(selection), info.unit)}, from {describeTime(selection.from, info)}
    </span>
  );
}

export default {
  commands: [...TIME_COMMANDS, ...ROW_COMMANDS, ...PICTURE_COMMANDS, COPY_COMMAND],
  panes: [{ id: 'timeline', title: 'Timeline', place: 'main', order: 10, component: Timeline }],
  statusItems: [
    { id: 'selection', order: 50, component: SelectionStatus },
    { id: 'legend', order: 900, component: Legend },
  ],
  gestures: [
    { input: 'Wheel or pinch', action: 'Zoom about the pointer' },
    { input: 'Drag, or scroll sideways', action: 'Pan' },
    { input: 'Shift+wheel, or wheel over the names', action: 'Scroll the rows' },
    { input: 'Alt+wheel', action: "Change the rows' height" },
    { input: 'Right-drag or Shift+drag', action: 'Select a range, and the rows that the drag crosses' },
    { input: 'Right-click', action: 'Open the menu of a span, a row or a line' },
    { input: "Drag a selection's edge or bar", action: 'Resize or move it' },
    { input: 'Click', action: "Select a span, or a task's sleep" },
    { input: 'Double-click', action: 'Zoom to a span' },
    { input: 'Click an arrow', action: 'Follow the wake' },
  ],
  saved: { key: 'timeline', save: () => saveView(currentTrace()?.info.originNs ?? '0'), restore: beginView },
  stores: [useView],
  start: followView,
} satisfies Feature;
