import { History, SearchX } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Paged } from '../data/queries.js';
import { linkTo } from '../ui/links.js';
import { Empty, Waiting } from '../ui/states.js';

/** A search that has found nothing yet reads on, to the end of the history. */
export function Nothing({ query: { data, loadMore } }: { query: Paged<unknown> }): ReactNode {
  useEffect(() => loadMore?.());
  if (loadMore) return <Waiting>Searching…</Waiting>;
  if (data?.length) return <Empty icon={SearchX} title="Nothing fits" />;
  return (
    <Empty icon={History} title="No revisions yet">
      <p>
        Each policy that is rolled out is kept here for ever. <Link href={linkTo('change')}>Write the first</Link>
      </p>
    </Empty>
  );
}
