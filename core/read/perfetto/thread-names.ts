import { lastAtMost } from '../../base/binary/last-at-most';

const RECENT_MASK = (1 << 12) - 1;

interface History {
  readonly pid: number;
  readonly times: number[];
  readonly names: string[];
  /** The last of each. */
  time: number;
  name: string;
}

/** The names that events have given each thread, as Perfetto's events do not carry their own task's. */
export class ThreadNames {
  private readonly histories = new Map<number, History>();
  /** By the low bits of their pids. Each switch looks up two, and this is quicker than the map. */
  private readonly recent = new Array<History | undefined>(RECENT_MASK + 1).fill(undefined);
  private latest = -Infinity;

  /** Call it for every event. A name counts only after all events so far, so that a seek gives what `next` gave. */
  pass(time: number): void {
    if (time > this.latest) this.latest = time;
  }

  set(pid: unknown, name: unknown): void {
    if (typeof pid !== 'number' || pid <= 0 || typeof name !== 'string') return;
    const history = this.find(pid);
    const time = this.latest;
    if (history === undefined) {
      this.histories.set(pid, { pid, times: [time], names: [name], time, name });
    } else if (history.name !== name) {
      history.times.push((history.time = time));
      history.names.push((history.name = name));
    }
  }

  before(pid: number, time: number): string | undefined {
    const history = this.find(pid);
    if (history === undefined) return undefined;
    return history.time < time ? history.name : history.names[lastAtMost(history.times, time - 1)];
  }

  private find(pid: number): History | undefined {
    const recent = this.recent[pid & RECENT_MASK];
    return recent?.pid === pid ? recent : (this.recent[pid & RECENT_MASK] = this.histories.get(pid));
  }
}
