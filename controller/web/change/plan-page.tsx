import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { PlanView } from '../../api.js';
import { countFirewalls } from '../../plan-summary.js';
import { useGet } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { Status, Time, type Tone } from '../ui/bits.js';
import { baseName, whole } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { linkTo, useParams } from '../ui/links.js';
import { Diagnostics, Loaded, Notice } from '../ui/states.js';
import { PlanGroups } from './plan-groups.js';
import { RolloutForm } from './rollout-form.js';
import { Steps } from './steps.js';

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

function Plan({ plan }: { plan: PlanView }): ReactNode {
  const { author, path, restores, createdAt, diagnostics, tests, groups } = plan;
  const changed = countFirewalls(groups.filter(({ outcome }) => outcome === 'changed'));
  const tested = tests.passed + tests.failures.length;
  const kinds = (kind: string): string => {
    const total = groups.flatMap(({ diff }) => diff?.changes ?? []).filter((change) => change.kind === kind).length;
    const isPartial = groups.some(({ outcome, diff }) =>
      diff ? diff.truncated.some((it) => it === kind) : outcome === 'changed',
    );
    return isPartial ? (total > 0 ? `${whole(total)}+` : '–') : whole(total);
  };
  const tiles: [Tone, string, string][] = [
    ['busy', 'Firewalls to change', whole(changed)],
    ['good', 'Flows opened', kinds('allowed')],
    ['bad', 'Flows closed', kinds('blocked')],
    [
      tests.failures.length > 0 ? 'bad' : 'plain',
      'Tests passed',
      tested > 0 ? `${whole(tests.passed)} of ${whole(tested)}` : '–',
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
        <PlanGroups groups={groups} />
      </div>
      {useRole('operator') ? (
        <RolloutForm plan={plan} changed={changed} />
      ) : (
        <Notice tone="plain">It takes the operator role to roll this out.</Notice>
      )}
    </div>
  );
}
