import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { nameRules } from '../../../compiler/analysis/subject.js';
import type { Change, ChangeKind, Choice, FirewallDiff, Traffic, Treatment } from '../../../compiler/index.js';
import { ExampleLink } from '../policy/finding.js';
import { Badge, type Tone } from '../ui/bits.js';
import { ruleCaption, ruleTitle, someOf } from '../ui/format.js';
import { Notice } from '../ui/states.js';

export const CHANGE_KINDS: Record<ChangeKind, [Tone, string]> = {
  allowed: ['good', 'Opened'],
  blocked: ['bad', 'Closed'],
  translated: ['busy', 'Translated differently'],
  refused: ['plain', 'Refused differently'],
  handled: ['plain', 'Handled differently'],
  recorded: ['plain', 'Logged or counted differently'],
};

export function TrafficDiff({ diff, firewall }: { diff: FirewallDiff; firewall: string }): ReactNode {
  const { equal, changes, unlisted, truncated, settings } = diff;
  const altered = [...settings.removed.map((line) => `− ${line}`), ...settings.added.map((line) => `+ ${line}`)];
  return (
    <>
      {equal && <Notice tone="good">Every packet has the same fate as before.</Notice>}
      {Object.entries(CHANGE_KINDS).map(([kind, [tone, title]]) => (
        <Changes
          key={kind}
          {...{ tone, title, firewall }}
          changes={changes.filter((change) => change.kind === kind)}
          isCut={truncated.some((each) => each === kind)}
        />
      ))}
      <Changes
        tone="plain"
        title="Only with addresses that the policy does not list"
        changes={unlisted}
        firewall={firewall}
      />
      {altered.length > 0 && (
        <div className="stack tight">
          <h3>Settings of the host</h3>
          <pre>{altered.join('\n')}</pre>
        </div>
      )}
    </>
  );
}

interface ChangesProps {
  readonly tone: Tone;
  readonly title: string;
  readonly firewall: string;
  readonly changes: readonly Change[];
  readonly isCut?: boolean;
}

function Changes({ tone, title, firewall, changes, isCut }: ChangesProps): ReactNode {
  if (changes.length === 0) return null;
  return (
    <div className="stack tight">
      <h3 className={`tone ${tone}`}>
        {title} <span className="count">{`${changes.length}${isCut ? '+' : ''}`}</span>
      </h3>
      <ul className={`changes ${tone}`}>
        {changes.map(({ traffic, before, after, except, example }, index) => (
          <li key={index}>
            {traffic.map((each, at) => (
              <Flow key={at} traffic={each} />
            ))}
            <p className="faint">
              Was {treatmentText(before)}. Now {treatmentText(after)}.
              {except.length > 0 &&
                ` The rest is decided first by ${nameRules(except.slice(0, 6), except.length > 6)}.`}
            </p>
            <ExampleLink example={example} firewall={firewall} />
          </li>
        ))}
      </ul>
      {isCut && <p className="faint">There are more. glacis diff lists them all.</p>}
    </div>
  );
}

function treatmentText({ does, rule }: Treatment): string {
  if (!rule) return does;
  const caption = rule.position < 0 ? '' : ruleCaption(rule.id, rule.comment);
  return `${does} by ${caption ? `“${caption}” (${ruleTitle(rule)})` : nameRules([rule])}`;
}

function Names({ choice: { of, except }, any }: { choice: Choice; any: string }): ReactNode {
  return (
    <span title={of.join(', ')}>
      <strong>{someOf(of, 8) || any}</strong>
      {except.length > 0 && (
        <span title={except.join(', ')}>
          {' '}
          <b className="tone bad">except</b> {someOf(except, 8)}
        </span>
      )}
    </span>
  );
}

function Flow({ traffic }: { traffic: Traffic }): ReactNode {
  const { family, sentBy, from, to, service, conditions, exact } = traffic;
  const isAny = ({ of, except }: Choice): boolean => of.length + except.length === 0;
  const side = (word: string, choice: Choice): ReactNode =>
    !isAny(choice) && (
      <span>
        {word} <Names choice={choice} any="any interface" />
      </span>
    );
  return (
    <p className="flow">
      {!exact && <Badge tone="warn">Some of</Badge>}
      {sentBy === 'firewall' && <strong>The firewall itself{isAny(from) ? '' : ' as'}</strong>}
      {!(sentBy === 'firewall' && isAny(from)) && (
        <Names choice={from} any={sentBy === 'others' ? 'Any other host' : 'Anywhere'} />
      )}
      <ArrowRight role="img" aria-hidden={false} aria-label="to" />
      <Names choice={to} any="Anywhere" />
      <span className="service">
        <Names choice={service} any="any service" />
      </span>
      {family === 6 && <Badge>IPv6</Badge>}
      {side('in', traffic.in)}
      {side('out', traffic.out)}
      {conditions.join('; ')}
    </p>
  );
}
