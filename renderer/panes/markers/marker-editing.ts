import { create } from 'zustand';
import type { Marker } from '../../../core/draw/scene';
import { showPane } from '../../shell/app/layout-store';

/** The marker whose name is to get the focus. */
export const useMarkerToEdit = create<{ marker?: Marker }>(() => ({}));

export function editMarker(marker: Marker): void {
  showPane('markers');
  useMarkerToEdit.setState({ marker });
}
