import { ROW_GROUPS, type Row, type RowGroup } from '../base/protocol/trace';

export const GROUP_NAMES: Readonly<Record<RowGroup, string>> = {
  cpu: 'CPUs',
  power: 'Power',
  irq: 'Interrupts and timers',
  work: 'Work',
  misc: 'Miscellaneous',
  kernel: 'Kernel threads',
  user: 'User tasks',
  event: 'Other events',
};

/** A group's key among the collapsed ones. */
export const groupKey = (group: RowGroup): string => `group:${group}`;

/** The rows in the order of the chart. */
export interface RowTree {
  /** By id. */
  rows: readonly Row[];
  groups: { group: RowGroup; roots: Row[]; rootIds: Int32Array }[];
  /** By the parent's id. */
  children: readonly (Row[] | undefined)[];
}

let collator: Intl.Collator | undefined;

/** `irq 9` comes before `irq 10`. */
function compareNames(a: string, b: string): number {
  return (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b);
}

const KIND_ORDER = { cpu: 0, task: 1, process: 2, series: 3 };

/** Series and children stay in the order that their plugin or file gave them. */
function compareRoots(a: Row, b: Row): number {
  if (a.kind !== b.kind) return KIND_ORDER[a.kind] - KIND_ORDER[b.kind];
  if (a.kind === 'series') return a.id - b.id;
  if (a.kind !== 'process') return a.pid - b.pid || a.id - b.id;
  return compareNames(a.type, b.type) || compareNames(a.name, b.name) || a.pid - b.pid;
}

export function buildRowTree(rows: readonly Row[]): RowTree {
  const roots = new Map<RowGroup, Row[]>(ROW_GROUPS.map((group) => [group, []]));
  const children = new Array<Row[] | undefined>(rows.length).fill(undefined);
  for (const row of rows) {
    if (row.parent === undefined) roots.get(row.group)?.push(row);
    else (children[row.parent] ??= []).push(row);
  }
  const groups = [...roots].map(([group, members]) => ({
    group,
    roots: members.sort(compareRoots),
    rootIds: Int32Array.from(members, ({ id }) => id),
  }));
  return { rows, groups, children };
}
