import { History, SearchX } from 'lucide-react';
import { useEffect, useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { AuditEntry, RevisionSummary, RolloutView } from '../../api.js';
import { sizeOf, standingOf } from '../change/rollout-words.js';
import { usePaged, useRollouts, type Paged } from '../data/queries.js';
import { Badge, Status, Time } from '../ui/bits.js';
import { SearchBox, Tabs, type Choice } from '../ui/controls.js';
import { baseName, matcher, plural, someOf } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, useParams } from '../ui/links.js';
import { Empty, Loaded, Spinner } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';

const VIEWS: Choice[] = [
  ['revisions', 'Revisions'],
  ['audit', 'Audit log'],
];

type Revision = RevisionSummary & { readonly rollout?: RolloutView };

const REVISION_COLUMNS: Column<Revision>[] = [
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

function detailText({ detail }: AuditEntry): string {
  const text = (value: unknown): string =>
    Array.isArray(value) ? someOf(value.map(text), 5) : typeof value === 'string' ? value : JSON.stringify(value);
  const given = Object.entries(detail).filter(([, value]) => (value ?? '') !== '');
  return given.map(([key, value]) => `${key}: ${text(value)}`).join(' · ');
}

const AUDIT_COLUMNS: Column<AuditEntry>[] = [
  { header: 'Action', width: '196px', style: 'title', cell: ({ action }) => <code>{action}</code> },
  {
    header: 'Subject',
    width: 'minmax(130px, 1fr)',
    cell: ({ action, subject }) =>
      action.startsWith('rollout.') ? (
        <Link href={linkTo('rollout', { id: subject })}>Rollout {subject}</Link>
      ) : (
        subject
      ),
  },
  { header: 'Details', width: 'minmax(220px, 3fr)', style: 'wide faint', cell: detailText },
  { header: 'By', width: 'minmax(110px, 0.8fr)', cell: ({ actor }) => actor },
  {
    header: 'From',
    width: 'minmax(110px, 0.8fr)',
    style: 'minor',
    cell: ({ address }) => address && <code>{address}</code>,
  },
  { header: 'When', width: '110px', style: 'corner', cell: ({ at }) => <Time at={at} /> },
];

const revisionKey = ({ revision }: Revision): string => String(revision);
const entryKey = ({ id }: AuditEntry): string => String(id);

export default function HistoryPage(): ReactNode {
  const { tab = 'revisions' } = useParams();
  const tabs = <Tabs label="View" value={tab} choices={VIEWS} onChange={(to) => goTo('history', { tab: to })} />;
  return (
    <Page title="History" beside={tabs} actions={<SearchBox label="Search" />}>
      {tab === 'audit' ? <Audit /> : <Revisions />}
    </Page>
  );
}

/** A search that has found nothing yet reads on, to the end of the history. */
function Nothing({ query: { data, loadMore } }: { query: Paged<unknown> }): ReactNode {
  useEffect(() => loadMore?.());
  if (loadMore)
    return (
      <div className="loading">
        <Spinner>Searching…</Spinner>
      </div>
    );
  if (data?.length) return <Empty icon={SearchX} title="Nothing fits" />;
  return (
    <Empty icon={History} title="No revisions yet">
      <p>
        Each policy that is rolled out is kept here for ever. <Link href={linkTo('change')}>Write the first</Link>
      </p>
    </Empty>
  );
}

function Revisions(): ReactNode {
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
          columns={REVISION_COLUMNS}
          keyOf={revisionKey}
          onOpen={({ revision }) => goTo('revision', { number: revision })}
          onEnd={query.loadMore}
          empty={<Nothing query={query} />}
        />
      )}
    </Loaded>
  );
}

function Audit(): ReactNode {
  const [query, { q }] = [usePaged<AuditEntry>('audit', '/audit'), useParams()];
  const rows = useMemo(() => {
    const matches = matcher(q);
    return query.data?.filter((it) => matches(it.action, it.subject, it.actor, it.address, JSON.stringify(it.detail)));
  }, [query.data, q]);
  return (
    <Loaded query={{ ...query, data: rows }}>
      {(all) => (
        <Table
          label="Audit log"
          rows={all}
          columns={AUDIT_COLUMNS}
          keyOf={entryKey}
          onEnd={query.loadMore}
          empty={<Nothing query={query} />}
        />
      )}
    </Loaded>
  );
}
