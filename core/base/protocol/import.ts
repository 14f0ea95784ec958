import type { Nanoseconds } from 'wakeline/plugin';

/** The process type of the rows that importers make. */
export const IMPORTED_TYPE = 'imported';

/** How to read a file that is not a trace. */
export interface ImportChoice {
  /** The default is the best match. */
  importer?: string;
  /** As they were typed. */
  parameters?: Record<string, string>;
  /** By `SeriesEntry.key`. The default is all. */
  series?: string[];
}

/** Another file, whose rows are drawn on the open trace's timeline. */
export interface Overlay {
  path: string;
  choice?: ImportChoice;
  /** `starts` aligns the first times, and `clock` takes the times as they are. The default is by the wall clock. */
  align?: 'starts' | 'clock';
  /** Moves it later, once it is aligned. */
  offsetNs?: Nanoseconds;
}

/** How an overlay came out. */
export interface OverlayStatus {
  path: string;
  /** The name of the row that holds its rows. */
  name: string;
  /** Why it is not drawn. Then the rest is missing. */
  error?: string;
  format?: string;
  alignedBy?: 'wall clock' | 'time of day' | 'starts' | 'clock';
  /** Its first and last time on the trace's clock, as decimal strings. */
  firstNs?: string;
  lastNs?: string;
  /** Whether it lies wholly before or after the trace. */
  apart?: boolean;
}

export interface ParameterEntry {
  name: string;
  description: string;
  default: string | number | boolean;
  choices?: readonly string[];
  /** True for those that all importers have. */
  common: boolean;
}

export interface ImporterEntry {
  name: string;
  description: string;
  example?: string;
  parameters: ParameterEntry[];
  /** How well the file fits, from 0 to 1. */
  fit: number;
  /** Why it does not fit, if the importer says. */
  reason?: string;
}

export interface SeriesEntry {
  key: string;
  category: string;
  subcategory: string;
  name: string;
  unit?: string;
}

/** What the importers make of a file, before it is opened. */
export interface Inspection {
  /** True if it is a trace, which needs no importer. */
  isTrace: boolean;
  /** The best fit first. */
  importers: ImporterEntry[];
  /** The chosen importer, or else the best that fits. */
  importer?: string;
  series: SeriesEntry[];
  /** Why the file cannot be read this way. */
  error?: string;
}

export interface ImportService {
  /** A later call ends this one, which then gives `undefined`. */
  inspect(path: string, choice?: ImportChoice): Promise<Inspection | undefined>;
  cancel(): Promise<void>;
}
