import { Diagnostics, PolicyError, type SourcePosition } from '../../../diagnostic.js';
import type { Firewall } from '../../../model/firewall.js';
import { formatCidr, LAST_ADDRESS, type Family } from '../../../model/ip.js';
import { flatten } from '../../../model/lookup.js';
import type { Named, Policy, PolicyObject, Reference } from '../../../model/objects.js';
import type { Field, RuleBase, RuleSet } from '../../../model/rules.js';

/** Firewall Builder makes a chain of each rule set, and adds to its name. */
const MAX_NAME = 16;

export type GrowingPolicy = Policy & { readonly objects: Map<string, PolicyObject> };

export function cannotSay({ at }: { at: SourcePosition }, what: string): PolicyError {
  return new PolicyError(at, `the .fwb format cannot say ${what}`);
}

/** Makes the objects and rule sets that one firewall needs in Firewall Builder's terms. */
export class Workshop {
  readonly ruleSets: RuleSet[] = [];
  private readonly copies = new Map<string, number>();

  constructor(
    readonly policy: GrowingPolicy,
    readonly firewall: Firewall,
    readonly diagnostics: Diagnostics,
  ) {}

  /** Objects with the same key are the same. */
  object(key: string, name: string, make: (named: Named) => PolicyObject): Reference {
    const [id, { at }] = [`made:${key}`, this.firewall];
    this.policy.objects.set(id, make({ id, name, comment: '', at, implicit: true }));
    return { id, at };
  }

  custom(name: string, iptables: string, family?: Family): Reference {
    return this.object(iptables, name, (named) => ({ kind: 'custom', ...named, family, code: { iptables } }));
  }

  /** Firewall Builder takes one negated address to say nothing of the other family. A negated group says it all. */
  addresses(written: Field | undefined): Field | undefined {
    const field = written && this.withoutZeros(written);
    const [only, more] = field?.objects ?? [];
    if (!field?.negated || !only || more) return field;
    const name = this.policy.objects.get(only.id)?.name ?? '';
    return {
      negated: true,
      objects: [
        this.object(`group ${only.id}`, name, (named) => ({ kind: 'group', ...named, of: 'address', members: [only] })),
      ],
    };
  }

  /** Firewall Builder refuses the network /0 and the address zero as likely slips, so they are spelt otherwise. */
  private withoutZeros(field: Field): Field {
    const objects = flatten(this.policy, field.objects, 'address');
    const replaced = objects.map((object): Reference => {
      const isZero =
        object.kind === 'network' ? object.prefix === 0 : object.kind === 'address' && object.address === 0n;
      if (!isZero || !('prefix' in object)) return object;
      const { id, name, family } = object;
      if (object.kind === 'address')
        return this.object(id, name, (named) => ({ kind: 'range', ...named, family, first: 0n, last: 0n }));
      const members = [0n, LAST_ADDRESS[family] / 2n + 1n].map((address) => {
        const half = { family, address, prefix: 1 };
        return this.object(formatCidr(half), formatCidr(half), (named) => ({ kind: 'network', ...named, ...half }));
      });
      return this.object(id, name, (named) => ({ kind: 'group', ...named, of: 'address', members }));
    });
    return replaced.every((each, index) => each === objects[index]) ? field : { ...field, objects: replaced };
  }

  /** Adds a rule set. Its rules are numbered here. */
  ruleSet(wanted: string, set: Pick<RuleSet, 'kind' | 'top' | 'families' | 'rules'>): Reference {
    const stem = wanted.replace(/[^\w-]/g, '_').slice(0, MAX_NAME);
    const copies = (this.copies.get(stem) ?? 0) + 1;
    this.copies.set(stem, copies);
    const name = copies === 1 ? stem : `${stem}.${copies}`;
    const rules = set.rules.map((rule, position) => ({ ...rule, position }));
    return this.object(`${this.firewall.id} ${name}`, name, (named) => {
      const made = { ...named, markingOnly: false, diagnostics: [], ...set, rules } as RuleSet;
      this.ruleSets[set.top ? 'unshift' : 'push'](made);
      return made;
    });
  }

  /** Runs `lower` on each rule. A fault in an enabled one is reported, and the others go on. */
  each<Rule extends RuleBase>(ruleSet: RuleSet & { rules: readonly Rule[] }, lower: (rule: Rule) => Rule[]): Rule[] {
    for (const found of ruleSet.diagnostics) this.diagnostics.add(found.severity, found, found.message);
    return ruleSet.rules.flatMap((rule: Rule) => {
      const sink = rule.disabled ? new Diagnostics() : this.diagnostics;
      const made = sink.attempt(() => lower(rule), `${ruleSet.name} rule ${rule.position}`) ?? [];
      return made.map((each) => ({ ...each, disabled: rule.disabled }));
    });
  }
}
