import { useVirtualizer } from '@tanstack/react-virtual';
import { ChevronDown, ChevronUp, Copy, Download } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactElement, type ReactNode } from 'react';
import { useEffect, useId, useMemo, useRef, useState } from 'react';
import { saveFile } from '../../shell/app/files';
import { IconButton } from './button';
import { type Column, type Sort, sortItems, tableText } from './table-columns';
import { toast } from './toast';
import type { MenuSubject } from '../../shell/app/feature';
import { openContextMenu } from '../../shell/commands/context-menu';
import { keepScroll, keptScroll, useTableSort } from './table-memory';
import type { Pages } from './use-pages';

export type { Column, Sort };

const ROW_HEIGHT = 22;
const HEAD_HEIGHT = 24;
const FLEXIBLE_WIDTH = 90;
const ACTIONS_WIDTH = 50;

interface TableProps<Item> {
  /** Names it for screen readers, and its CSV file. */
  label: string;
  /** All of them, or the pages of a table that the worker sorts. */
  items: readonly Item[] | Pages<Item>;
  /** Keep the array the same between renders, or the items are sorted again each time. */
  columns: Column<Item>[];
  itemKey(item: Item): string | number;
  defaultSort?: Sort;
  /** With `onSort`, the caller keeps the sort. */
  sort?: Sort;
  onSort?(sort: Sort): void;
  /** The default marks the item that was last chosen. */
  isSelected?(item: Item): boolean;
  /** On a click and on the arrow keys. `sorted` is for ranges. */
  onSelect?(item: Item, event: MouseEvent | KeyboardEvent, sorted: readonly Item[]): void;
  /** On a double click and on Enter. */
  onActivate?(item: Item): void;
  /** What a line's context menu is about. Every line can be copied. */
  subjectOf?(item: Item): MenuSubject | Promise<MenuSubject>;
  /** Shown under the headings when there are no items. */
  empty?: ReactNode;
  /** Controls for a strip above it, which then also holds its buttons. */
  bar?: ReactNode;
}

