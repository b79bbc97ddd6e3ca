import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Example, Finding } from '../../../compiler/index.js';
import { flowText } from '../../../compiler/analysis/describe/text.js';
import { Badge } from '../ui/bits.js';
import { capital, ruleTitle, words } from '../ui/format.js';
import { linkTo } from '../ui/links.js';
import { SEVERITY_TONE } from '../ui/states.js';

/** The trace is of the rules that are in force, which may not be those that the example is about. */
export function ExampleLink({ example, firewall }: { example: Example; firewall?: string | null }): ReactNode {
  const { assuming, ...packet } = example;
  return (
    <span className="faint">
      For example{' '}
      <Link
        href={linkTo('trace', { firewall, ...packet, in: packet.in ?? 'local' })}
        title="Trace it through the rules in force"
      >
        <code>{flowText(packet).replace('->', '→')}</code>
      </Link>
      {assuming && `, if ${assuming.join(' and ')}`}
    </span>
  );
}

export function FindingKind({ finding }: { finding: Finding }): ReactNode {
  return <Badge tone={SEVERITY_TONE[finding.severity]}>{words(finding.kind)}</Badge>;
}

/** With a revision, the other rules that it names are links. */
export function FindingItem({ finding, revision }: { finding: Finding; revision?: number }): ReactNode {
  const { message, example, firewall, path, relatedRules } = finding;
  return (
    <li className="stack tight">
      <p>
        <FindingKind finding={finding} /> {capital(message)}
      </p>
      {revision !== undefined && relatedRules.length > 0 && (
        <p className="links">
          {relatedRules.map((rule, index) => (
            <Link key={index} href={linkTo('policy', { firewall: rule.firewall, revision, rule: rule.id })}>
              {rule.firewall === firewall ? ruleTitle(rule) : `${rule.firewall}: ${ruleTitle(rule)}`}
            </Link>
          ))}
        </p>
      )}
      {example && <ExampleLink example={example} firewall={path?.[0] ?? firewall} />}
    </li>
  );
}
