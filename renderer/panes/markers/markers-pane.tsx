import { Flag, X } from 'lucide-react';
import { type ReactElement, useEffect, useRef } from 'react';
import type { Marker } from '../../../core/draw/scene';
import { describeTime, formatExactDuration } from '../../../core/base/display/time';
import { useTrace } from '../../shell/app/trace-store';
import { Button, IconButton } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { changeMarker, removeMarker } from '../../shared/view/markers';
import { jumpTo, setSelection } from '../../shared/view/navigation';
import { useView } from '../../shared/view/view-store';
import { useMarkerToEdit } from './marker-editing';
import './markers.css';

function MarkerName({ marker }: { marker: Marker }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  const toEdit = useMarkerToEdit((state) => state.marker === marker);
  useEffect(() => {
    if (!toEdit) return;
    input.current?.focus();
    input.current?.select();
    useMarkerToEdit.setState({ marker: undefined });
  }, [toEdit]);
  return (
    <input
      ref={input}
      aria-label="Marker name"
      value={marker.name}
      maxLength={200}
      onChange={({ target }) => changeMarker(marker, { name: target.value })}
      onKeyDown={({ key, currentTarget }) => (key === 'Enter' || key === 'Escape') && currentTarget.blur()}
    />
  );
}

function Distance({ from, to }: { from?: Marker; to: Marker }): ReactElement | null {
  const { unit } = useTrace().info;
  if (!from || from === to) return null;
  const range = { from: from.time, to: to.time };
  return (
    <Button kind="link" title="Select this range" onClick={() => (jumpTo({ range }), setSelection(range))}>
      {formatExactDuration(to.time - from.time, unit)}
    </Button>
  );
}

export function MarkersPane(): ReactElement {
  const { info } = useTrace();
  const markers = useView((view) => view.markers);
  if (markers.length === 0) {
    return (
      <EmptyState icon={Flag} title="No markers">
        Press <kbd>M</kbd> to mark the time under the pointer, or the ends of the selection. Two markers show the
        distance between them.
      </EmptyState>
    );
  }
  return (
    <div className="pane-scroll">
      <table className="markers">
        <thead>
          <tr>
            <th>Name</th>
            <th>Time</th>
            <th>After the previous</th>
            <th>After the first</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {markers.map((marker, index) => (
            <tr key={index}>
              <td>
                <MarkerName marker={marker} />
              </td>
              <td>
                <Button kind="link" onClick={() => jumpTo({ time: marker.time })}>
                  {describeTime(marker.time, info)}
                </Button>
              </td>
              <td>
                <Distance from={markers[index - 1]} to={marker} />
              </td>
              <td>
                <Distance from={markers[0]} to={marker} />
              </td>
              <td>
                <IconButton icon={X} label={`Remove marker ${marker.name}`} onClick={() => removeMarker(marker)} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
