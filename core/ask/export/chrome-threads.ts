import { ROW_GROUPS, type Row, type RowId } from '../../base/protocol/trace';
import type { ChartContents, DrawnSpan } from '../../build/contents/chart-contents';
import { GROUP_NAMES } from '../../draw/row-tree';

/** Above the kernel's highest pid, so that tasks can keep theirs. */
const FIRST_MADE_UP_ID = 5_000_000;

const quote = JSON.stringify;

/**
 * Gives rows their processes and threads in Chrome's trace format. A task keeps its ids. The format wants the spans of
 * a thread to nest, so every other lane that may overlap one is a thread with a made-up id.
 */
export class ChromeThreads {
  /** Events that name the processes and threads made since it was last emptied. */
  readonly announcements: string[] = [];
  private readonly places = new Map<string, string>();
  private readonly taskProcesses = new Map<RowId, { tgid: number; name: string }>();
  private readonly announced = new Set<number>();
  private readonly usedTids = new Set<number>();
  private nextId = FIRST_MADE_UP_ID + ROW_GROUPS.length;

  constructor(private readonly contents: ChartContents) {
    for (const process of contents.processes) for (const { id } of process.threads) this.taskProcesses.set(id, process);
  }

  /** A task's process holds the rows under it too. Other rows are in a process for their group. */
  process(row: Row): number {
    let top = row;
    while (top.kind !== 'task' && top.parent !== undefined) top = this.contents.allRows[top.parent];
    const group = ROW_GROUPS.indexOf(top.group);
    const { tgid, name } =
      top.kind === 'task'
        ? (this.taskProcesses.get(top.id) ?? { tgid: top.pid, name: top.name })
        : { tgid: FIRST_MADE_UP_ID + group, name: GROUP_NAMES[top.group] };
    if (!this.announced.has(tgid)) {
      this.announced.add(tgid);
      this.announcements.push(
        `{"ph":"M","pid":${tgid},"name":"process_name","args":${quote({ name })}}`,
        `{"ph":"M","pid":${tgid},"name":"process_sort_index","args":{"sort_index":${group}}}`,
      );
    }
    return tgid;
  }

  /** The `pid` and `tid` members for a lane. */
  place(row: Row, role: DrawnSpan['role'] = 'spans', lane = 0): string {
    const part = role === 'interrupts' || role === 'idle' ? role : lane > 0 ? `(${lane + 1})` : '';
    const key = `${row.id} ${part}`;
    let place = this.places.get(key);
    if (place === undefined) {
      const ownTid = row.kind === 'task' && part === '' && row.pid < FIRST_MADE_UP_ID && !this.usedTids.has(row.pid);
      const tid = ownTid ? row.pid : this.nextId++;
      this.usedTids.add(tid);
      this.places.set(key, (place = `"pid":${this.process(row)},"tid":${tid}`));
      const name = `${this.contents.path(row).join(' / ')} ${part}`.trimEnd();
      this.announcements.push(`{"ph":"M",${place},"name":"thread_name","args":${quote({ name })}}`);
    }
    return place;
  }
}
