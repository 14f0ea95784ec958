import { lastAtMost } from '../../base/binary/last-at-most';

/** The names that each thread has had, so that any event can be shown under the name of its time. */
export class TaskNames {
  private readonly histories = new Map<number, { times: number[]; names: (string | undefined)[] }>();

  /** Call it in the order of time. */
  set(tid: number, time: number, name: string | undefined): void {
    const history = this.histories.get(tid);
    if (!history) {
      this.histories.set(tid, { times: [time], names: [name] });
    } else if (history.names.at(-1) !== name) {
      history.times.push(time);
      history.names.push(name);
    }
  }

  at(tid: number, time: number): string | undefined {
    const history = this.histories.get(tid);
    return history?.names[lastAtMost(history.times, time)];
  }
}
