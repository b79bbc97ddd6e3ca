import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { EnrolmentTokenView } from '../../api.js';
import { post } from '../data/client.js';
import { useFirewalls } from '../data/queries.js';
import { Command, Time } from '../ui/bits.js';
import { Button, Field, Form, LIFETIMES, type Values } from '../ui/controls.js';
import { Dialog } from '../ui/layout.js';
import { Failure, Notice, Spinner } from '../ui/states.js';

export function EnrolDialog({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const firewalls = useFirewalls().data ?? [];
  const agentOf = (firewall?: string): string | undefined => firewalls.find((it) => it.name === firewall)?.agent?.id;
  const { mutate, data, error, isPending } = useMutation({
    // The token is a secret, and is not kept once the dialog has closed.
    gcTime: 0,
    mutationFn: async ({ firewall, seconds, address }: Values) => {
      const body = { firewall, expiresInSeconds: Number(seconds), addresses: address?.split(/[\s,]+/) };
      return { earlier: agentOf(firewall), made: await post<EnrolmentTokenView>('/enrolment-tokens', body) };
    },
  });
  const waiting = firewalls.filter(({ agent }) => !agent).map((it) => it.name);
  return (
    <Dialog title={data ? `Enrol ${data.made.firewall}` : 'Enrol a firewall'} onClose={onClose}>
      {data ? (
        <Line made={data.made} hasEnrolled={![undefined, data.earlier].includes(agentOf(data.made.firewall))} />
      ) : (
        <Form onSubmit={mutate}>
          <Field label="Its name in the policy" name="firewall" defaultValue={name} suggestions={waiting} required />
          <Field label="The line works for" name="seconds" choices={LIFETIMES} />
          <Field
            label="The controller’s address"
            name="address"
            placeholder="As advertised"
            hint="Only if this firewall reaches the controller by another HOST or HOST:PORT."
          />
          <Failure error={error} />
          <div className="actions">
            <Button type="submit" className="primary" busy={isPending}>
              Make the line
            </Button>
          </div>
          <details>
            <summary>Over SSH instead</summary>
            <div className="stack tight">
              <p>This installs and enrols the agent on a host that has Node:</p>
              <Command>glacis bootstrap NAME user@host</Command>
              <p>And this manages a host or device that cannot run it:</p>
              <Command>glacis ssh add NAME user@host</Command>
            </div>
          </details>
        </Form>
      )}
    </Dialog>
  );
}

function Line({ made, hasEnrolled }: { made: EnrolmentTokenView; hasEnrolled: boolean }): ReactNode {
  const { firewall, token, addresses, expiresAt, hasPolicy, replacesAgent } = made;
  return (
    <>
      <p>Paste this on the firewall, as root. It is shown only now.</p>
      <Command>{`glacis-agent enrol ${token} && glacis-agent run`}</Command>
      <p className="faint">
        It works once, and expires <Time at={expiresAt} />. The agent will dial {addresses.join(', ')}.
      </p>
      {!hasPolicy && <Notice tone="warn">No policy so far has a firewall named “{firewall}”.</Notice>}
      {replacesAgent && <Notice tone="warn">Its present agent loses its access when this line is used.</Notice>}
      {hasEnrolled ? <Notice tone="good">{firewall} has enrolled.</Notice> : <Spinner>Waiting for the agent…</Spinner>}
    </>
  );
}
