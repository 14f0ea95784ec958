import { create } from 'zustand';

interface Layout {
  /** The id of the bottom pane in front. The default is the first. */
  tab?: string;
  bottomOpen: boolean;
  sideOpen: boolean;
  /** Counts `showPane`. */
  calls: number;
}

export const useLayout = create<Layout>(() => ({ bottomOpen: true, sideOpen: true, calls: 0 }));

/** Brings a bottom pane to the front, with room to be read. */
export function showPane(id: string): void {
  useLayout.setState(({ calls }) => ({ tab: id, bottomOpen: true, calls: calls + 1 }));
}
