import type { ThreadFacts } from '../events/reader';
import type { Message } from './message';

const KTHREADD = 2;

/** A pid that a task's row can have. */
export const isPid = (pid: number | undefined): pid is number => pid !== undefined && pid > 0 && pid < 2 ** 31;

/** What the trace says of threads and processes beside its events. Where a pid is used twice, the last word counts. */
export class ProcessTree {
  private readonly tgids = new Map<number, number>();
  private readonly threadNames = new Map<number, string>();
  private readonly processNames = new Map<number, string>();
  private readonly ofKthreadd = new Map<number, boolean>();

  add(tree: Message): void {
    for (const process of tree.messages(1)) {
      const [pid, commandLine] = [process.signed(1), process.texts(3)];
      this.addProcess(pid, programOf(commandLine));
      // The kernel's helper programs are children of kthreadd too, but are run by their path.
      const ofKthreadd = pid === KTHREADD || (process.signed(2) === KTHREADD && !commandLine[0]?.startsWith('/'));
      if (isPid(pid)) this.ofKthreadd.set(pid, ofKthreadd);
    }
    for (const thread of tree.messages(2)) this.addThread(thread.signed(1), thread.signed(3), thread.text(2));
  }

  addProcess(pid: number | undefined, name: string | undefined): void {
    if (!isPid(pid)) return;
    this.tgids.set(pid, pid);
    if (name) this.processNames.set(pid, name);
  }

  addThread(tid: number | undefined, tgid: number | undefined, name: string | undefined): void {
    if (!isPid(tid)) return;
    if (isPid(tgid)) this.tgids.set(tid, tgid);
    if (name) this.threadNames.set(tid, name);
  }

  threadName(tid: number): string | undefined {
    return this.threadNames.get(tid) ?? this.processNames.get(tid);
  }

  describe(tid: number): ThreadFacts {
    const tgid = this.tgids.get(tid);
    const name = this.threadName(tid);
    if (tgid === undefined) return { name };
    // In a container, pid 2 is an ordinary program.
    const kernel = this.processNames.get(KTHREADD) === 'kthreadd' ? this.ofKthreadd.get(tgid) : undefined;
    return { tgid, kernel, name, processName: kernel ? undefined : this.processNames.get(tgid) };
  }
}

/** A kernel thread's name stands in for its command line, and may have a slash that is no folder's. */
export function programOf([first]: string[]): string | undefined {
  const path = /^\.{0,2}\/\S*/.exec(first ?? '')?.[0];
  return path === undefined ? first : path.slice(path.lastIndexOf('/') + 1);
}
