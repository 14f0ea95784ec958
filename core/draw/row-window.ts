import { bisector } from 'd3';
import type { RowId } from '../base/protocol/trace';
import type { Entry, RowEntry, RowLayout } from './row-layout';

/** Pinned rows past this part of the height scroll with the others, or they would leave no room. */
const MOST_STICKY = 0.6;

const byBottom = bisector((entry: Entry) => entry.top + entry.height);

/** The part of a layout that is on the screen: pinned rows that stay, and the others scrolled beneath them. */
export class RowWindow {
  readonly sticky: Entry[];
  readonly stickyHeight: number;
  readonly scrolled: Entry[];
  readonly scrollTop: number;

  constructor(
    readonly layout: RowLayout,
    /** Where the rows begin on the surface. */
    readonly top: number,
    readonly height: number,
    scrollTop = 0,
  ) {
    const { entries, pinnedCount } = layout;
    this.sticky = entries.slice(0, Math.min(pinnedCount, byBottom.right(entries, height * MOST_STICKY)));
    this.stickyHeight = this.sticky.reduce((sum, entry) => sum + entry.height, 0);
    this.scrollTop = Math.round(Math.max(0, Math.min(scrollTop, layout.height - height)));
    this.scrolled = this.scrolledWithin(0);
  }

  private scrolledWithin(margin: number): Entry[] {
    const { entries } = this.layout;
    const first = byBottom.right(entries, this.scrollTop + this.stickyHeight - margin, this.sticky.length);
    return entries.slice(first, byBottom.left(entries, this.scrollTop + this.height + margin) + 1);
  }

  /** The rows on the screen, and those within a margin of it. */
  rowIds(margin = 0): RowId[] {
    const ids: RowId[] = [];
    for (const { row } of this.sticky) if (row) ids.push(row.id);
    for (const { row } of margin > 0 ? this.scrolledWithin(margin) : this.scrolled) if (row) ids.push(row.id);
    return ids;
  }

  isSticky(entry: Entry): boolean {
    return entry.top < this.stickyHeight;
  }

  /** Where an entry's top is on the surface, also when it is off the screen. */
  y(entry: Entry): number {
    return this.top + entry.top - (this.isSticky(entry) ? 0 : this.scrollTop);
  }

  entryOf(row: RowId): RowEntry | undefined {
    const place = this.layout.places[row] ?? -1;
    const entry = place < 0 ? undefined : this.layout.entries[place];
    return entry?.row ? entry : undefined;
  }

  entryAt(y: number): Entry | undefined {
    if (y < this.top || y >= this.top + this.height) return undefined;
    const depth = y - this.top < this.stickyHeight ? y - this.top : y - this.top + this.scrollTop;
    return this.layout.entries[byBottom.right(this.layout.entries, depth)];
  }

  /** The least scroll that shows these entries, with some of their neighbours where there is room. */
  scrollToShow(first: Entry, last = first): number {
    if (this.isSticky(last)) return this.scrollTop;
    const bottom = last.top + last.height;
    const margin = Math.max(0, Math.min(40, (this.height - this.stickyHeight - (bottom - first.top)) / 2));
    if (first.top - this.stickyHeight >= this.scrollTop && bottom <= this.scrollTop + this.height)
      return this.scrollTop;
    return Math.min(first.top - this.stickyHeight - margin, Math.max(this.scrollTop, bottom + margin - this.height));
  }
}
