import { BrickWall } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Flow, TraceHop } from '../../api.js';
import { Action, Badge, To, type Tone } from '../ui/bits.js';
import { capital, ruleCaption, ruleTitle, words } from '../ui/format.js';
import { linkTo } from '../ui/links.js';

export const VERDICTS: Record<TraceHop['verdict'], [Tone, string]> = {
  pass: ['good', 'Passed'],
  drop: ['bad', 'Dropped'],
  reject: ['warn', 'Rejected'],
  queue: ['busy', 'Queued'],
};

const STAGES: Partial<Record<string, string>> = {
  nat: 'NAT',
  dnat: 'Destination NAT',
  snat: 'Source NAT',
  'snat-input': 'Source NAT',
};

function endsOf({ src, sport, dst, dport }: Flow): [string, string] {
  const end = (address: string, port?: number): string =>
    port === undefined ? address : `${address.includes(':') ? `[${address}]` : address}:${port}`;
  return [end(src, sport), end(dst, dport)];
}

/** What NAT has changed stands out. */
function Ends({ flow, was = flow }: { flow: Flow; was?: Flow }): ReactNode {
  const [from, to] = endsOf(flow).map((end, at) => (
    <code key={at}>{end === endsOf(was)[at] ? end : <mark>{end}</mark>}</code>
  ));
  return (
    <span className="flow">
      {from} <To /> {to}
    </span>
  );
}

export function stepTitle(step: TraceHop['steps'][number]): string {
  if (step.id === 'glacis:default') return 'The default';
  return capital(ruleCaption(step.id, step.comment)) || ruleTitle(step);
}

export function Hop({ hop }: { hop: TraceHop }): ReactNode {
  const { firewall, revision, afterGap, arrives, leaves, verdict, fate, steps, assumed } = hop;
  const [tone, label] = VERDICTS[verdict];
  return (
    <li className={`hop ${tone}`}>
      {afterGap && <p className="gap faint">It crosses networks that the policy does not describe.</p>}
      <section className="card">
        <header className="card-head">
          <h2 className="line">
            <BrickWall /> {firewall}
          </h2>
          <span className="faint">revision {revision}</span>
          <Badge tone={tone}>{label}</Badge>
        </header>
        <ol className="journey">
          <li>
            <span>{hop.in === null ? 'Sent by it' : `Arrives on ${hop.in}`}</span>
            <Ends flow={arrives} />
          </li>
          {steps.map((step, index) => (
            <li key={index} className={step.decides ? 'decides' : ''}>
              <span>{STAGES[step.stage] ?? words(step.stage)}</span>
              <span className="flow">
                <Action action={step.action} />
                <Link href={linkTo('policy', { firewall, revision, rule: step.id })}>{stepTitle(step)}</Link>
                {step.does !== step.action && <span>{step.does.replace(`${step.action}, `, '')}</span>}
                <span className="faint">{ruleTitle(step)}</span>
                {step.decides && <strong className="decider">Decides</strong>}
              </span>
            </li>
          ))}
          {verdict === 'pass' ? (
            <li>
              <span>{hop.out === null ? 'Delivered to it' : `Leaves by ${hop.out}`}</span>
              <Ends flow={leaves} was={arrives} />
            </li>
          ) : (
            fate.includes(': ') && (
              <li>
                <span>{label}</span>
                <span>{capital(fate.slice(fate.indexOf(': ') + 2))}</span>
              </li>
            )
          )}
          {assumed.map((text) => (
            <li key={text}>
              <span className="tone warn">Assuming that</span>
              <span>{text}</span>
            </li>
          ))}
        </ol>
      </section>
    </li>
  );
}
