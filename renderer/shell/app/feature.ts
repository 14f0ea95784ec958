import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { MenuName } from '../../../core/base/protocol/app';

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
  /** What it throws is shown to the user. */
  run(): unknown;
}

export interface Pane {
  id: string;
  title: string;
  /** `side` is left of `main`; `bottom` panes are tabs. It fills a flex column, and is mounted only with a trace. */
  place: 'side' | 'main' | 'bottom';
  /** Details 10, Events 20, Latency 30, Statistics 40, Plugins 80, Problems 90. */
  order: number;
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
  /** The zustand stores that `enabled`, `checked` and `save` read. */
  stores?: { subscribe(listener: () => void): unknown }[];
  /** Runs once, when the session has answered and before anything is drawn. */
  start?(): void;
}
