import type { ReactNode } from 'react';
import { nameRules } from '../../../compiler/analysis/subject.js';
import type { Change, ChangeKind, Choice, FirewallDiff, Traffic, Treatment } from '../../../compiler/index.js';
import { ExampleLink } from '../policy/finding.js';
import { Badge, To, type Tone } from '../ui/bits.js';
import { ruleCaption, ruleTitle, someOf } from '../ui/format.js';
import { Notice } from '../ui/states.js';

const MOST_NAMES = 8;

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
            <p className="why faint">
              Was {treatmentText(before)}. Now {treatmentText(after)}.
              {except.length > 0 &&
                ` The rest is decided first by ${nameRules(except.slice(0, 6), except.length > 6)}.`}{' '}
              <ExampleLink example={example} firewall={firewall} />
            </p>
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
    <>
      <strong title={of.join(', ')}>{someOf(of, MOST_NAMES) || any}</strong>
      {except.length > 0 && (
        <span className="except" title={except.join(', ')}>
          <b className="tone bad">except</b> {someOf(except, MOST_NAMES)}
        </span>
      )}
    </>
  );
}

function Flow({ traffic }: { traffic: Traffic }): ReactNode {
  const { family, sentBy, from, to, service, conditions, exact } = traffic;
  const isAny = ({ of, except }: Choice): boolean => of.length + except.length === 0;
  const side = (verb: string, { of, except }: Choice): string[] => [
    ...(of.length > 0 ? [`${verb} ${someOf(of, MOST_NAMES)}`] : []),
    ...(except.length > 0 ? [`not ${verb} ${someOf(except, MOST_NAMES)}`] : []),
  ];
  const terms = [...side('arriving on', traffic.in), ...side('leaving by', traffic.out), ...conditions];
  return (
    <div className="traffic">
      <div>
        {!exact && <Badge tone="warn">Some of</Badge>} {sentBy === 'firewall' && <strong>The firewall itself</strong>}
        {sentBy !== 'firewall' ? (
          <Names choice={from} any={sentBy === 'others' ? 'Any other host' : 'Anywhere'} />
        ) : (
          !isAny(from) && (
            <span className="except">
              as <Names choice={from} any="any address" />
            </span>
          )
        )}
        {terms.length > 0 && <span className="except">{terms.join('; ')}</span>}
      </div>
      <To />
      <div>
        <Names choice={to} any="Anywhere" />
      </div>
      <div>
        {family === 6 && <Badge>IPv6</Badge>} <Names choice={service} any="Any service" />
      </div>
    </div>
  );
}
