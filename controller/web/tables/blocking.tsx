import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { groupedBy } from '../../../compiler/collections.js';
import type { BlockResult, ReachView } from '../../api.js';
import { post } from '../data/client.js';
import { useFirewalls, useList } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { listsOf } from '../fleet/health.js';
import { Status, type Tone } from '../ui/bits.js';
import { Confirm } from '../ui/confirm.js';
import { Button, Field, Form, LIFETIMES, type Choice, type Values } from '../ui/controls.js';
import { capital, someOf } from '../ui/format.js';
import { Dialog } from '../ui/layout.js';
import { setParams } from '../ui/links.js';
import { Failure, Loaded } from '../ui/states.js';

const BLOCK_LIFETIMES: Choice[] = [...LIFETIMES, ['2592000', '30 days'], ['', 'Until it is unblocked']];

export function BlockDialog({ address, onClose }: { address: string; onClose: () => void }): ReactNode {
  const slots = useFirewalls().data?.flatMap(listsOf) ?? [];
  const tables = [...new Set(slots.filter(({ kind }) => kind === 'table').map(({ label }) => label))];
  const { mutate, error, isPending } = useMutation({
    mutationFn: ({ addresses = '', table, seconds, reason }: Values) => {
      const terms = { table, reason, expiresInSeconds: seconds && Number(seconds) };
      return post<BlockResult>('/blocks', { addresses: addresses.split(/[\s,;]+/).filter(Boolean), ...terms });
    },
  });
  const show = ({ blocks }: BlockResult): void => {
    setParams({ address: blocks.length === 1 ? blocks[0]!.cidr.replace(/^([\d.]+)\/32$|\/128$/, '$1') : '' });
    onClose();
  };
  return (
    <Dialog title="Block across the fleet" onClose={onClose}>
      <Form onSubmit={(values) => mutate(values, { onSuccess: show })}>
        <Field
          label="Addresses"
          name="addresses"
          defaultValue={address}
          hint="Addresses, networks or ranges, with spaces between them."
          required
        />
        <Field label="Reason" name="reason" maxLength={500} placeholder="For the audit log" />
        <div className="pair">
          <Field label="For" name="seconds" choices={BLOCK_LIFETIMES} defaultValue="86400" />
          <Field
            label="In"
            name="table"
            choices={[['', 'Every table that blocks'], ...tables.map((it): Choice => [it, it])]}
          />
        </div>
        <Failure error={error} />
        <div className="actions">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" className="danger" busy={isPending}>
            Block
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

export function Unblock({
  address,
  table,
  className,
}: {
  address: string;
  table?: string | null;
  className?: string;
}): ReactNode {
  const act = (): Promise<unknown> => post('/unblocks', { addresses: [address], table: table ?? undefined });
  return (
    useRole('operator') && (
      <Confirm verb="Unblock" className={className} question={`Unblock ${address}?`} act={act}>
        It is cut out of {table ? `the central blocks in ${table}` : 'every central block'}. A feed or file that lists
        it goes on blocking it.
      </Confirm>
    )
  );
}

function reachText({ effect, delivery }: ReachView): [Tone, string] {
  if (effect === 'none') return ['plain', 'No effect'];
  if (delivery === 'pending') return ['busy', 'On its way'];
  if (delivery !== 'applied') return ['warn', delivery === 'offline' ? 'Offline' : 'Not enrolled'];
  return effect === 'full' ? ['good', 'In force'] : ['warn', 'In part'];
}

/** What each firewall does with a central block. Those that do the same are told once. */
export function Reach({ address, table }: { address: string; table?: string | null }): ReactNode {
  return (
    <Loaded query={useList<ReachView>('blocks', '/blocks/reach', { address, table })}>
      {(all) => {
        const alike = groupedBy(all, (each) => [reachText(each)[1] + each.detail]);
        return (
          <ul className="reach">
            {[...alike].map(([key, group]) => (
              <li key={key}>
                <Status tone={reachText(group[0]!)[0]}>{reachText(group[0]!)[1]}</Status>
                <span>
                  {someOf(group.map(({ firewall }) => firewall))}.{' '}
                  <span className="faint">{capital(group[0]!.detail)}</span>
                </span>
              </li>
            ))}
          </ul>
        );
      }}
    </Loaded>
  );
}
