import { useMutation } from '@tanstack/react-query';
import { Pause, PencilLine, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { groupedBy } from '../../../compiler/collections.js';
import type { MemberView, RolloutView } from '../../api.js';
import { post } from '../data/client.js';
import { useRole } from '../data/session.js';
import { Confirm } from '../ui/confirm.js';
import { Button } from '../ui/controls.js';
import { plural } from '../ui/format.js';
import { Dialog } from '../ui/layout.js';
import { linkTo } from '../ui/links.js';
import { Failure } from '../ui/states.js';
import { GoBack } from './go-back.js';

export function RolloutActions({ rollout, members }: { rollout: RolloutView; members: MemberView[] }): ReactNode {
  const { id, revision, state } = rollout;
  const command = useMutation({ mutationFn: (verb: string) => post(`/rollouts/${id}/${verb}`) });
  const abort = (keep: boolean) => () => post(`/rollouts/${id}/abort`, { keep });
  if (!useRole('operator')) return null;
  if (state === 'completed' || state === 'aborted') return <WaysBack members={members} />;
  if (state === 'rolled-back')
    return (
      <Link className="button" href={linkTo('change', { from: revision })}>
        <PencilLine /> Mend this revision
      </Link>
    );
  if (state === 'rolling-back')
    return (
      <Confirm verb="Stop waiting" question="Stop waiting for the firewalls?" act={abort(false)}>
        Those that have not answered get their earlier rules when they are back.
      </Confirm>
    );
  return (
    <>
      <Button busy={command.isPending} onClick={() => command.mutate(state === 'paused' ? 'resume' : 'pause')}>
        {state === 'paused' ? <Play /> : <Pause />} {state === 'paused' ? 'Resume' : 'Pause'}
      </Button>
      <Confirm verb="Stop here" question={`Stop rollout ${id}?`} act={abort(true)}>
        Firewalls that have the new rules keep them, and the others keep their old ones.
      </Confirm>
      <Confirm verb="Roll back" className="danger" question={`Roll back rollout ${id}?`} act={abort(false)}>
        Every firewall that was sent revision {revision} gets its earlier rules again.
      </Confirm>
      {command.error && (
        <Dialog title="That did not work" onClose={command.reset}>
          <Failure error={command.error} />
        </Dialog>
      )}
    </>
  );
}

/** Each firewall goes back to the revision that it came from, and those may differ. */
function WaysBack({ members }: { members: MemberView[] }): ReactNode {
  const origins = groupedBy(members, ({ previousRevision: from, state }) =>
    from === null || state === 'waiting' ? [] : [from],
  );
  return [...origins].map(([revision, firewalls]) => (
    <GoBack key={revision} revision={revision} firewalls={firewalls.map(({ firewall }) => firewall)}>
      Roll back {origins.size > 1 && plural(firewalls.length, 'firewall')} to revision {revision}
    </GoBack>
  ));
}
