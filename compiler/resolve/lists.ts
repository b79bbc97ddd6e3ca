import { NEVER } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import { lookup } from '../model/lookup.js';
import type { Reference } from '../model/objects.js';
import type { NatRuleSet, PolicyRuleSet, RuleBase, RuleSet } from '../model/rules.js';
import { describeOrigin, type Origin, type Rule, type Stage } from './resolved.js';
import { checkSemantics } from './semantics.js';
import type { Scope } from './scope.js';

export const MAX_BRANCH_DEPTH = 32;
const NOWHERE = 'nowhere';

type Branchable = PolicyRuleSet | NatRuleSet;
type HasRules<Source> = { readonly rules: readonly Source[] };

/** Collects one family's rule lists. A rule set that is branched to is resolved once for each stage. */
export class Lists {
  readonly lists = new Map<string, Rule[]>();
  private readonly names = new Map<string, string>();
  private readonly open: RuleSet[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly family: Family,
  ) {}

  /** The rule sets of a kind at which this family's packets start. */
  top<Kind extends Branchable['kind']>(kind: Kind): Extract<Branchable, { kind: Kind }>[] {
    const found = this.scope.ruleSets.filter(
      (ruleSet) => ruleSet.kind === kind && ruleSet.top && ruleSet.families.includes(this.family),
    );
    return found as Extract<Branchable, { kind: Kind }>[];
  }

  append(stage: Stage, rules: readonly Rule[]): void {
    if (rules.length > 0) this.lists.set(stage, [...(this.lists.get(stage) ?? []), ...rules]);
  }

  resolve<Source extends RuleBase>(ruleSet: Branchable & HasRules<Source>, each: (rule: Source) => Rule[]): Rule[] {
    this.open.push(ruleSet);
    const rules = forEachRule<Source, Rule>(this.scope, ruleSet, each).filter(({ match }) => match !== NEVER);
    this.open.pop();
    return rules;
  }

  /** The rule set that a branch names or, in a cluster, the one that replaces it on this member. */
  target<Kind extends Branchable['kind']>(reference: Reference, kind: Kind): Extract<Branchable, { kind: Kind }> {
    const { policy, unit, ruleSets } = this.scope;
    const named = lookup<Branchable['kind']>(policy, reference, kind);
    const replaced =
      !ruleSets.includes(named) && [...unit.firewall.ruleSets, ...(unit.cluster?.ruleSets ?? [])].includes(named);
    const inForce = replaced ? ruleSets.find((other) => other.kind === kind && other.name === named.name) : named;
    return inForce as Extract<Branchable, { kind: Kind }>;
  }

  /** The name of the list that a branch leads to. `variant` keeps apart the lists that one rule set gives. */
  branch<Source extends RuleBase>(
    { at }: RuleBase,
    ruleSet: Branchable & HasRules<Source>,
    variant: string,
    each: (rule: Source) => Rule[],
  ): string {
    if (ruleSet.top && this.scope.ruleSets.includes(ruleSet)) {
      this.scope.warn(at, `a branch to the firewall's own top rule set "${ruleSet.name}" does nothing`);
      this.lists.set(NOWHERE, []);
      return NOWHERE;
    }
    if (this.open.includes(ruleSet)) {
      const loop = [...this.open.slice(this.open.indexOf(ruleSet)), ruleSet].map(({ name }) => `"${name}"`);
      throw new PolicyError(at, `branches form a loop: ${loop.join(' > ')}`);
    }
    if (this.open.length > MAX_BRANCH_DEPTH) throw new PolicyError(at, `branches nest over ${MAX_BRANCH_DEPTH} deep`);

    const key = `${variant}/${ruleSet.id}`;
    let name = this.names.get(key);
    if (name === undefined) {
      this.names.set(key, (name = `${variant}/${ruleSet.name}/${this.names.size}`));
      const applies = ruleSet.families.includes(this.family);
      this.lists.set(name, applies ? this.resolve(ruleSet, each) : []);
    }
    return name;
  }
}

/** Runs `each` on the enabled rules. A fault in one is reported under its name, and the others go on. */
export function forEachRule<Source extends RuleBase, Result>(
  scope: Scope,
  ruleSet: Pick<RuleSet, 'id' | 'name' | 'diagnostics'> & HasRules<Source>,
  each: (rule: Source) => Result[],
): Result[] {
  for (const found of ruleSet.diagnostics) {
    scope.diagnostics.add(
      found.severity,
      found,
      `${found.message.startsWith('rule') ? ruleSet.name : `${ruleSet.name}:`} ${found.message}`,
    );
  }
  const outer = scope.subject;
  const results = ruleSet.rules.flatMap((rule) => {
    if (rule.disabled) return [];
    const subject = (scope.subject = describeOrigin({ ruleSet: ruleSet.name, position: rule.position, comment: '' }));
    const work = (): Result[] => {
      if (scope.rulesById.get(rule.id) !== rule) admit(scope, rule);
      return each(rule);
    };
    return scope.diagnostics.attempt(work, subject) ?? [];
  });
  scope.subject = outer;
  return results;
}

/** The checks that a rule needs once, however many stages and families it serves. */
function admit(scope: Scope, rule: RuleBase): void {
  const twin = scope.policy.objects.get(rule.id);
  if (twin?.kind === 'broken') throw new PolicyError(twin.at, twin.fault);
  const namesake = scope.rulesById.get(rule.id);
  if (namesake) {
    const place = `${namesake.at.file}:${namesake.at.line}`;
    throw new PolicyError(rule.at, `the rule at ${place} is also known as "${rule.id}"; give each its own name`);
  }
  checkSemantics(scope, rule);
  scope.rulesById.set(rule.id, rule);
}

export function originOf(rule: RuleBase, ruleSet: RuleSet, action: string): Origin {
  const comment = [rule.name, rule.comment].filter(Boolean).join('\n');
  const { id, position, platform, at } = rule;
  return { id, ruleSet: ruleSet.name, position, action, comment, platform, at };
}
