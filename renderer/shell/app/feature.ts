import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { MenuName } from '../../../core/base/protocol/app';
import type { Span } from '../../../core/base/protocol/timeline';
import type { EventId, RowId, TimeRange } from '../../../core/base/protocol/trace';

/** What a context menu is about. Its span, or else its row, is selected when the menu opens. */
export interface MenuSubject {
  row?: RowId;
  span?: Span;
  /** Where it lies in time, if that is not the span's own range. */
  range?: TimeRange;
  /** It is a line of the event list. */
  event?: EventId;
  /** It stands for the events of this name. */
  eventName?: string;
  /** What Copy copies, if that is not the span's or the row's description. */
  text?: string;
}

/** One table of these feeds the menus, the toolbar, the keys, the command palette and the help sheet. */
export interface Command {
  /** Such as `view.zoom-in`. Tests find native menu items by it. */
  id: string;
  /** In title case, ending in … if it opens a dialog. */
  label: string;
  /** Without a menu it is only in the palette and on its keys. */
  menu?: MenuName;
  /** Its place in the menu. A line is drawn between hundreds. */
  order?: number;
  /** Gathers commands under one entry of the menu. */
  submenu?: string;
  /** Such as `W`, `?`, `Shift+M`, `PageUp`, `ArrowLeft`, `Escape` or `Ctrl+O` (Cmd on a Mac). The first is shown. */
  keys?: string[];
  icon?: LucideIcon;
  /** Its place in the toolbar, which needs an icon. A line is drawn between hundreds. */
  toolbar?: number;
  /** Its place among the buttons of the start screen. */
  start?: number;
  /** It can be used while no trace is open. */
  withoutTrace?: boolean;
  /** It is left out where the host lacks this service. */
  service?: string;
  enabled?(): boolean;
  /** Makes it a toggle. */
  checked?(): boolean;
  /** Offers it in context menus, under a shorter label. A line is drawn between hundreds. */
  context?: {
    order: number;
    label: string | ((subject: MenuSubject) => string);
    offered(subject: MenuSubject): boolean;
  };
  /** What it throws is shown to the user. Only a context menu gives a subject. */
  run(subject?: MenuSubject): unknown;
}

export interface Pane {
  id: string;
  title: string;
  /**
   * `side` is left of `main`, and `bottom` panes are tabs, seven at most. A `drawer` is seldom needed: it has no tab,
   * and covers the tabs' panes from `showPane` until it is closed. Each fills a flex column, and needs a trace.
   */
  place: 'side' | 'main' | 'bottom' | 'drawer';
  /** Findings 5, Details 10, Events 20, Latency 30, Statistics 40, Profile 50, Query 60. */
  order: number;
  /** The id of the pane whose tab it shares, behind a switch. */
  tab?: string;
  /** It is left out while this is false. It may read the trace and its feature's `stores`. */
  shown?(): boolean;
  component: ComponentType;
  /** Drawn after the tab's title. */
  badge?: ComponentType;
}

export interface BarItem {
  id: string;
  order: number;
  component: ComponentType;
}

/** What is kept of a trace, in the library and in workspaces. It is a stored format: change it only by adding. */
export interface SavedState {
  key: string;
  /** Small JSON. Name rows by `Row.key`. */
  save(): unknown;
  /**
   * Called when another trace is first shown (perhaps still loading), and not on a reload. The value is undefined
   * for a trace that is new, and otherwise comes from a file, so validate it.
   */
  restore(saved: unknown): void;
}

/** The default export of each `feature.ts(x)`. */
export interface Feature {
  commands?: Command[];
  panes?: Pane[];
  /** At the toolbar's right end. */
  toolbarItems?: BarItem[];
  statusItems?: BarItem[];
  /** Always mounted, also without a trace: banners above the content. Dialogs use `openDialog`. */
  banners?: BarItem[];
  /** Mouse actions, for the help sheet. */
  gestures?: { input: string; action: string }[];
  saved?: SavedState;
  /** The zustand stores that `enabled`, `checked`, `shown` and `save` read. */
  stores?: { subscribe(listener: () => void): unknown }[];
  /** Runs once, when the session has answered and before anything is drawn. */
  start?(): void;
}
