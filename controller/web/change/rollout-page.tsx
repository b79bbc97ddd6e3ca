import { CircleCheck } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { MemberState, MemberView, RevisionView, RolloutView } from '../../api.js';
import { useGet, useList } from '../data/queries.js';
import { Badge, Status, Time } from '../ui/bits.js';
import { capital, plural, span, whole, words } from '../ui/format.js';
import { useNow } from '../ui/hooks.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, numberIn, useParams } from '../ui/links.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { compare } from '../ui/table-head.js';
import { Table, type Column } from '../ui/table.js';
import { RolloutActions } from './rollout-actions.js';
import { MEMBER_STATES, ROLLOUT_TONES, sizeOf } from './rollout-words.js';
import { Steps } from './steps.js';

const COLUMNS: Column<MemberView>[] = [
  {
    header: 'Firewall',
    width: 'minmax(160px, 1fr)',
    style: 'title',
    sortBy: (it) => it.firewall,
    cell: (it) => <strong className="clip">{it.firewall}</strong>,
  },
  {
    header: 'State',
    width: '140px',
    style: 'corner',
    sortBy: ({ state }) => state,
    cell: ({ state }) => <Status tone={MEMBER_STATES[state][0]}>{MEMBER_STATES[state][1]}</Status>,
  },
  { header: 'Wave', width: '80px', sortBy: ({ wave }) => wave, cell: ({ wave }) => wave },
  { header: 'Since', width: '120px', sortBy: ({ since }) => since, cell: ({ since }) => <Time at={since} /> },
  { header: 'Detail', width: 'minmax(200px, 2fr)', style: 'wide', cell: ({ detail }) => detail && capital(detail) },
];

const keyOf = ({ firewall }: MemberView): string => firewall;
const urgencyOf = ({ state, wave }: MemberView): number => (state === 'failed' ? -1 : state === 'offline' ? 0 : wave);

export default function RolloutPage(): ReactNode {
  const id = numberIn(useParams().id) ?? 0;
  const query = useGet<RolloutView>('rollouts', `/rollouts/${id}`);
  const members = useList<MemberView>('rollouts', query.data && `/rollouts/${id}/firewalls`);
  const rows = useMemo(
    () => members.data?.toSorted((a, b) => urgencyOf(a) - urgencyOf(b) || compare(a.firewall, b.firewall)),
    [members.data],
  );
  const actions = query.data && <RolloutActions rollout={query.data} members={rows ?? []} />;
  return (
    <Page title={`Rollout ${id}`} beside={<Steps at={2} />} actions={actions}>
      <Loaded query={query}>
        {(rollout) => (
          <>
            <Progress rollout={rollout} />
            <Loaded query={{ ...members, data: rows }}>
              {(all) => (
                <Table
                  label="Firewalls of the rollout"
                  rows={all}
                  columns={COLUMNS}
                  keyOf={keyOf}
                  onOpen={({ firewall }) => goTo('fleet', { firewall })}
                  empty={<Empty icon={CircleCheck} title="No firewall needed new rules" />}
                />
              )}
            </Loaded>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Progress({ rollout }: { rollout: RolloutView }): ReactNode {
  const { revision, author, state, reason, createdAt, waves } = rollout;
  const message = useGet<RevisionView>('fixed', `/revisions/${revision}`).data?.message;
  return (
    <div className="padded stack">
      <p className="flow">
        <span role="status">
          <Badge tone={ROLLOUT_TONES[state]}>{words(state)}</Badge>
        </span>
        {message && <strong>{message}</strong>}
        <span className="faint">
          <Link href={linkTo('revision', { number: revision })}>Revision {revision}</Link>, started by {author}{' '}
          <Time at={createdAt} />
        </span>
      </p>
      {reason && <Notice tone={ROLLOUT_TONES[state]}>{capital(reason)}</Notice>}
      <ol className="waves">
        {waves.map((_, index) => (
          <Wave key={index} rollout={rollout} number={index + 1} />
        ))}
      </ol>
    </div>
  );
}

function Wave({
  rollout: { waves, wave, state, soakUntil },
  number,
}: {
  rollout: RolloutView;
  number: number;
}): ReactNode {
  const counts = waves[number - 1]!;
  const left = (Date.parse(soakUntil ?? '') - useNow(1000)) / 1000;
  const parts = Object.entries(MEMBER_STATES).flatMap(([name, [tone, label]]) => {
    const count = counts[name as MemberState];
    return count ? { tone, label, count } : [];
  });
  const isNext = state === 'running' && number === wave + 1 && left > 0;
  return (
    <li className="card stack tight" aria-current={number === wave && 'step'}>
      <div className="line spread">
        <strong>Wave {number}</strong>
        <span className="faint">{isNext ? `starts in ${span(left)}` : plural(sizeOf(counts), 'firewall')}</span>
      </div>
      <div className="bar" aria-hidden>
        {parts.map(({ tone, label, count }) => (
          <span key={label} className={tone} style={{ flexGrow: count }} />
        ))}
      </div>
      <span className="faint">
        {parts.map(({ label, count }) => `${whole(count)} ${label.toLowerCase()}`).join(', ')}
      </span>
    </li>
  );
}
