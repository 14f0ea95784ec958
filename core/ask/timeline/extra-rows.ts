import type { Row, RowId } from '../../base/protocol/trace';
import type { Model } from '../../build/model/model';
import { type Cpu, type ModelRow, SeriesRow, Task } from '../../build/model/rows';
import type { ThreadGroup } from '../../build/model/thread-groups';

/** This many counters get a heading, so that they can be folded away together. */
const MANY_COUNTERS = 3;

/** A row that the chart has and the model lacks, so that it is in no export. Its id follows those of the model. */
export type ExtraRow = { id: RowId } & (
  | { kind: 'process'; process: ThreadGroup }
  | { kind: 'counters'; owner: Task; above: RowId }
  | { kind: 'runnable'; cpu: Cpu }
);

export interface ExtraRows {
  all: ExtraRow[];
  /** By the id of a row of the model: its `Row.heading`. */
  headings: Map<RowId, RowId>;
}

const known = new WeakMap<Model, ExtraRows>();

function findExtraRows({ rows, processes, schedule }: Model): ExtraRows {
  const all: ExtraRow[] = [];
  const headings = new Map<RowId, RowId>();
  const nextId = (): RowId => rows.all.length + all.length;
  for (const process of processes) {
    if (process.threads.length < 2) continue;
    for (const { id } of process.threads) headings.set(id, nextId());
    all.push({ id: nextId(), kind: 'process', process });
  }

  const counters = new Map<Task, ModelRow[]>();
  for (const row of rows.all) {
    if (!(row instanceof SeriesRow && row.parent instanceof Task)) continue;
    if (!counters.get(row.parent)?.push(row)) counters.set(row.parent, [row]);
  }
  for (const [owner, series] of counters) {
    // What is written under the pid of a process is the process's, and not its first thread's.
    const above = (owner.tgid === owner.pid ? headings.get(owner.id) : undefined) ?? owner.id;
    const heading = series.length < MANY_COUNTERS ? above : nextId();
    if (heading !== above) all.push({ id: heading, kind: 'counters', owner, above });
    if (heading !== owner.id) for (const { id } of series) headings.set(id, heading);
  }

  for (const cpu of schedule.sawSwitch ? rows.cpus : []) {
    if (cpu !== undefined && cpu.lane.length > 0) all.push({ id: nextId(), kind: 'runnable', cpu });
  }
  return { all, headings };
}

/** There are none while the model grows, as their ids would change. */
export function extraRows(model: Model): ExtraRows {
  if (!model.rows.complete) return { all: [], headings: new Map() };
  if (!known.has(model)) known.set(model, findExtraRows(model));
  return known.get(model)!;
}

export function extraRow(model: Model, id: RowId): ExtraRow | undefined {
  return id < model.rows.all.length ? undefined : extraRows(model).all[id - model.rows.all.length];
}

/** All but its amounts. `rows` are those with lower ids. */
export function describeExtraRow(extra: ExtraRow, rows: readonly Row[]): Row {
  const plain = { id: extra.id, lanes: 1, nested: false, spans: 0, totalNs: 0 };
  if (extra.kind === 'process') {
    const { key, name, tgid: pid, threads } = extra.process;
    return { ...plain, key, kind: 'heading', name, pid, type: 'user_process', group: 'user', threads: threads.length };
  }
  if (extra.kind === 'counters') {
    const { id: parent, key, pid, type, group } = rows[extra.owner.id];
    const heading = extra.above;
    return { ...plain, key: `${key}/counters`, kind: 'heading', name: 'Counters', pid, type, group, parent, heading };
  }
  const { id: parent, key } = extra.cpu;
  const series = { samples: 0, min: 0, max: 1, style: 'steps' } as const;
  const name = 'Runnable tasks';
  return {
    ...plain,
    key: `${key}/runnable`,
    kind: 'series',
    name,
    pid: 0,
    type: 'runnable',
    group: 'cpu',
    parent,
    series,
  };
}
