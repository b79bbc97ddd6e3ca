import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { MemberState, MemberView, RevisionView, RolloutView } from '../../api.js';
import { useGet, useList } from '../data/queries.js';
import { Badge, Time } from '../ui/bits.js';
import { capital, plural, span, whole } from '../ui/format.js';
import { useNow } from '../ui/hooks.js';
import { Page } from '../ui/layout.js';
import { linkTo, numberIn, useParams } from '../ui/links.js';
import { Loaded, Notice } from '../ui/states.js';
import { RolloutActions } from './rollout-actions.js';
import { Members } from './rollout-members.js';
import { MEMBER_STATES, sizeOf, standingOf } from './rollout-words.js';
import { Steps } from './steps.js';

export default function RolloutPage(): ReactNode {
  const id = numberIn(useParams().id) ?? 0;
  const query = useGet<RolloutView>('rollouts', `/rollouts/${id}`);
  const members = useList<MemberView>('rollouts', query.data && `/rollouts/${id}/firewalls`);
  const actions = query.data && <RolloutActions rollout={query.data} members={members.data ?? []} />;
  return (
    <Page title={`Rollout ${id}`} beside={<Steps at={2} />} actions={actions}>
      <Loaded query={query}>
        {(rollout) => (
          <>
            <Progress rollout={rollout} />
            <Loaded query={members}>{(all) => <Members members={all} />}</Loaded>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function habitOf({ maxFailures, onFailure }: RolloutView['strategy']): string {
  const when = parseInt(maxFailures) === 0 ? 'one firewall fails' : `more than ${maxFailures} fail`;
  return `It ${onFailure === 'pause' ? 'pauses' : 'rolls back'} if ${when}.`;
}

function Progress({ rollout }: { rollout: RolloutView }): ReactNode {
  const { revision, author, reason, createdAt, finishedAt, waves, strategy } = rollout;
  const [tone, standing] = standingOf(rollout);
  const message = useGet<RevisionView>('fixed', `/revisions/${revision}`).data?.message;
  return (
    <div className="padded stack">
      <p className="flow">
        <span role="status">
          <Badge tone={tone}>{standing}</Badge>
        </span>
        {message && <strong>{message}</strong>}
        <span className="faint">
          <Link href={linkTo('revision', { number: revision })}>Revision {revision}</Link>, started by {author}{' '}
          <Time at={createdAt} />
          {finishedAt === null && `. ${habitOf(strategy)}`}
        </span>
      </p>
      {reason && <Notice tone={tone}>{capital(reason)}</Notice>}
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
