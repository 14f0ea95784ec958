import { ROW_GROUPS, type Row, type RowGroup, type RowId } from '../base/protocol/trace';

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
  /** By id, 1 for a task with one lane and nothing under it. There can be so many that they are laid out unread. */
  bareTasks: Uint8Array;
}

let collator: Intl.Collator | undefined;

/** `irq 9` comes before `irq 10`. */
function compareNames(a: string, b: string): number {
  return (collator ??= new Intl.Collator('en', { numeric: true })).compare(a, b);
}

const KIND_ORDER = { cpu: 0, task: 1, heading: 1, process: 2, series: 3 };

/** The row that it stands under in the chart. */
export const rowAbove = (row: Row): RowId | undefined => row.heading ?? row.parent;

/** A row's own rows come first, then its threads, and last its counters. */
function childOrder({ kind, pid }: Row, above: Row): number {
  if (kind === 'task') return pid === above.pid ? 1 : 2;
  return kind === 'process' || (kind === 'series' && above.kind === 'process') ? 0 : 3;
}

export function buildRowTree(rows: readonly Row[]): RowTree {
  const roots = new Map<RowGroup, Row[]>(ROW_GROUPS.map((group) => [group, []]));
  const children = new Array<Row[] | undefined>(rows.length).fill(undefined);
  /** It ranks tasks where the trace has markers or calls, and no scheduler events. */
  const timeUnder = new Float64Array(rows.length);
  for (const row of rows) {
    const above = rowAbove(row);
    if (above === undefined) roots.get(row.group)?.push(row);
    else (children[above] ??= []).push(row);
    if (row.kind !== 'process') continue;
    for (let id = above; id !== undefined; id = rowAbove(rows[id])) timeUnder[id] += row.totalNs;
  }
  const busierFirst = (a: Row, b: Row): number =>
    b.totalNs - a.totalNs || timeUnder[b.id] - timeUnder[a.id] || b.spans - a.spans || a.pid - b.pid || a.id - b.id;
  // Series, and the children of a plugin's row, stay in the order that their plugin or file gave them.
  const compareRoots = (a: Row, b: Row): number => {
    if (KIND_ORDER[a.kind] !== KIND_ORDER[b.kind]) return KIND_ORDER[a.kind] - KIND_ORDER[b.kind];
    if (a.kind === 'series') return a.id - b.id;
    if (a.kind === 'cpu') return a.pid - b.pid;
    if (a.kind !== 'process') return busierFirst(a, b);
    return compareNames(a.type, b.type) || compareNames(a.name, b.name) || a.pid - b.pid;
  };
  for (const above of rows) {
    children[above.id]?.sort(
      (a, b) => childOrder(a, above) - childOrder(b, above) || (a.kind === 'task' ? busierFirst(a, b) : 0),
    );
  }
  const groups = [...roots].map(([group, members]) => ({
    group,
    roots: members.sort(compareRoots),
    rootIds: Int32Array.from(members, ({ id }) => id),
  }));
  const bareTasks = new Uint8Array(rows.length);
  for (const { id, kind, lanes } of rows) bareTasks[id] = Number(kind === 'task' && lanes === 1 && !children[id]);
  return { rows, groups, children, bareTasks };
}