/** A sortable table of any length that fills a flex column, and can be copied or saved as CSV. */
export function Table<Item>(props: TableProps<Item>): ReactElement {
  const { label, items, columns, itemKey } = props;
  const [ownSort, setOwnSort] = useTableSort(label, props.defaultSort);
  const [cursorKey, setCursorKey] = useState<string | number>();
  const sort = props.sort ?? ownSort;
  const pages = 'page' in items ? items : undefined;
  // With pages, these are the lines at hand, and the first of them is line `offset`.
  const sorted = useMemo(
    () => ('page' in items ? items.page.items : sortItems(items, columns, sort)),
    [items, columns, sort],
  );
  const { from: offset = 0, length = sorted.length } = pages?.page ?? {};
  const found = cursorKey === undefined ? -1 : sorted.findIndex((item) => itemKey(item) === cursorKey);
  const cursor = found < 0 ? -1 : offset + found;
  const allItems = async (): Promise<readonly Item[]> => pages?.fetch(0, length) ?? sorted;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- the build does not use React's compiler
  const virtual = useVirtualizer({
    count: length,
    initialOffset: () => keptScroll(label),
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    scrollMargin: HEAD_HEIGHT,
    scrollPaddingStart: HEAD_HEIGHT,
    overscan: 8,
  });
  const onScreen = virtual.getVirtualItems();
  const lines = onScreen.flatMap(({ index }) =>
    index - offset in sorted ? { index, item: sorted[index - offset] } : [],
  );
  const [show, first, last] = [pages?.show, onScreen[0]?.index ?? 0, onScreen.at(-1)?.index ?? 0];
  useEffect(() => show?.(first, last), [show, first, last]);

  // A table that has become shorter cannot scroll as far as was kept, and nothing would tell the virtualizer.
  useEffect(() => void scroller.current?.dispatchEvent(new Event('scroll')), []);

  const select = (item: Item, event: MouseEvent | KeyboardEvent): void => {
    setCursorKey(itemKey(item));
    props.onSelect?.(item, event, sorted);
  };
  const openMenu = (item: Item, event: MouseEvent): void => {
    event.preventDefault();
    setCursorKey(itemKey(item));
    const text = tableText([item], columns, '\t');
    openContextMenu(
      event,
      Promise.resolve(props.subjectOf?.(item)).then((subject) => ({ text, ...subject })),
    );
  };
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(tableText(await allItems(), columns, '\t'));
    toast(`Copied ${length.toLocaleString('en')} ${length === 1 ? 'row' : 'rows'}`);
  };
  // The byte order mark makes Excel read UTF-8.
  const save = async (): Promise<void> =>
    saveFile(`${label.toLowerCase().replace(/\W+/g, '-')}.csv`, `\ufeff${tableText(await allItems(), columns, ',')}`);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget || event.altKey || length === 0) return;
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 2);
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity };
    if (event.key in steps) {
      const next = Math.max(
        0,
        Math.min(length - 1, (cursor < 0 && first > 0 ? first : cursor) + steps[event.key as keyof typeof steps]),
      );
      virtual.scrollToIndex(next);
      if (next - offset in sorted) select(sorted[next - offset], event);
      else void pages?.fetch(next, 1).then(([item]) => item && select(item, event));
    } else if (event.key === 'Enter' && cursor >= 0) props.onActivate?.(sorted[found]);
    else if (event.key === 'c' && (event.ctrlKey || event.metaKey)) void copy();
    else return;
    event.preventDefault();
  };

  const actions = (
    <>
      <IconButton icon={Copy} label="Copy the table" onClick={() => void copy()} />
      <IconButton icon={Download} label="Save as CSV" onClick={() => void save()} />
    </>
  );
  const actionsWidth = props.bar ? 0 : ACTIONS_WIDTH;
  const widths = columns.map(({ width }) => (width ? `${width}px` : `minmax(${FLEXIBLE_WIDTH}px, 1fr)`));
  const layout = {
    gridTemplateColumns: `${widths.join(' ')} ${actionsWidth}px`,
    minWidth: columns.reduce((sum, { width }) => sum + (width ?? FLEXIBLE_WIDTH), actionsWidth),
  };
  const table = (
    <div className="table">
      <div
        ref={scroller}
        className="table-scroller"
        role="grid"
        aria-label={label}
        aria-rowcount={length + 1}
        aria-activedescendant={lines.some(({ index }) => index === cursor) ? `${id}-${cursor}` : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => keepScroll(label, currentTarget.scrollTop)}
      >
        <div className="table-head" role="row" aria-rowindex={1} style={layout}>
          {columns.map((column) => (
            <Heading key={column.id} column={column} sort={sort} onSort={props.onSort ?? setOwnSort} />
          ))}
          {!props.bar && (
            <div role="columnheader" className="table-actions">
              {actions}
            </div>
          )}
        </div>
        <div role="rowgroup" className="table-body" style={{ height: virtual.getTotalSize() }}>
          {lines.map(({ index, item }) => (
            <div
              key={itemKey(item)}
              id={`${id}-${index}`}
              role="row"
              className={index === cursor ? 'table-row cursor' : 'table-row'}
              aria-rowindex={index + 2}
              aria-selected={props.isSelected?.(item) ?? index === cursor}
              style={{ ...layout, top: index * ROW_HEIGHT }}
              onClick={(event) => select(item, event)}
              onContextMenu={(event) => openMenu(item, event)}
              onDoubleClick={() => props.onActivate?.(item)}
            >
              {columns.map((column) => (
                <div key={column.id} role="gridcell" className={column.numeric ? 'ellipsis numeric' : 'ellipsis'}>
                  {column.render ? column.render(item) : column.value(item)}
                </div>
              ))}
            </div>
          ))}
        </div>
      </div>
      {length === 0 && props.empty && <div className="table-empty">{props.empty}</div>}
    </div>
  );
  if (!props.bar) return table;
  return (
    <>
      <div className="pane-bar">
        {props.bar}
        <div className="table-actions">{actions}</div>
      </div>
      {table}
    </>
  );
}

function Heading<Item>(props: { column: Column<Item>; sort?: Sort; onSort(sort: Sort): void }): ReactElement {
  const { column, sort } = props;
  const descending = sort?.column === column.id ? sort.descending : undefined;
  const Arrow = descending ? ChevronDown : ChevronUp;
  return (
    <div
      role="columnheader"
      className={column.numeric ? 'numeric' : undefined}
      aria-sort={descending === undefined ? undefined : descending ? 'descending' : 'ascending'}
    >
      <button
        type="button"
        className="table-sort"
        onClick={() =>
          props.onSort({ column: column.id, descending: descending === undefined ? !!column.numeric : !descending })
        }
      >
        <span className="ellipsis">{column.title}</span>
        {descending !== undefined && <Arrow aria-hidden />}
      </button>
    </div>
  );
}
