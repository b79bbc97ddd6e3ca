import { useEffect, useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { RevisionSummary, RolloutView } from '../../api.js';
import { sizeOf, standingOf } from '../change/rollout-words.js';
import { usePaged, useRollouts } from '../data/queries.js';
import { Badge, Status, Time } from '../ui/bits.js';
import { baseName, matcher, plural } from '../ui/format.js';
import { goTo, linkTo, useParams } from '../ui/links.js';
import { Loaded } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Nothing } from './nothing.js';

type Revision = RevisionSummary & { readonly rollout?: RolloutView };

const COLUMNS: Column<Revision>[] = [
  { header: 'Revision', width: '84px', style: 'minor', cell: ({ revision }) => <strong>{revision}</strong> },
  {
    header: 'Message',
    width: 'minmax(220px, 3fr)',
    style: 'title',
    cell: ({ revision, message, restores }) => (
      <span>
        <span className="phone">{revision}. </span>
        {message || <span className="faint">No message</span>} {restores !== null && <Badge>Restores {restores}</Badge>}
      </span>
    ),
  },
  {
    header: 'Rollout',
    width: '180px',
    style: 'corner',
    cell: ({ rollout }) =>
      rollout && (
        <Link className="quiet" href={linkTo('rollout', { id: rollout.id })}>
          <Status tone={standingOf(rollout)[0]}>{standingOf(rollout)[1]}</Status>
        </Link>
      ),
  },
  { header: 'Changed', width: '130px', cell: ({ rollout }) => rollout && plural(sizeOf(...rollout.waves), 'firewall') },
  {
    header: 'File',
    width: 'minmax(120px, 1fr)',
    style: 'minor',
    cell: ({ path }) => <code className="clip">{baseName(path)}</code>,
  },
  { header: 'By', width: 'minmax(100px, 1fr)', cell: ({ author }) => author },
  { header: 'When', width: '110px', cell: ({ createdAt }) => <Time at={createdAt} /> },
];

const keyOf = ({ revision }: Revision): string => String(revision);

export function Revisions(): ReactNode {
  const [query, rollouts, { q }] = [usePaged<RevisionSummary>('rollouts', '/revisions'), useRollouts(), useParams()];
  const rows = useMemo(() => {
    const [matches, byRevision] = [matcher(q), new Map(rollouts.data?.map((it) => [it.revision, it]))];
    const found = query.data?.filter(({ revision, message, author, path }) =>
      matches(String(revision), message, author, path),
    );
    return found?.map((it): Revision => ({ ...it, rollout: byRevision.get(it.revision) }));
  }, [query.data, rollouts.data, q]);
  useEffect(() => void ((rollouts.data?.length ?? 0) < (query.data?.length ?? 0) && rollouts.loadMore?.()));
  return (
    <Loaded query={{ ...query, data: rows }}>
      {(all) => (
        <Table
          label="Revisions"
          rows={all}
          columns={COLUMNS}
          keyOf={keyOf}
          onOpen={({ revision }) => goTo('revision', { number: revision })}
          onEnd={query.loadMore}
          empty={<Nothing query={query} />}
        />
      )}
    </Loaded>
  );
}
