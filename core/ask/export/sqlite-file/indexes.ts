import { sortedOrder } from '../../../base/sorting/sorted-order';
import { NumberList } from '../../../build/model/number-list';
import type { Batch, Cells } from '../../sql/tables/table';
import { BTree } from './b-tree';
import type { PageFile } from './page-file';
import { SqliteRecord } from './record';
import type { TimeEncoder } from './row-encoder';

/** Sees each batch of a table whose rowids count from 1. */
export interface IndexWriter {
  add(batch: Batch): void;
  /** Gives the root page. */
  finish(): number;
}

/** On the first column, a text, of a small table. */
export function nameIndex(file: PageFile): IndexWriter {
  const entries: { name: Buffer; rowid: number }[] = [];
  return {
    add({ cells }) {
      const { integers, pool } = cells[0] as Cells;
      for (const place of integers) entries.push({ name: Buffer.from(`${pool[place]}`), rowid: entries.length + 1 });
    },
    finish() {
      const [tree, record] = [new BTree(file, 'index'), new SqliteRecord()];
      entries.sort((a, b) => a.name.compare(b.name));
      for (const { name, rowid } of entries) tree.add(record.clear().text(name).integer(rowid));
      return tree.finish();
    },
  };
}

/** On `row_id` and a time. The table comes in the order of `row_id`, so only one row's times are sorted at once. */
export function rowTimeIndex(file: PageFile, timeColumn: number, encodeTime: TimeEncoder): IndexWriter {
  const [tree, record, times] = [new BTree(file, 'index'), new SqliteRecord(), new NumberList()];
  let row = 0;
  let firstRowid = 1;
  function endRow(): void {
    const order = sortedOrder(times.values, times.length);
    for (let at = 0; at < order.length; at++) {
      encodeTime(record.clear().integer(row), times.values[order[at]]);
      tree.add(record.integer(firstRowid + order[at]));
    }
    firstRowid += times.length;
    times.length = 0;
  }
  return {
    add({ length, cells }) {
      const [{ integers }, { numbers }] = [cells[0] as Cells, cells[timeColumn] as Cells];
      for (let at = 0; at < length; at++) {
        if (integers[at] !== row) endRow();
        row = integers[at];
        times.push(numbers[at]);
      }
    },
    finish() {
      endRow();
      return tree.finish();
    },
  };
}
