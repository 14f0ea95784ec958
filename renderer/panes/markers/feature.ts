import { Flag } from 'lucide-react';
import { least } from 'd3';
import type { Marker } from '../../../core/draw/scene';
import type { Feature } from '../../shell/app/feature';
import { inTurn, keyTime } from '../../timeline/span-actions';
import { inView, pointedTime } from '../../timeline/time-commands';
import { addMarker, removeMarker } from '../../shared/view/markers';
import { jumpTo } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { editMarker } from './marker-editing';
import { MarkersPane } from './markers-pane';
import { MarkersStatus } from './markers-status';
import { showPane } from '../../shell/app/layout-store';

const hasMarkers = (): boolean => useView.getState().markers.length > 0;

/** At the ends of the selection, or once they are marked, at the pointer or the cursor. */
function mark(): void {
  const { selection, markers } = useView.getState();
  const ends = selection ? [selection.from, selection.to] : [];
  const unmarked = ends.filter((end) => !markers.some(({ time }) => time === end));
  for (const time of unmarked.length > 0 ? unmarked : [pointedTime()]) addMarker(time);
}

function withNearest(act: (marker: Marker) => void): void {
  const marker = least(useView.getState().markers, ({ time }) => Math.abs(time - pointedTime()));
  if (marker) act(marker);
}

function goToNext(): void {
  const { markers } = useView.getState();
  jumpTo({ time: (markers.find(({ time }) => time > keyTime()) ?? markers[0]).time });
}

export default {
  commands: inView('Markers', 360, [
    { id: 'markers.add', label: 'Add Marker', keys: ['M'], icon: Flag, toolbar: 500, run: () => inTurn(mark) },
    { id: 'markers.show', label: 'List the Markers', run: () => showPane('markers') },
    { id: 'markers.next', label: 'Go to Next Marker', keys: ['J'], enabled: hasMarkers, run: goToNext },
    {
      id: 'markers.rename',
      label: 'Rename Nearest Marker',
      keys: ['F2'],
      enabled: hasMarkers,
      run: () => withNearest(editMarker),
    },
    {
      id: 'markers.remove',
      label: 'Remove Nearest Marker',
      keys: ['Shift+M'],
      enabled: hasMarkers,
      run: () => withNearest(removeMarker),
    },
  ]),
  panes: [{ id: 'markers', title: 'Markers', place: 'drawer', order: 70, component: MarkersPane }],
  statusItems: [{ id: 'markers', order: 55, component: MarkersStatus }],
  stores: [useView],
} satisfies Feature;
