import { lastAtMost } from '../../base/binary/last-at-most';

/** The names that events have given each thread, as Perfetto's events do not carry their own task's. */
export class ThreadNames {
  private readonly histories = new Map<number, { times: number[]; names: string[] }>();
  private latest = -Infinity;

  /** Call it for every event. A name counts only after all events so far, so that a seek gives what `next` gave. */
  pass(time: number): void {
    if (time > this.latest) this.latest = time;
  }

  set(pid: unknown, name: unknown): void {
    if (typeof pid !== 'number' || pid <= 0 || typeof name !== 'string') return;
    const history = this.histories.get(pid);
    if (history === undefined) {
      this.histories.set(pid, { times: [this.latest], names: [name] });
    } else if (history.names[history.names.length - 1] !== name) {
      history.times.push(this.latest);
      history.names.push(name);
    }
  }

  before(pid: number, time: number): string | undefined {
    const history = this.histories.get(pid);
    if (history === undefined) return undefined;
    const { times, names } = history;
    return times[times.length - 1] < time ? names[names.length - 1] : names[lastAtMost(times, time - 1)];
  }
}
