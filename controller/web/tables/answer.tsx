import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { BlockView, ListingsView, ListingView } from '../../api.js';
import { useGet, useList } from '../data/queries.js';
import { useRole } from '../data/session.js';
import { Badge, Time, type Tone } from '../ui/bits.js';
import { Button } from '../ui/controls.js';
import { plural, someOf } from '../ui/format.js';
import { linkTo } from '../ui/links.js';
import { Loaded, Notice } from '../ui/states.js';
import { Reach, Unblock } from './blocking.js';

const MOST_BLOCKS = 10;

const REASONS: Partial<Record<string, string>> = {
  central: 'a central block has it',
  added: 'it was added on the host',
  hidden: 'it was hidden on the host',
  spared: 'it is left out because management traffic needs it',
};
const EFFECTS: Record<ListingView['effect'], [Tone, string]> = {
  blocks: ['bad', 'Blocks'],
  permits: ['good', 'Permits'],
  both: ['warn', 'Blocks and permits'],
  none: ['plain', 'Only counts or logs'],
  unknown: ['plain', 'Compiled into the rules'],
};

function verdictOf(address: string, { listings, silent }: ListingsView): [Tone, string] {
  const held = listings.filter(({ listed }) => listed !== 'no');
  const blocking = held.filter(({ effect }) => effect === 'blocks');
  const told = blocking.length > 0 ? blocking : held;
  if (told.length === 0)
    return silent.length > 0 ? ['warn', `No list that answered has ${address}`] : ['good', `No list has ${address}`];
  const subject = told.some(({ listed }) => listed === 'yes') ? address : `Part of ${address}`;
  const lists = someOf([...new Set(told.map(({ label }) => label))]);
  const where = plural(new Set(told.flatMap(({ firewalls }) => firewalls)).size, 'firewall');
  return blocking.length > 0
    ? ['bad', `${subject} is blocked by ${lists} on ${where}`]
    : ['busy', `${subject} is in ${lists} on ${where}`];
}

export function Answer({ address, onBlock }: { address: string; onBlock: () => void }): ReactNode {
  const query = useGet<ListingsView>('blocks', '/listings', { address }, ({ silent }) => silent.length > 0);
  const blocks = useList<BlockView>('blocks', '/blocks', { address }).data;
  const canBlock = useRole('operator');
  const actions = (
    <div className="actions">
      {/^[\da-f.:]+$/i.test(address) && <Link href={linkTo('trace', { src: address })}>Trace a packet from it</Link>}
      {blocks?.length ? <Unblock address={address} /> : canBlock && <Button onClick={onBlock}>Block it</Button>}
    </div>
  );
  return (
    <Loaded query={query} waiting="Asking the agents…">
      {(view) => {
        const [tone, verdict] = verdictOf(address, view);
        return (
          <>
            <Notice tone={tone} action={actions}>
              <strong role="status">{verdict}</strong>
              <p>
                {plural(view.answered, 'agent')} answered.
                {view.silent.length > 0 && ` No answer from ${someOf(view.silent)}.`}
              </p>
            </Notice>
            <ul className="items">
              {view.listings.map((listing, index) => (
                <Listing key={index} listing={listing} />
              ))}
              {blocks?.slice(0, MOST_BLOCKS).map((block, index) => (
                <li key={`block ${index}`}>
                  <strong>Central block of {block.cidr}</strong>{' '}
                  <span className="faint">
                    by {block.author} <Time at={block.createdAt} />, ends <Time at={block.expiresAt} />
                    {block.reason && `: ${block.reason}`}
                  </span>
                  <Reach address={block.cidr} table={block.table} />
                </li>
              ))}
            </ul>
          </>
        );
      }}
    </Loaded>
  );
}

function Listing({
  listing: { label, source, listed, reasons, effect, firewalls },
}: {
  listing: ListingView;
}): ReactNode {
  const [tone, does] = listed === 'no' ? (['plain', 'Not in force'] as const) : EFFECTS[effect];
  const why = reasons.map((reason) => (reason === 'source' ? `${source} lists it` : (REASONS[reason] ?? reason)));
  return (
    <li>
      <div className="flow">
        <Link href={linkTo('policy', { firewall: firewalls[0], q: label })}>
          <strong>{label}</strong>
        </Link>
        <Badge tone={tone}>{does}</Badge>
        {listed === 'partly' && <Badge>In part</Badge>}
        <span title={firewalls.join(', ')}>on {someOf(firewalls)}</span>
      </div>
      <span className="faint">Because {why.join(', and ')}.</span>
    </li>
  );
}
