import { ArrowLeft } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Access, Outcome, PlanGroup, PlanView } from '../../api.js';
import { useGet } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { FindingItem } from '../policy/finding.js';
import { Badge, Status, Time, type Tone } from '../ui/bits.js';
import { Button } from '../ui/controls.js';
import { baseName, capital, plural, someOf, whole } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { linkTo, useParams } from '../ui/links.js';
import { Diagnostics, Loaded, Notice } from '../ui/states.js';
import { RolloutForm } from './rollout-form.js';
import { OUTCOMES } from './rollout-words.js';
import { Steps } from './steps.js';
import { TrafficDiff } from './traffic-diff.js';

const GROUPS_AT_ONCE = 20;

const ACCESS: Record<Access['verdict'], [Tone, string]> = {
  proved: ['good', 'Still reaches the controller'],
  conditional: ['warn', 'May lose the controller'],
  unknown: ['plain', 'Its way to the controller is not known'],
  'locked-out': ['bad', 'Would lose the controller'],
};

export default function PlanPage(): ReactNode {
  const { id = 'none' } = useParams();
  const query = useGet<PlanView>('fixed', `/plans/${encodeURIComponent(id)}`);
  const back = (
    <Link className="button" href={linkTo('change')}>
      <ArrowLeft /> Back to the editor
    </Link>
  );
  return (
    <Page title="Plan" beside={<Steps at={1} />} actions={back}>
      <Loaded query={query}>{(plan) => <Plan key={plan.id} plan={plan} />}</Loaded>
    </Page>
  );
}

/** What needs a look comes first. */
function rankOf({ outcome, access }: PlanGroup): number {
  return access?.verdict === 'locked-out' ? -1 : Object.keys(OUTCOMES).indexOf(outcome);
}

function Plan({ plan }: { plan: PlanView }): ReactNode {
  const { author, path, restores, createdAt, diagnostics, tests } = plan;
  const [most, setMost] = useState(GROUPS_AT_ONCE);
  const groups = plan.groups.toSorted((a, b) => rankOf(a) - rankOf(b));
  const count = (outcome: Outcome): number =>
    groups.reduce((sum, it) => sum + (it.outcome === outcome ? it.firewalls.length : 0), 0);
  const kinds = (kind: string): string => {
    const total = groups.flatMap(({ diff }) => diff?.changes ?? []).filter((change) => change.kind === kind).length;
    const isPartial = groups.some(({ outcome, diff }) =>
      diff ? diff.truncated.some((it) => it === kind) : outcome === 'changed',
    );
    return isPartial ? (total > 0 ? `${whole(total)}+` : '–') : whole(total);
  };
  const tiles: [Tone, string, string][] = [
    ['busy', 'Firewalls to change', whole(count('changed'))],
    ['good', 'Flows opened', kinds('allowed')],
    ['bad', 'Flows closed', kinds('blocked')],
    [
      tests.failures.length > 0 ? 'bad' : 'plain',
      'Tests passed',
      `${whole(tests.passed)} of ${whole(tests.passed + tests.failures.length)}`,
    ],
  ];
  return (
    <div className="columns">
      <div className="stack">
        <p className="faint">
          {restores === null ? baseName(path) : `Going back to revision ${restores}`}, planned by {author}{' '}
          <Time at={createdAt} />. Nothing changes until it is rolled out.
        </p>
        <div className="tiles">
          {tiles.map(([tone, title, figure]) => (
            <div key={title}>
              <Status tone={tone}>{title}</Status>
              <strong>{figure}</strong>
            </div>
          ))}
        </div>
        {tests.failures.length > 0 && (
          <Notice tone="bad">
            <strong>The policy fails its own tests, so it cannot be rolled out.</strong>
            <Diagnostics all={tests.failures} />
          </Notice>
        )}
        <Diagnostics all={diagnostics} />
        {groups.slice(0, most).map((group) => (
          <Group key={group.firewalls[0]} group={group} />
        ))}
        {groups.length > most && (
          <Button onClick={() => setMost(most + GROUPS_AT_ONCE)}>
            Show more of the other {whole(groups.length - most)}
          </Button>
        )}
      </div>
      {useRole('operator') ? (
        <RolloutForm plan={plan} changed={count('changed')} />
      ) : (
        <Notice tone="plain">It takes the operator role to roll this out.</Notice>
      )}
    </div>
  );
}

function Group({ group }: { group: PlanGroup }): ReactNode {
  const { firewalls, outcome, target, notes, diagnostics, access, diff, findings } = group;
  const [tone, verdict] = ACCESS[access?.verdict ?? 'unknown'];
  return (
    <section className="card stack">
      <header className="card-head">
        <h2>{someOf(firewalls)}</h2>
        <Badge tone={OUTCOMES[outcome][0]}>{OUTCOMES[outcome][1]}</Badge>
        <span className="faint">{target}</span>
        {access && <Status tone={tone}>{verdict}</Status>}
      </header>
      {firewalls.length > 4 && (
        <details>
          <summary>The same holds for all {plural(firewalls.length, 'firewall')}</summary>
          {firewalls.join(', ')}
        </details>
      )}
      {access?.notes.map((note, index) => (
        <Notice key={index} tone={tone}>
          {capital(note)}
        </Notice>
      ))}
      {notes.map((note, index) => (
        <p key={index}>{capital(note)}.</p>
      ))}
      <Diagnostics all={diagnostics} />
      {diff && <TrafficDiff diff={diff} firewall={firewalls[0]!} />}
      {findings.length > 0 && (
        <details open={findings.length < 6}>
          <summary>{plural(findings.length, 'new finding')}</summary>
          <ul className="items">
            {findings.map((finding, index) => (
              <FindingItem key={index} finding={finding} />
            ))}
          </ul>
        </details>
      )}
    </section>
  );
}
