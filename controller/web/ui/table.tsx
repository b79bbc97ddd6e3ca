import type { RowData } from '@tanstack/react-table';
import { defaultRangeExtractor, useVirtualizer, type Range } from '@tanstack/react-virtual';
import { memo, useCallback, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { CSSProperties, KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { useActiveRow } from './active-row.js';
import { useIsPhone } from './hooks.js';
import { useSorted, type Column } from './table-head.js';

export type { Column };

const HEAD_HEIGHT = 34;
const OVERSCAN = 6;
const MOVES: Partial<Record<string, number>> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 15,
  PageUp: -15,
  End: Infinity,
  Home: -Infinity,
};

interface Props<Row> {
  readonly label: string;
  readonly rows: Row[];
  readonly columns: readonly Column<Row>[];
  readonly keyOf: (row: Row) => string;
  readonly empty: ReactNode;
  readonly onOpen?: (row: Row) => void;
  /** The key of the row that is open. It is brought into view. */
  readonly selected?: string;
  readonly classOf?: (row: Row) => string;
  /** What a row that is a heading shows in place of its cells. */
  readonly headingOf?: (row: Row) => ReactNode;
  readonly onEnd?: () => void;
  /** It scrolls with the page, not by itself. */
  readonly inFlow?: boolean;
}

/** Draws only the rows in view, so its length costs nothing. */
export function Table<Row extends RowData>(props: Props<Row>): ReactNode {
  return props.rows.length === 0 ? props.empty : <Rows {...props} />;
}

function Rows<Row extends RowData>(props: Props<Row>): ReactNode {
  const { label, columns, keyOf, onOpen, selected, classOf, headingOf, onEnd } = props;
  const [rows, head] = useSorted(props.rows, columns);
  const isPhone = useIsPhone();
  const inFlow = isPhone || props.inFlow;
  const [body, setBody] = useState<HTMLElement | null>(null);
  const scroller = body?.closest(inFlow ? '.page' : '.table') ?? null;
  const [scrollMargin, setMargin] = useState(0);
  const top = (element: Element): number => element.getBoundingClientRect().top;
  // What stands above the table can change with any drawing.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  useLayoutEffect(() => {
    if (body && scroller) setMargin(Math.round(top(body) - top(scroller) + scroller.scrollTop));
  });
  const { index: active, enter, leave, focus } = useActiveRow(rows, keyOf, body);
  const virtual = useVirtualizer({
    count: rows.length,
    // The active row is drawn even out of view, or the focus would go with it, and the next key to nobody.
    rangeExtractor: useCallback(
      (range: Range) => [...new Set([active, ...defaultRangeExtractor(range)])].sort((one, other) => one - other),
      [active],
    ),
    getScrollElement: () => scroller,
    getItemKey: useCallback((index: number) => keyOf(rows[index]!), [keyOf, rows]),
    estimateSize: () => (isPhone ? 110 : 40),
    overscan: OVERSCAN,
    scrollMargin,
    scrollPaddingStart: HEAD_HEIGHT,
    useFlushSync: false,
  });
  const items = virtual.getVirtualItems();
  const { startIndex = 0, endIndex = -1 } = virtual.range ?? {};
  const isInView = (index: number): boolean => index >= startIndex && index <= endIndex;

  const shown = useRef<string>(undefined);
  useEffect(() => {
    if (!scroller || shown.current === selected) return;
    shown.current = selected;
    const index = rows.findIndex((row) => keyOf(row) === selected);
    // A row that was just clicked stays under the pointer.
    const isAtHand = index === active && isInView(index);
    if (index >= 0 && !isAtHand) virtual.scrollToIndex(index, { align: 'center' });
  });
  const isAtEnd = endIndex >= 0 && endIndex + OVERSCAN >= rows.length - 1;
  useEffect(() => void (isAtEnd && onEnd?.()));

  const onKeyDown = (event: KeyboardEvent, index: number): void => {
    if (event.target !== event.currentTarget) return;
    const move = MOVES[event.key];
    if (move === undefined && event.key !== 'Enter') return;
    event.preventDefault();
    if (move === undefined) return onOpen?.(rows[index]!);
    const next = Math.max(0, Math.min(rows.length - 1, index + move));
    focus(next);
    virtual.scrollToIndex(next);
  };
  const onClick = ({ target }: MouseEvent, index: number): void => {
    const isControl = (target as Element).closest('a, button, dialog');
    if (!isControl && !getSelection()?.toString()) onOpen?.(rows[index]!);
  };
  const tabStop = isInView(active) ? active : startIndex;
  const tracks = { '--columns': columns.map(({ width }) => width).join(' ') } as CSSProperties;

  return (
    <div className={inFlow ? 'table in-flow' : 'table'}>
      <div role="grid" aria-label={label} aria-rowcount={rows.length + 1} style={tracks}>
        <div role="row" className="head" aria-rowindex={1}>
          {head}
        </div>
        <div role="rowgroup" ref={setBody} style={{ height: virtual.getTotalSize() }}>
          {items.map(({ index, key, start }) => {
            const row = rows[index]!;
            const heading = headingOf?.(row);
            return (
              <div
                key={key}
                role="row"
                ref={virtual.measureElement}
                className={heading ? 'heading' : `row ${onOpen ? 'opens' : ''} ${classOf?.(row) ?? ''}`}
                style={{ top: start - scrollMargin }}
                data-index={index}
                aria-rowindex={index + 2}
                aria-selected={key === selected || undefined}
                tabIndex={index === tabStop ? 0 : -1}
                onFocus={() => enter(index)}
                onBlur={leave}
                onKeyDown={(event) => onKeyDown(event, index)}
                onClick={(event) => onClick(event, index)}
              >
                {heading ? <div role="gridcell">{heading}</div> : <Cells row={row} columns={columns} />}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}

function AllCells<Row>({ row, columns }: { row: Row; columns: readonly Column<Row>[] }): ReactNode {
  return columns.map(({ header, cell, style }) => (
    <div key={header} role="gridcell" className={style} data-label={header}>
      {cell(row)}
    </div>
  ));
}
const Cells = memo(AllCells) as typeof AllCells;
