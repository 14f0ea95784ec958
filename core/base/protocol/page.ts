export interface Sort {
  column: string;
  descending: boolean;
}

/** The worker keeps a long table, and the window asks for the lines that it shows. */
export interface PageRequest {
  /** By a key of the items, or by their row's `name` or `pid`. */
  sort?: Sort;
  from: number;
  count: number;
}

export interface Page<Item> {
  /** Of the whole table. */
  length: number;
  from: number;
  items: Item[];
}
