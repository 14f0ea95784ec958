import type { TaskTimes } from '../../base/protocol/statistics';
import type { RowId } from '../../base/protocol/trace';
import type { Lines } from '../tables/paging';

const COLUMNS = ['onCpuNs', 'runningNs', 'interruptedNs', 'waitingNs', 'blockedNs', 'asleepNs', 'runs'] as const;
type Column = (typeof COLUMNS)[number];

/** The times of tasks in columns. Objects for 50,000 of them would take longer to make than their sums. */
export class TaskTable implements Lines<TaskTimes> {
  length = 0;
  readonly rows: Int32Array;
  readonly columns: Record<Column, Float64Array>;

  constructor(most: number) {
    this.rows = new Int32Array(most);
    this.columns = Object.fromEntries(COLUMNS.map((name) => [name, new Float64Array(most)])) as TaskTable['columns'];
  }

  /** Gives the new line, whose times are 0. */
  add(row: RowId): number {
    this.rows[this.length] = row;
    return this.length++;
  }

  at(line: number): TaskTimes {
    const times = Object.fromEntries(COLUMNS.map((name) => [name, this.columns[name][line]]));
    return { row: this.rows[line], ...(times as Record<Column, number>) };
  }

  rowAt(line: number): RowId {
    return this.rows[line];
  }

  cellsOf(column: string): ((line: number) => number) | undefined {
    const values = Object.hasOwn(this.columns, column) ? this.columns[column as Column] : undefined;
    return values && ((line) => values[line]);
  }

  /** With one line for all the rows that have the same heading. */
  summedUnder(headings: ReadonlyMap<RowId, RowId>): TaskTable {
    const sums = new TaskTable(this.length);
    const lines = new Map<RowId, number>();
    const targets = this.rows.slice(0, this.length).map((own) => {
      const row = headings.get(own) ?? own;
      if (!lines.has(row)) lines.set(row, sums.add(row));
      return lines.get(row)!;
    });
    for (const name of COLUMNS) {
      const [from, to] = [this.columns[name], sums.columns[name]];
      for (let line = 0; line < targets.length; line++) to[targets[line]] += from[line];
    }
    return sums;
  }

  /** Those with the most time on a CPU, the busiest first. */
  busiest(count: number): TaskTimes[] {
    const { onCpuNs } = this.columns;
    const found: number[] = [];
    for (let line = 0; line < this.length; line++) {
      if (onCpuNs[line] <= (found.length < count ? 0 : onCpuNs[found[count - 1]])) continue;
      found.push(line);
      found.sort((a, b) => onCpuNs[b] - onCpuNs[a]).splice(count);
    }
    return found.map((line) => this.at(line));
  }
}
