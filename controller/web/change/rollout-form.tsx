import { useMutation } from '@tanstack/react-query';
import { Rocket } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlanView, RolloutBody, RolloutView } from '../../api.js';
import { post } from '../data/client.js';
import { Button, Field, Form, type Choice, type Values } from '../ui/controls.js';
import { plural } from '../ui/format.js';
import { goTo } from '../ui/links.js';
import { Failure } from '../ui/states.js';
import { draft, planned } from './draft.js';

const ON_FAILURE: Choice[] = [
  ['roll-back', 'Roll back'],
  ['pause', 'Pause'],
];

export function RolloutForm({ plan, changed }: { plan: PlanView; changed: number }): ReactNode {
  const { mutate, error, isPending } = useMutation({
    mutationFn: ({ message, waves, soak, timeout, maxFailures, onFailure, force }: Values) =>
      post<RolloutView>('/rollouts', {
        plan: plan.id,
        message,
        force: force !== undefined,
        strategy: {
          waves: waves?.split(/,?\s+/),
          soakSeconds: Number(soak),
          timeoutSeconds: Number(timeout),
          maxFailures,
          onFailure: onFailure === 'pause' ? 'pause' : 'roll-back',
        },
      } satisfies RolloutBody),
    onSuccess: () => void (planned.value === plan.id && draft.set(null)),
  });
  // Given here, it is dropped if the person has gone elsewhere in the meantime.
  const start = (values: Values): void => mutate(values, { onSuccess: ({ id }) => goTo('rollout', { id }) });
  const locksOut = plan.groups.some(({ access }) => access?.verdict === 'locked-out');
  const message = plan.restores === null ? '' : `Back to revision ${plan.restores}`;
  return (
    <Form className="card stack" onSubmit={start}>
      <h2>Roll out</h2>
      <Field
        label="Message"
        name="message"
        defaultValue={message}
        placeholder="What changes, and why"
        maxLength={2000}
      />
      <Field
        label="Waves"
        name="waves"
        placeholder="canary"
        hint="Labels, numbers or percentages with spaces between them, such as: canary 10% 50%. The rest come last."
      />
      <div className="pair">
        <Field label="Seconds between waves" name="soak" type="number" min={0} defaultValue={30} required />
        <Field label="Seconds to confirm" name="timeout" type="number" min={1} defaultValue={180} required />
        <Field
          label="Failures allowed"
          name="maxFailures"
          defaultValue="0"
          pattern="\d+%?"
          title="A number or a percentage"
        />
        <Field label="Past that" name="onFailure" choices={ON_FAILURE} />
      </div>
      {locksOut && (
        <label className="check">
          <input type="checkbox" name="force" required /> Go ahead, although an agent would lose the controller
        </label>
      )}
      <Failure error={error} />
      <Button
        type="submit"
        className={locksOut ? 'danger' : 'primary'}
        busy={isPending}
        disabled={plan.tests.failures.length > 0}
      >
        <Rocket /> {changed > 0 ? `Roll out to ${plural(changed, 'firewall')}` : 'Save as a revision'}
      </Button>
    </Form>
  );
}
