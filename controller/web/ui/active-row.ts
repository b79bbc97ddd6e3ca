import { useLayoutEffect, useMemo, useRef, useState } from 'react';

interface ActiveRow {
  readonly index: number;
  /** The focus has come into this row. */
  readonly enter: (index: number) => void;
  readonly leave: () => void;
  readonly focus: (index: number) => void;
}

/** The row that the keyboard is on. It is followed when live updates move it, and its neighbour stands in if it goes. */
export function useActiveRow<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => string,
  body: HTMLElement | null,
): ActiveRow {
  const [chosen, choose] = useState<{ key?: string; index: number }>({ index: 0 });
  const index = useMemo(() => {
    const found = chosen.key === undefined ? -1 : rows.findIndex((row) => keyOf(row) === chosen.key);
    return found >= 0 ? found : Math.min(chosen.index, rows.length - 1);
  }, [rows, keyOf, chosen]);
  const [wantsFocus, hasFocus] = [useRef(false), useRef(false)];
  useLayoutEffect(() => {
    // React reports no blur of an element that it removes.
    const isLost = hasFocus.current && document.activeElement === document.body;
    const row = (wantsFocus.current || isLost) && body?.querySelector<HTMLElement>(`[data-index="${index}"]`);
    if (!row) return;
    wantsFocus.current = false;
    row.focus({ preventScroll: true });
  });
  const moveTo = (to: number): void => choose({ key: keyOf(rows[to]!), index: to });
  return {
    index,
    enter: (to) => {
      hasFocus.current = true;
      moveTo(to);
    },
    leave: () => void (hasFocus.current = false),
    focus: (to) => {
      wantsFocus.current = true;
      moveTo(to);
    },
  };
}
