import { Route, Signpost } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { TraceHop, TraceView } from '../../api.js';
import { queryClient, useGet } from '../data/queries.js';
import { plural } from '../ui/format.js';
import { useFormKey } from '../ui/hooks.js';
import { Page } from '../ui/layout.js';
import { goTo, linkTo, useParams, type Params } from '../ui/links.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Hop, stepTitle, VERDICTS } from './hop.js';
import { PacketForm, packetIn } from './packet-form.js';

const MOST_CANDIDATES = 24;

export default function TracePage(): ReactNode {
  const packet = packetIn(useParams());
  const isComplete = packet.src && packet.dst;
  const query = useGet<TraceView>('asked', isComplete ? '/trace' : undefined, packet);
  const [formKey, submits] = useFormKey(JSON.stringify(packet));
  const ask = (values: Params): void => {
    // The same packet again is a new question: the rules or a list may have changed.
    void queryClient.resetQueries({ queryKey: ['asked'] });
    submits(JSON.stringify(values));
    goTo('trace', values);
  };
  return (
    <Page title="Trace">
      <div className="padded stack reading">
        <PacketForm key={formKey} packet={packet} onSubmit={ask} />
        {isComplete ? (
          <Loaded query={query} waiting="Following the packet…">
            {(view) => <Path view={view} packet={packet} />}
          </Loaded>
        ) : (
          <Empty icon={Route} title="Would this packet get through?">
            <p>
              See each translation and the deciding rule at every firewall on its way. The trace uses the rules in force
              and the agents’ own lists. No packet is sent.
            </p>
          </Empty>
        )}
      </div>
    </Page>
  );
}

function outcomeOf({ firewall, verdict, out, steps }: TraceHop, count: number): string {
  const rule = steps.find(({ decides }) => decides);
  if (verdict !== 'pass') return `${VERDICTS[verdict][1]} at ${firewall}${rule ? ` by “${stepTitle(rule)}”` : ''}`;
  return out === null
    ? `Delivered to ${firewall}`
    : `Passes ${plural(count, 'firewall')}, and leaves ${firewall} by ${out}`;
}

function Path({ view: { hops, candidates, notes }, packet }: { view: TraceView; packet: Params }): ReactNode {
  const last = hops.at(-1);
  if (!last)
    return (
      <Empty
        icon={Signpost}
        title={candidates.length > 0 ? 'Which firewall sees it first?' : 'No firewall is known to be in its way'}
      >
        <p>
          {candidates.length > 0 && `It could be any of ${plural(candidates.length, 'firewall')}. `}Name the first one
          above.
        </p>
        <div className="actions">
          {candidates.slice(0, MOST_CANDIDATES).map((firewall) => (
            <Link key={firewall} className="button" href={linkTo('trace', { ...packet, firewall })}>
              {firewall}
            </Link>
          ))}
        </div>
      </Empty>
    );
  return (
    <>
      <div role="status">
        <Notice tone={VERDICTS[last.verdict][0]}>
          <strong>{outcomeOf(last, hops.length)}</strong>
          {hops.some(({ assumed }) => assumed.length > 0) && ', on the assumptions below'}
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Notice>
      </div>
      <ol className="hops">
        {hops.map((hop, index) => (
          <Hop key={index} hop={hop} />
        ))}
      </ol>
    </>
  );
}
