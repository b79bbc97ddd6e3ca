// All that a page shows follows from its address, so any view can be shared.
import { useMemo } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';
import { withQuery, type Query } from '../data/client.js';

export type PageName =
  'fleet' | 'policy' | 'change' | 'plan' | 'rollout' | 'trace' | 'counters' | 'tables' | 'history' | 'revision';

export type Params = Readonly<Partial<Record<string, string>>>;

export function linkTo(page: PageName, query?: Query): string {
  return withQuery(`/console/${page}`, query);
}

export function goTo(page: PageName, query?: Query): void {
  navigate(linkTo(page, query));
}

export function useParams(): Params {
  const search = useSearch();
  return useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
}

/** A `step` is one that the back button undoes. */
export function setParams(change: Query, as?: 'step'): void {
  const query = { ...Object.fromEntries(new URLSearchParams(location.search)), ...change };
  navigate(withQuery(location.pathname, query), { replace: as !== 'step' });
}

/** A positive whole number from an address, if that is what it holds. */
export function numberIn(text: string | undefined): number | undefined {
  return /^[1-9]\d{0,14}$/.test(text ?? '') ? Number(text) : undefined;
}
