import { create } from 'zustand';
import { gather } from './features';

interface Layout {
  /** The id of the bottom pane in front. The default is the first. */
  tab?: string;
  /** The id of the drawer that covers it. */
  drawer?: string;
  bottomOpen: boolean;
  sideOpen: boolean;
  /** The bottom panes take most of the window, whatever their own size is. */
  tall?: boolean;
  /** Counts `showPane`. */
  calls: number;
}

export const useLayout = create<Layout>(() => ({ bottomOpen: true, sideOpen: true, calls: 0 }));

/** Brings a bottom pane or a drawer to the front, with room to be read. */
export function showPane(id: string): void {
  const isDrawer = gather(({ panes }) => panes).some((pane) => pane.id === id && pane.place === 'drawer');
  useLayout.setState(({ tab, calls }) => ({
    tab: isDrawer ? tab : id,
    drawer: isDrawer ? id : undefined,
    bottomOpen: true,
    calls: calls + 1,
  }));
}
