import { writeFile } from 'node:fs/promises';
import type { LoadedTrace } from '../../build/load/loaded-trace';
import type { ExportQueries } from '../../base/protocol/export';
import { ChartContents } from '../../build/contents/chart-contents';
import { chromeTrace } from './chrome-trace';
import { spansCsv } from './spans-csv';

const BATCH_CHARACTERS = 1 << 18;

function* batches(pieces: Iterable<string>): Generator<string> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < BATCH_CHARACTERS) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

export function exportQueries(trace: LoadedTrace): ExportQueries {
  return {
    async exportData({ format, path, range, rows }) {
      if (!trace.complete) throw new Error('The trace is still being read; export it when it has loaded.');
      const info = trace.info();
      const contents = new ChartContents(trace.model, range ?? info.range, rows);
      if (format === 'sqlite') return (await import('./sqlite')).writeSqlite(path, trace, contents);
      await writeFile(path, batches(format === 'csv' ? spansCsv(contents, info) : chromeTrace(contents, info)));
    },
  };
}
