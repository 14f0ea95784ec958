import type { ChartContents } from '../../../build/contents/chart-contents';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { factsTable, linksTable, rowsTable, samplesTable } from './chart-tables';
import { eventsTable, fieldsTable } from './event-tables';
import { spansTable } from './spans-table';
import type { Table } from './table';

/** The tables of the SQLite export. The others can be worked out from these. */
export function baseTables(trace: LoadedTrace, contents: ChartContents): Table[] {
  return [
    factsTable(trace.info(), contents),
    rowsTable(contents),
    eventsTable(trace, contents.range),
    fieldsTable(trace, contents.range),
    spansTable(contents),
    linksTable(contents),
    samplesTable(contents),
  ];
}
