import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { AuditEntry } from '../../api.js';
import { usePaged } from '../data/queries.js';
import { Time } from '../ui/bits.js';
import { matcher, someOf } from '../ui/format.js';
import { linkTo, useParams } from '../ui/links.js';
import { Loaded } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { Nothing } from './nothing.js';

function detailText({ detail }: AuditEntry): string {
  const text = (value: unknown): string =>
    Array.isArray(value) ? someOf(value.map(text), 5) : typeof value === 'string' ? value : JSON.stringify(value);
  const given = Object.entries(detail).filter(([, value]) => (value ?? '') !== '');
  return given.map(([key, value]) => `${key}: ${text(value)}`).join(' · ');
}

const COLUMNS: Column<AuditEntry>[] = [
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

const keyOf = ({ id }: AuditEntry): string => String(id);

export function Audit(): ReactNode {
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
          columns={COLUMNS}
          keyOf={keyOf}
          onEnd={query.loadMore}
          empty={<Nothing query={query} />}
        />
      )}
    </Loaded>
  );
}
