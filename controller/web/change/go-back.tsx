import { useMutation } from '@tanstack/react-query';
import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlanView } from '../../api.js';
import { post } from '../data/client.js';
import { useRole } from '../data/session.js';
import { Button } from '../ui/controls.js';
import { Dialog } from '../ui/layout.js';
import { goTo } from '../ui/links.js';
import { Failure } from '../ui/states.js';

/** Plans the way back to a revision. The plan is reviewed and rolled out like any other. */
export function GoBack(props: { revision: number; firewalls?: string[]; children: ReactNode }): ReactNode {
  const { revision, firewalls, children } = props;
  const { mutate, error, isPending, reset } = useMutation({
    mutationFn: () => post<PlanView>(`/revisions/${revision}/plans`, { firewalls }),
  });
  if (!useRole('operator')) return null;
  return (
    <>
      <Button busy={isPending} onClick={() => mutate(undefined, { onSuccess: ({ id }) => goTo('plan', { id }) })}>
        <Undo2 /> {children}
      </Button>
      {error && (
        <Dialog title="No plan could be made" onClose={reset}>
          <Failure error={error} />
        </Dialog>
      )}
    </>
  );
}
