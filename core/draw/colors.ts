import type { SpanStyle } from '../base/protocol/timeline';
import type { Row, RowGroup } from '../base/protocol/trace';

/** Every colour is `#rrggbb`. */
export interface ChartTheme {
  dark: boolean;
  background: string;
  header: string;
  text: string;
  faintText: string;
  line: string;
  accent: string;
  marker: string;
  match: string;
  frequency: string;
  states: { running: string; interrupted: string; waiting: string; blocked: string; lost: string };
  /** From the lightest idle state to the deepest. */
  idle: readonly string[];
  groups: Readonly<Record<RowGroup, string>>;
}

const GROUP_HUES: Record<RowGroup, string> = {
  cpu: '#7d8aa0',
  power: '#c9a227',
  irq: '#e0529c',
  work: '#17a589',
  misc: '#8e6fd8',
  kernel: '#7d9a4a',
  user: '#3f87e0',
  event: '#8a8f98',
};

export const THEMES: Readonly<Record<'light' | 'dark', ChartTheme>> = {
  light: {
    dark: false,
    background: '#ffffff',
    header: '#f5f6f8',
    text: '#1b2029',
    faintText: '#576070',
    line: '#dde0e6',
    accent: '#1a5fd0',
    marker: '#7c3aed',
    match: '#d18f00',
    frequency: '#1f4f8f',
    states: { running: '#189dc3', interrupted: '#e0529c', waiting: '#f0a202', blocked: '#c2330f', lost: '#7b8494' },
    idle: ['#e6eaf0', '#cfd6e0', '#b6c0ce', '#9ca8ba', '#8391a6', '#6b7a91'],
    groups: GROUP_HUES,
  },
  dark: {
    dark: true,
    background: '#15181e',
    header: '#1b1f27',
    text: '#e2e6ed',
    faintText: '#9fa9b9',
    line: '#2b313c',
    accent: '#78aeff',
    marker: '#b79cff',
    match: '#fbbf24',
    frequency: '#a9cdff',
    states: { running: '#189dc3', interrupted: '#e0529c', waiting: '#f0a202', blocked: '#c2330f', lost: '#8b95a5' },
    idle: ['#566174', '#4a5465', '#3f4857', '#353d4a', '#2d343f', '#262c36'],
    groups: GROUP_HUES,
  },
};

/**
 * Chosen by a search for the largest least distance in Oklab, also under simulated protanopia, deuteranopia and
 * tritanopia. Warm hues are left to the states. Neighbouring rows get neighbours of this list, so hues take turns.
 */
export const TASK_COLORS = [
  '#189dc3',
  '#b7cf7b',
  '#88409b',
  '#17c5a8',
  '#6a69d4',
  '#a88460',
  '#5fd3f7',
  '#23774e',
  '#b494ff',
] as const;
const INTERRUPT_COLORS = ['#e0529c', '#c23b82'];

function hash(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) value = (Math.imul(value, 31) + text.charCodeAt(index)) >>> 0;
  return value;
}

/** The one colour that a task, or any other row, has everywhere. */
export function rowColor(row: Pick<Row, 'kind' | 'pid' | 'name' | 'group' | 'hue'>, theme: ChartTheme): string {
  if (row.kind === 'cpu') return theme.states.running;
  if (row.group === 'cpu') return theme.frequency;
  if (row.kind === 'task' || row.hue !== undefined)
    return row.pid > 0 ? TASK_COLORS.at((row.hue ?? row.pid) % TASK_COLORS.length)! : theme.states.lost;
  const colors = row.group === 'irq' ? INTERRUPT_COLORS : TASK_COLORS;
  return colors[hash(row.name) % colors.length];
}

export const idleColor = (depth: number, theme: ChartTheme): string =>
  theme.idle[Math.max(0, Math.min(depth, theme.idle.length - 1))];

/** In a row of nested calls the label picks the colour, so that a function can be followed from call to call. */
export function spanColor(style: SpanStyle, row: Row, rows: readonly Row[], theme: ChartTheme): string {
  if (style.depth !== undefined) return idleColor(style.depth, theme);
  if (style.color) return style.color;
  if (style.row !== undefined) return rowColor(rows[style.row] ?? row, theme);
  const byLabel = row.kind === 'process' && row.nested && style.label !== '';
  return byLabel ? TASK_COLORS[hash(style.label) % TASK_COLORS.length] : rowColor(row, theme);
}

const channels = (color: string): number[] => [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
const hex = (values: number[]): string => `#${values.map((value) => value.toString(16).padStart(2, '0')).join('')}`;

/** `part` of the way from one colour to another. */
export function mix(from: string, to: string, part: number): string {
  const target = channels(to);
  return hex(channels(from).map((value, index) => Math.round(value + (target[index] - value) * part)));
}

/** Black or white, whichever has more contrast on the colour. */
export function inkOn(color: string): string {
  const [red, green, blue] = channels(color).map((value) => (value / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.2 ? '#0d1117' : '#ffffff';
}

/** An opaque pixel as it lies in an `ImageData` on a little-endian machine. */
export function pixelOf(color: string): number {
  const [red, green, blue] = channels(color);
  return (0xff << 24) | (blue << 16) | (green << 8) | red;
}

/** Plugins choose pale tints for a white page, so a dark one takes only their hue. */
function darkTint(tint: string, background: string): string {
  const grey = Math.min(...channels(tint));
  const hue = hex(channels(tint).map((value) => Math.min(255, 40 + (value - grey) * 4)));
  return mix(background, hue, 0.09);
}

/** A row's background. */
export function rowTint(row: Row, theme: ChartTheme): string {
  if (row.tint) return theme.dark ? darkTint(row.tint, theme.background) : mix(theme.background, row.tint, 0.3);
  return row.group === 'cpu' ? theme.background : mix(theme.background, theme.groups[row.group], 0.045);
}

export const groupTint = (group: RowGroup, theme: ChartTheme): string => mix(theme.header, theme.groups[group], 0.1);
