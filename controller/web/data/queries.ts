// A query's key starts with the topic whose events refresh it, or with `fixed` for what never changes.
import { MutationCache, notifyManager, QueryClient, useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { ActivityView, FirewallView, Page, RolloutView, Topic } from '../../api.js';
import { ApiFailure, get, list, type Query } from './client.js';
import { session } from './session.js';

const PAGE_SIZE = 100;
const ASK_AGAIN_MS = 10_000;

// By default a change is shown after a timer, and until then a button that should be busy takes another click.
notifyManager.setScheduler(queueMicrotask);

export const queryClient: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: ({ queryKey }) => (queryKey[0] === 'fixed' ? Infinity : 2000),
      // The controller may well be on a network with no way to the internet.
      networkMode: 'always',
      refetchOnWindowFocus: false,
      retry: (count, error) => count < 2 && error instanceof ApiFailure && [0, 429, 502, 503].includes(error.status),
    },
    mutations: { networkMode: 'always' },
  },
  mutationCache: new MutationCache({
    onSuccess: () =>
      void queryClient.invalidateQueries({
        predicate: ({ queryKey }) => ['firewalls', 'rollouts', 'blocks'].includes(String(queryKey[0])),
      }),
  }),
});
session.subscribe(() => queryClient.clear());

type Kind = Topic | 'fixed' | 'asked';

/** With no path, it waits. An answer that `isPartial` is asked for again now and then. */
export function useGet<T>(
  kind: Kind,
  path: string | undefined,
  query?: Query,
  isPartial?: (answer: T) => boolean,
): UseQueryResult<T> {
  return useQuery({
    queryKey: [kind, path, query],
    queryFn: ({ signal }) => get<T>(path!, query, signal),
    enabled: path !== undefined,
    refetchInterval: ({ state: { data } }) => (data !== undefined && isPartial?.(data) ? ASK_AGAIN_MS : false),
    // Comparing a large answer with an earlier one is wasted where there never is one.
    structuralSharing: kind !== 'fixed',
  });
}

export function useList<T>(kind: Kind, path: string | undefined, query?: Query): UseQueryResult<T[]> {
  return useQuery({
    queryKey: [kind, 'list', path, query],
    queryFn: ({ signal }) => list<T>(path!, query, signal),
    enabled: path !== undefined,
  });
}

export interface Paged<T> {
  readonly data?: T[];
  readonly error: Error | null;
  readonly refetch: () => unknown;
  /** Absent once all of it is here. */
  readonly loadMore?: () => void;
}

/** A list that can grow for ever, a page at a time. */
export function usePaged<T>(kind: Kind, path: string): Paged<T> {
  const { data, error, refetch, hasNextPage, isFetching, fetchNextPage } = useInfiniteQuery({
    queryKey: [kind, 'pages', path],
    queryFn: ({ pageParam: after, signal }) => get<Page<T>>(path, { limit: PAGE_SIZE, after }, signal),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
  });
  const items = useMemo(() => data?.pages.flatMap((page) => page.items), [data]);
  const loadMore = hasNextPage ? () => void (isFetching || error || fetchNextPage()) : undefined;
  return { data: items, error, refetch, loadMore };
}

export function useFirewalls(): UseQueryResult<FirewallView[]> {
  return useList('firewalls', '/firewalls');
}

/** Newest first. */
export function useRollouts(): Paged<RolloutView> {
  return usePaged('rollouts', '/rollouts');
}

/** With `minutes`, the period moves with the clock. */
export function useActivity(query: Query | undefined, minutes?: number): UseQueryResult<ActivityView> {
  const period = (): Query => (minutes ? { from: new Date(Date.now() - minutes * 60_000).toISOString() } : {});
  return useQuery({
    queryKey: ['counters', 'activity', query, minutes],
    queryFn: ({ signal }) => get<ActivityView>('/activity', { ...query, ...period() }, signal),
    enabled: query !== undefined,
    refetchInterval: 60_000,
  });
}
