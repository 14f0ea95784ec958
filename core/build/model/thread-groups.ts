import { type Task, UNNAMED } from './rows';

/** A process in the kernel's sense. (A plugin's `Process` is any row.) */
export interface ThreadGroup {
  /** The same when the trace is loaded again. */
  key: string;
  tgid: number;
  name: string;
  /** Missing where the trace shows nothing of the first thread. */
  leader?: Task;
  /** In order of birth. */
  threads: Task[];
}

/** Threads that a clone has tied together share the tgid that any of them is known to have. */
function shareTgids(tasks: readonly Task[]): void {
  for (let at = tasks.length - 1; at >= 0; at--) {
    const { sibling, tgid } = tasks[at];
    if (sibling !== undefined) sibling.tgid ??= tgid;
  }
  for (const task of tasks) task.tgid ??= task.sibling?.tgid;
}

/** Settles each task's `tgid`, and gives the processes of those that have one. */
export function groupThreads(tasks: readonly Task[]): ThreadGroup[] {
  shareTgids(tasks);
  const tgids = new Set(tasks.map(({ tgid }) => tgid));
  const leaders = new Map<number, Task[]>();
  for (const task of tasks) {
    if (task.life === 0 && tgids.has(task.pid)) task.tgid ??= task.pid;
    if (task.tgid !== task.pid) continue;
    if (!leaders.get(task.pid)?.push(task)) leaders.set(task.pid, [task]);
  }
  shareTgids(tasks);

  const groups = new Map<Task | number, ThreadGroup>();
  for (const task of tasks) {
    const { tgid, bornAt = -Infinity } = task;
    if (tgid === undefined) continue;
    // A pid may be used again, for another process.
    const namesakes = leaders.get(tgid) ?? [];
    const leader =
      tgid === task.pid ? task : (namesakes.findLast((one) => (one.bornAt ?? -Infinity) <= bornAt) ?? namesakes[0]);
    let group = groups.get(leader ?? tgid);
    if (group === undefined) {
      group = { key: `process:${tgid}:${leader?.life ?? 0}`, tgid, name: '', leader, threads: [] };
      groups.set(leader ?? tgid, group);
    }
    group.threads.push(task);
  }
  for (const group of groups.values()) group.name = nameOf(group);
  return [...groups.values()];
}

function nameOf({ leader, threads }: ThreadGroup): string {
  const told = threads.find(({ processName }) => processName)?.processName;
  if (told !== undefined || (leader !== undefined && leader.name !== UNNAMED)) return told ?? leader!.name;
  const named = threads.filter(({ name }) => name !== UNNAMED);
  if (named.length === 0) return UNNAMED;
  return `Process of ${named.reduce((busiest, task) => (task.onCpuNs > busiest.onCpuNs ? task : busiest)).name}`;
}
