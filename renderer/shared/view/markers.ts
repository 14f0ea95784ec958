import type { Marker } from '../../../core/draw/scene';
import type { Nanoseconds } from '../../../core/base/protocol/trace';
import { useView } from './view-store';

function setMarkers(markers: Marker[]): void {
  useView.setState({ markers: markers.sort((a, b) => a.time - b.time) });
}

function unusedName(markers: readonly Marker[]): string {
  for (let index = 0; ; index++) {
    const name = String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1);
    if (!markers.some((marker) => marker.name === name)) return name;
  }
}

/** Gives the new marker, or the one that was there already. Unnamed ones are called A, B, C. */
export function addMarker(time: Nanoseconds, name?: string): Marker {
  const { markers } = useView.getState();
  const there = markers.find((marker) => marker.time === Math.round(time));
  if (there) return there;
  const marker = { time: Math.round(time), name: name ?? unusedName(markers) };
  setMarkers([...markers, marker]);
  return marker;
}

/** Gives the marker that takes its place. */
export function changeMarker(marker: Marker, change: Partial<Marker>): Marker {
  const changed = { name: change.name ?? marker.name, time: Math.round(change.time ?? marker.time) };
  setMarkers(useView.getState().markers.map((other) => (other === marker ? changed : other)));
  return changed;
}

export function removeMarker(marker: Marker): void {
  setMarkers(useView.getState().markers.filter((other) => other !== marker));
}
