import type { ChartContents } from '../../../build/contents/chart-contents';
import type { LoadedTrace } from '../../../build/load/loaded-trace';
import { baseTables } from './base-tables';
import { type EventTypeTable, eventTypeTables } from './event-type-tables';
import { findingsTable } from './findings-table';
import type { Table } from './table';
import { processesTable, threadsTable } from './task-tables';

/** The tables of queries and of the Parquet export. */
export function allTables(trace: LoadedTrace, contents: ChartContents): (Table | EventTypeTable)[] {
  const { model } = trace;
  const fixed = [...baseTables(trace, contents), threadsTable(model), processesTable(model), findingsTable(trace)];
  return [...fixed, ...eventTypeTables(trace, contents.range, fixed)];
}
