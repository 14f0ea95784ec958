import type { RowId, TimeRange } from './trace';

export const DATA_FORMATS = ['csv', 'json', 'sqlite'] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

export interface DataExport {
  format: DataFormat;
  /** The file to write. */
  path: string;
  /** Spans are cut to it. The default is the whole trace. */
  range?: TimeRange;
  /** The default is all. */
  rows?: RowId[];
}

export interface ExportQueries {
  exportData(request: DataExport): Promise<void>;
}

export interface ExportService {
  /** Gives what to call the saved file, or nothing if the user cancelled. */
  saveData(wish: Omit<DataExport, 'path'>): Promise<string | undefined>;
}
