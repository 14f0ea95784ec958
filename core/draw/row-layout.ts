import type { Row, RowGroup, RowId } from '../base/protocol/trace';
import { rowBands, type RowBands, type RowLook } from './row-bands';
import { groupKey, type RowTree } from './row-tree';

const GROUP_HEIGHT = 18;

const FORCED = 1;
const ON_TOP = 2;

interface Extent {
  /** From the top of all rows. */
  top: number;
  height: number;
  collapsed: boolean;
}

export interface GroupEntry extends Extent {
  row?: undefined;
  group: RowGroup;
  /** Of the rows directly in it that are shown, or would be if it were open. */
  count: number;
}

export interface RowEntry extends Extent {
  row: Row;
  bands: RowBands;
  depth: number;
  hasChildren: boolean;
  pinned: boolean;
}

export type Entry = GroupEntry | RowEntry;

export interface RowLayout {
  /** From the top down, the pinned rows first. */
  entries: Entry[];
  /** By row id, its place in `entries`, or -1. */
  places: Int32Array;
  height: number;
  pinnedCount: number;
}

export interface LayoutOptions extends RowLook {
  /** A row that is not wanted is still shown above children that are. */
  wanted(row: Row): boolean;
  /** By id, 0 for rows other than CPUs that `wanted` would refuse. Passing over them unread is much quicker. */
  candidates?: Uint8Array;
  /** Says that `wanted` takes every task among the candidates. */
  wantsAllTasks?: boolean;
  /** Shown whatever else is said, even in a collapsed group. */
  forced?: ReadonlySet<RowId>;
  /** These stand above the groups, with their children. */
  pinned?: readonly Row[];
  /** These stand under the pinned ones, with their children folded away. */
  gathered?: readonly Row[];
  collapsed?: ReadonlySet<string>;
}

/** Stacks the rows that are to be shown. */
export function layOutRows(tree: RowTree, options: LayoutOptions): RowLayout {
  const { wanted, candidates, wantsAllTasks, forced, pinned = [], gathered = [], collapsed } = options;
  const entries: Entry[] = [];
  // Looking a row up in a set would be most of the work.
  const standing = new Uint8Array(tree.rows.length);
  for (const id of forced ?? []) standing[id] = FORCED;
  const onTop = new Set([...pinned, ...gathered]);
  for (const { id } of onTop) standing[id] = ON_TOP;
  let bareBands: RowBands | undefined;
  /** By place, the id of the entry's row. */
  const ids = new Int32Array(tree.rows.length + tree.groups.length);

  const push = (row: Row, id: RowId, depth: number): RowEntry => {
    const bands = tree.bareTasks[id] ? (bareBands ??= rowBands(row, options)) : rowBands(row, options);
    const entry = {
      row,
      bands,
      depth,
      top: 0,
      height: bands.height,
      collapsed: false,
      hasChildren: false,
      pinned: false,
    };
    ids[entries.push(entry) - 1] = id;
    return entry;
  };

  /** Adds a row and what is under it, and says whether it has anything to show when nothing is folded. */
  const add = (row: Row, depth: number, folded: boolean): boolean => {
    const isForced = standing[row.id] !== 0;
    // A heading is there for what is under it.
    const isWanted = isForced || (row.kind !== 'heading' && wanted(row));
    const children = tree.children[row.id];
    if (!children) {
      if (isForced || (isWanted && !folded)) push(row, row.id, depth);
      return isWanted;
    }
    const entry = push(row, row.id, depth);
    const { length } = entries;
    entry.collapsed = (collapsed?.has(row.key) ?? false) || (onTop.has(row) && !pinned.includes(row));
    for (const child of children) {
      if (standing[child.id] !== ON_TOP && add(child, depth + 1, folded || entry.collapsed)) entry.hasChildren = true;
    }
    const shows = isWanted || entry.hasChildren;
    if (entries.length === length && !isForced && (folded || !shows)) entries.pop();
    return shows;
  };

  for (const row of onTop) add(row, 0, false);
  const pinnedCount = entries.length;
  for (const entry of entries) if (entry.row) entry.pinned = true;
  for (const { group, roots, rootIds } of tree.groups) {
    const folded = collapsed?.has(groupKey(group)) ?? false;
    const header: GroupEntry = { group, count: 0, top: 0, height: GROUP_HEIGHT, collapsed: folded };
    entries.push(header);
    const passedOver = group === 'cpu' ? undefined : candidates;
    for (let at = 0; at < roots.length; at++) {
      const id = rootIds[at];
      if (passedOver?.[id] === 0 && standing[id] === 0 && tree.children[id] === undefined) continue;
      if (wantsAllTasks && tree.bareTasks[id] && standing[id] === 0) {
        if (!folded) push(roots[at], id, 0);
        header.count++;
      } else if (standing[id] !== ON_TOP && add(roots[at], 0, folded)) header.count++;
    }
    if (header.count === 0) entries.pop();
  }

  const places = new Int32Array(tree.rows.length).fill(-1);
  let height = 0;
  for (let place = 0; place < entries.length; place++) {
    const entry = entries[place];
    entry.top = height;
    height += entry.height;
    if (entry.row) places[ids[place]] = place;
  }
  return { entries, places, height, pinnedCount };
}

/** The roomiest look in which the CPUs leave about half of the height to the other rows. */
export function cpuLook(tree: RowTree, look: RowLook, room: number): RowLook['cpus'] {
  const cpus = tree.groups.find(({ group }) => group === 'cpu')?.roots ?? [];
  const heightIn = (size: RowLook['cpus']): number =>
    cpus.reduce((sum, row) => sum + rowBands(row, { ...look, scale: 1, cpus: size }).height, 0);
  if (look.scale > 1 || heightIn('roomy') <= 0.45 * room) return 'roomy';
  if (heightIn('compact') <= 0.55 * room) return 'compact';
  // So many that they must be scrolled through may as well be legible.
  return heightIn('thin') <= 0.7 * room ? 'thin' : 'roomy';
}

/** The layout with the tallest rows that all fit, or else with the lowest that can be drawn. */
export function fitRows(tree: RowTree, options: LayoutOptions, room: number): RowLayout {
  const shown = layOutRows(tree, options).entries;
  let [scale, tooTall] = [0.15, 3];
  // More rows than pixels cannot fit at any scale.
  for (let step = 0; step < 9 && shown.length < room; step++) {
    const look = { ...options, scale: (scale + tooTall) / 2 };
    const height = shown.reduce((sum, { row }) => sum + (row ? rowBands(row, look).height : GROUP_HEIGHT), 0);
    if (height <= room) scale = look.scale;
    else tooTall = look.scale;
  }
  return layOutRows(tree, { ...options, scale });
}
