import type { Origin } from '../../resolve/resolved.js';
import type { Example } from '../example.js';
import { nameRules, referenceTo, type RuleReference } from '../subject.js';

/** Each kind of finding, with what it means. */
export const FINDING_KINDS = {
  test: 'A test of the policy does not hold.',
  shadowed: 'No packet reaches the rule, because earlier rules take them all.',
  redundant: 'Packets reach the rule, but removing it changes nothing.',
  'hidden-by-nat': 'The rule cannot match, because NAT has changed its packets by then.',
  'upstream-blocks': 'A firewall accepts traffic that one before it on the path blocks.',
  'upstream-passes': 'A firewall passes traffic that a later one on the path denies.',
  generalization: 'The rule matches all that an earlier rule with another action matches, and more.',
  correlation: 'The rule and an earlier one with another action overlap in part, so their order matters.',
  irrelevant: 'The rule matches no traffic that can cross the firewall.',
  'path-redundancy': 'The rule denies only traffic that a firewall before it on the path blocks.',
  'path-correlation': 'The rule and one of a firewall before it on the path overlap in part.',
  unused: 'No rule uses the object.',
} as const;
export type FindingKind = keyof typeof FINDING_KINDS;

/** A finding names at most so many other rules. */
export const MAX_RELATED = 20;

export interface RelatedRule extends RuleReference {
  readonly firewall: string;
}

export interface Finding {
  readonly kind: FindingKind;
  /** A warning is most likely a mistake. A note is often meant. */
  readonly severity: 'warning' | 'note';
  /** These three are `null` for a finding about an object. */
  readonly firewall: string | null;
  readonly ruleSet: string | null;
  readonly position: number | null;
  /** Of the rule or object. */
  readonly id: string;
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** The positions of the other rules involved, but for those that options add. */
  readonly related: readonly number[];
  readonly relatedRules: readonly RelatedRule[];
  /** Still more rules are involved. */
  readonly moreRelated: boolean;
  readonly example: Example | null;
  /** For `shadowed`: some of the rule's packets get another action than its own. */
  readonly actionDiffers?: boolean;
  /** For `shadowed`: a packet that still reaches the rule, although none does that the finding speaks of. */
  readonly exception?: Example;
  /** Between firewalls: those that the traffic crosses, in order. The example is as it arrives at the first. */
  readonly path?: readonly string[];
}

/** The rules that a finding names, each once, in the order of their lines. */
export class Related {
  private readonly origins = new Map<string, Origin>();
  more = false;

  add(origin: Origin): void {
    if (this.origins.size < MAX_RELATED) this.origins.set(origin.id, origin);
    else this.more ||= !this.origins.has(origin.id);
  }

  has({ id }: Origin): boolean {
    return this.origins.has(id);
  }

  get size(): number {
    return this.origins.size;
  }

  get rules(): RuleReference[] {
    const rank = ({ id, at, position }: Origin): number =>
      id === 'glacis:default' ? 2 ** 31 : position < 0 ? 0 : at.line;
    return [...this.origins.values()].sort((a, b) => rank(a) - rank(b) || a.position - b.position).map(referenceTo);
  }

  /** For a message, which names only the first few. */
  get names(): string {
    return nameRules(this.rules.slice(0, 6), this.more || this.size > 6);
  }
}

export interface Details extends Pick<Finding, 'actionDiffers' | 'exception' | 'path'> {
  readonly severity: Finding['severity'];
  /** What follows the rule's name. */
  readonly text: string;
  readonly related?: Related;
  /** The firewall of the related rules, if it is another. */
  readonly relatedFirewall?: string;
  readonly example?: Example | null;
}

export function findingOf(kind: FindingKind, firewall: string, origin: Origin, details: Details): Finding {
  const { severity, text, related = new Related(), relatedFirewall = firewall, example = null, ...more } = details;
  const { rules } = related;
  return {
    kind,
    severity,
    firewall,
    ruleSet: origin.ruleSet,
    position: origin.position,
    id: origin.id,
    file: origin.at.file,
    line: origin.at.line,
    message: `${nameRules([referenceTo(origin)])} ${text}`,
    related: rules.flatMap(({ position }) => (position < 0 ? [] : position)),
    relatedRules: rules.map((rule) => ({ firewall: relatedFirewall, ...rule })),
    moreRelated: related.more,
    example,
    ...more,
  };
}
