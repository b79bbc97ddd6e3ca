import { createSortedRowModel, rowSortingFeature, tableFeatures, useTable } from '@tanstack/react-table';
import type { ColumnDef, RowData } from '@tanstack/react-table';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';

export interface Column<Row> {
  readonly header: string;
  /** A CSS grid track. */
  readonly width: string;
  readonly cell: (row: Row) => ReactNode;
  readonly sortBy?: (row: Row) => string | number;
  /** `end` aligns numbers. On a phone a row is a card: `title` heads it, and `wide` and `minor` fill or leave it. */
  readonly style?: string;
}

const FEATURES = tableFeatures({ rowSortingFeature, sortedRowModel: createSortedRowModel() });
const NATURALLY = new Intl.Collator('en', { numeric: true });

export function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number' ? a - b : NATURALLY.compare(String(a), String(b));
}

/** The rows in the order that was asked for, and the header that asks. */
export function useSorted<Row extends RowData>(data: Row[], columns: readonly Column<Row>[]): [Row[], ReactNode] {
  const definitions = useMemo(
    () =>
      columns.map(({ header, sortBy }): ColumnDef<typeof FEATURES, Row> => ({
        id: header,
        accessorFn: sortBy ?? (() => ''),
        enableSorting: sortBy !== undefined,
        sortFn: (a, b, id) => compare(a.getValue(id), b.getValue(id)),
      })),
    [columns],
  );
  const table = useTable({ features: FEATURES, columns: definitions, data });
  const model = table.state.sorting.length > 0 ? table.getRowModel() : undefined;
  const rows = useMemo(() => model?.rows.map(({ original }) => original) ?? data, [model, data]);

  const head = columns.map(({ header, sortBy, style }) => {
    const column = table.getColumn(header)!;
    const order = column.getIsSorted();
    return (
      <div key={header} role="columnheader" className={style} aria-sort={order ? `${order}ending` : undefined}>
        {sortBy ? (
          <button type="button" onClick={column.getToggleSortingHandler()}>
            {header}
            {order && (order === 'asc' ? <ArrowUp /> : <ArrowDown />)}
          </button>
        ) : (
          header
        )}
      </div>
    );
  });
  return [rows, head];
}
