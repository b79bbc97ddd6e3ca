import { addTo } from '../../collections.js';
import { isLoopback, networkOf, type Family } from '../../model/ip.js';
import type { Policy, PolicyObject, Reference } from '../../model/objects.js';
import { normalize, span, type Ranges } from '../../model/ranges.js';
import type { NatRule, PolicyRule } from '../../model/rules.js';
import { serviceText } from './services.js';

export interface NamedRanges {
  readonly name: string;
  readonly ranges: Ranges;
}

/** A policy may have thousands of firewalls, each of which is described in its words. */
const LEARNT: Record<Family, WeakMap<Policy['objects'], PolicyNames>> = { 4: new WeakMap(), 6: new WeakMap() };

/** The names that one policy has for the addresses and services of one family. */
export class PolicyNames {
  private readonly addresses = new Map<string, string>();
  private readonly services = new Map<string, string>();
  private readonly known = new Map<PolicyObject, Ranges>();
  private readonly rules = new Map<string, (PolicyRule | NatRule)[]>();

  private constructor(
    private readonly policy: Policy,
    private readonly family: Family,
  ) {
    for (const object of policy.objects.values()) this.learn(object);
  }

  static of(policy: Policy, family: Family): PolicyNames {
    const names = LEARNT[family].get(policy.objects) ?? new PolicyNames(policy, family);
    LEARNT[family].set(policy.objects, names);
    return names;
  }

  ofAddresses(ranges: Ranges): string | undefined {
    return this.addresses.get(ranges.join());
  }

  ofService(text: string): string | undefined {
    return this.services.get(text);
  }

  /** The sources and destinations of the rules with this id. */
  usedBy(ruleId: string): NamedRanges[] {
    return (this.rules.get(ruleId) ?? [])
      .flatMap(({ source, destination }) => [...(source?.objects ?? []), ...(destination?.objects ?? [])])
      .flatMap(({ id }) => this.policy.objects.get(id) ?? [])
      .map((object) => ({ name: object.name, ranges: this.rangesOf(object) }));
  }

  private learn(object: PolicyObject): void {
    if (object.kind === 'policy' || object.kind === 'nat')
      for (const rule of object.rules) addTo(this.rules, rule.id, rule);
    // A value that is written in place has only itself for a name.
    if (object.implicit && /^[^/]+\/\d|^[\d{]|:/.test(object.name)) return;
    const service = serviceText(object, this.family);
    if (service && !this.services.has(service)) this.services.set(service, object.name);
    // A host's name says more than that of its interface, and a folder's says nothing.
    if (object.kind === 'interface' || (object.kind === 'group' && this.policy.stock?.has(object.id))) return;
    const key = this.rangesOf(object).join();
    if (key && !this.addresses.has(key)) this.addresses.set(key, object.name);
  }

  /** The object's fixed addresses. */
  private rangesOf(object: PolicyObject | undefined): Ranges {
    if (!object) return [];
    if (object.kind === 'address')
      return object.family === this.family && !isLoopback(object) ? span(object.address) : [];
    if (object.kind === 'network') return object.family === this.family ? [networkOf(object)] : [];
    if (object.kind === 'range') return object.family === this.family ? span(object.first, object.last) : [];
    let ranges = this.known.get(object);
    if (!ranges) {
      this.known.set(object, []);
      const parts = partsOf(object).flatMap(({ id }) => this.rangesOf(this.policy.objects.get(id)));
      this.known.set(object, (ranges = normalize(parts)));
    }
    return ranges;
  }
}

function partsOf(object: PolicyObject): readonly Reference[] {
  if (object.kind === 'group') return object.members;
  if (object.kind === 'interface') return [...object.addresses, ...object.subInterfaces];
  return 'interfaces' in object ? object.interfaces : [];
}
