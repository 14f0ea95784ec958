import { commonLayout, type TracingData } from '../event-format/tracing-data';

/** Where things are in a page of the ring buffer, and in the part that all events have in common. */
export interface PageFormat {
  readonly littleEndian: boolean;
  readonly longSize: number;
  readonly stampOffset: number;
  /** Of the low 32 bits of the word that holds the length of the data and the flags for lost events. */
  readonly commitOffset: number;
  readonly dataOffset: number;
  readonly idOffset: number;
  readonly pidOffset: number;
  /** No event is shorter. */
  readonly commonSize: number;
}

const [SMALLEST_PAGE, LARGEST_PAGE] = [256, 16 * 2 ** 20];

export const isPageSize = (size: number): boolean => size >= SMALLEST_PAGE && size <= LARGEST_PAGE && size % 4 === 0;

/** The size of a sub-buffer, which since Linux 6.8 need not be the machine's page size. */
export function describedPageSize({ pageFields }: TracingData): number | undefined {
  const data = pageFields.find((field) => field.name === 'data');
  const size = data ? data.offset + data.size : 0;
  return isPageSize(size) && (size & (size - 1)) === 0 ? size : undefined;
}

/** What the file does not describe, or describes impossibly, is as every kernel so far has had it. */
export function pageFormat(data: TracingData): PageFormat {
  const { pageFields, littleEndian, longSize } = data;
  const offsetOf = (name: string, usual: number): number =>
    pageFields.find((field) => field.name === name && field.offset <= SMALLEST_PAGE / 2)?.offset ?? usual;
  const { idOffset, pidOffset } = commonLayout(data);
  return {
    littleEndian,
    longSize,
    stampOffset: offsetOf('timestamp', 0),
    commitOffset: offsetOf('commit', 8) + (littleEndian ? 0 : longSize - 4),
    dataOffset: offsetOf('data', 8 + longSize),
    idOffset,
    pidOffset,
    commonSize: Math.max(idOffset + 2, pidOffset + 4),
  };
}
