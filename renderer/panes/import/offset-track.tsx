import { type KeyboardEvent, type PointerEvent, type ReactElement, useState } from 'react';
import type { Nanoseconds, TimeRange } from '../../../core/base/protocol/trace';
import { useView } from '../../shared/view/view-store';

interface OffsetTrackProps {
  label: string;
  /** Where the file lies with an offset of 0. */
  extent: TimeRange;
  offset: Nanoseconds;
  onMove(offset: Nanoseconds): void;
  onDrop(offset: Nanoseconds): void;
}

/** Drops the digits that are finer than the step. */
function snap(offset: Nanoseconds, step: Nanoseconds): Nanoseconds {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(step)));
  return Math.round(offset / unit) * unit;
}

/** The timeline's view, with the file as a bar to drag. Zooming in makes the dragging finer. */
export function OffsetTrack({ label, extent, offset, onMove, onDrop }: OffsetTrackProps): ReactElement {
  const { from, to } = useView((view) => view.range);
  const [grip, setGrip] = useState<{ x: number; offset: Nanoseconds }>();
  const percent = (time: Nanoseconds): number =>
    Math.max(0, Math.min(100, (100 * (time + offset - from)) / (to - from)));

  const dragged = (event: PointerEvent<HTMLElement>, start: { x: number; offset: Nanoseconds }): Nanoseconds => {
    const perPixel = (to - from) / event.currentTarget.clientWidth;
    return event.clientX === start.x
      ? start.offset
      : snap(start.offset + (event.clientX - start.x) * perPixel, perPixel);
  };
  const step = (event: KeyboardEvent): void => {
    const direction = event.key === 'ArrowLeft' ? -1 : event.key === 'ArrowRight' ? 1 : 0;
    if (direction === 0) return;
    event.preventDefault();
    const size = Math.max(1, (to - from) / (event.shiftKey ? 10 : 100));
    onMove(offset + direction * snap(size, size));
  };

  return (
    <div
      className="offset-track"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-valuenow={offset}
      aria-valuemin={Math.min(offset, from - extent.to)}
      aria-valuemax={Math.max(offset, to - extent.from)}
      title="Drag to move the file in time. The strip is the timeline's view: zoom in for finer steps."
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setGrip({ x: event.clientX, offset });
      }}
      onPointerMove={(event) => grip && onMove(dragged(event, grip))}
      onPointerUp={(event) => grip && onDrop(dragged(event, grip))}
      onLostPointerCapture={() => setGrip(undefined)}
      onKeyDown={step}
      onKeyUp={(event) => event.key.startsWith('Arrow') && onDrop(offset)}
    >
      <div style={{ left: `min(${percent(extent.from)}%, 100% - 4px)`, right: `${100 - percent(extent.to)}%` }} />
    </div>
  );
}
