import type { End } from '../../conditions/fields.js';
import { formatIpRange, isLoopback, LAST_ADDRESS, networkOf, type Family } from '../../model/ip.js';
import type { Policy, PolicyObject, Reference } from '../../model/objects.js';
import { complement, covers, intersect, normalize, overlaps, span, type Ranges } from '../../model/ranges.js';
import type { NatRule, PolicyRule } from '../../model/rules.js';
import { addressOf } from '../subject.js';
import type { Surroundings } from '../walk/surroundings.js';
import { serviceText } from './services.js';
import type { Given } from './terms.js';

/** The things of `of`, or anything if it is empty, but for those of `except`. */
export interface Choice {
  readonly of: readonly string[];
  readonly except: readonly string[];
}

interface NamedRanges {
  readonly name: string;
  readonly ranges: Ranges;
}

/** The names that policies have for addresses and services of one family. Earlier policies are preferred. */
export class Vocabulary {
  private readonly addressNames = new Map<string, string>();
  private readonly serviceNames = new Map<string, string>();
  private readonly known = new Map<PolicyObject, Ranges>();
  private readonly rules = new Map<string, { policy: Policy; rule: PolicyRule | NatRule }[]>();
  private readonly standing: readonly NamedRanges[];

  constructor(
    policies: readonly Policy[],
    private readonly family: Family,
    private readonly around: Surroundings,
  ) {
    const { own, broadcast, multicast } = around;
    this.standing = [
      {
        name: 'the firewall (broadcast and multicast included)',
        ranges: normalize([...own, ...broadcast, ...multicast]),
      },
      { name: 'the firewall', ranges: own },
    ];
    for (const policy of policies) for (const object of policy.objects.values()) this.learn(policy, object);
  }

  private learn(policy: Policy, object: PolicyObject): void {
    if (object.kind === 'policy' || object.kind === 'nat')
      for (const rule of object.rules) this.rules.set(rule.id, [...(this.rules.get(rule.id) ?? []), { policy, rule }]);
    const service = serviceText(object, this.family);
    // A value that is written in place has only itself for a name.
    if (object.implicit && /^[^/]+\/\d|^[\d{]|:/.test(object.name)) return;
    if (service && !this.serviceNames.has(service)) this.serviceNames.set(service, object.name);
    // A host's name says more than that of its interface, and a folder's says nothing.
    if (object.kind === 'interface' || (object.kind === 'group' && policy.stock?.has(object.id))) return;
    const key = this.rangesOf(policy, object).join();
    if (key && !this.addressNames.has(key)) this.addressNames.set(key, object.name);
  }

  /** The object's fixed addresses. */
  private rangesOf(policy: Policy, object: PolicyObject | undefined): Ranges {
    if (!object) return [];
    if (object.kind === 'address')
      return object.family === this.family && !isLoopback(object) ? span(object.address) : [];
    if (object.kind === 'network') return object.family === this.family ? [networkOf(object)] : [];
    if (object.kind === 'range') return object.family === this.family ? span(object.first, object.last) : [];
    let ranges = this.known.get(object);
    if (!ranges) {
      this.known.set(object, []);
      const parts = partsOf(object).flatMap(({ id }) => this.rangesOf(policy, policy.objects.get(id)));
      this.known.set(object, (ranges = normalize(parts)));
    }
    return ranges;
  }

  service(text: string): string {
    return labelled(this.serviceNames.get(text), text);
  }

  /** One end of some traffic. `said`: what it tells of the run-time sets that the address is in or is not in. */
  end(
    end: End,
    ranges: Ranges,
    given: readonly Given[],
    ruleIds: readonly string[],
  ): { choice: Choice; said: Given[] } {
    const { own, notDynamic } = this.around;
    const sets = given.flatMap((each) => {
      const [{ test, translated }, holds] = each;
      if (test.kind !== 'set' || test.end !== end || translated) return [];
      const isOwn = test.set.kind === 'interface';
      return { each, holds, isOwn, name: isOwn ? addressOf(test.set.source) : test.set.label };
    });
    const isAll = (wider: Ranges): boolean => complement(normalize(wider), LAST_ADDRESS[this.family]).length === 0;
    const within = sets.find(({ holds, isOwn }) => holds && isAll(isOwn ? [...ranges, ...notDynamic] : ranges));
    const outside = sets.filter(({ holds }) => !holds);
    // "The firewall" stands for its dynamic addresses too.
    const goesWithout = !within && (!overlaps(ranges, own) || covers(notDynamic, ranges));
    const { of, except } = within ? { of: [within.name], except: [] } : this.addresses(ranges, ruleIds);
    const choice = {
      of,
      except: [...except, ...outside.flatMap(({ isOwn, name }) => (isOwn && goesWithout ? [] : name))],
    };
    return { choice, said: [...(within ? [within] : []), ...outside].map(({ each }) => each) };
  }

  /** The shortest way to say these addresses, by preference with the objects that these rules use. */
  private addresses(ranges: Ranges, ruleIds: readonly string[]): Choice {
    const hints = ruleIds
      .flatMap((id) => this.rules.get(id) ?? [])
      .flatMap(({ policy, rule }) =>
        [...(rule.source?.objects ?? []), ...(rule.destination?.objects ?? [])].flatMap(({ id }) => {
          const object = policy.objects.get(id);
          return object ? { name: object.name, ranges: this.rangesOf(policy, object) } : [];
        }),
      );
    const names = [...this.standing, ...hints].filter((named) => named.ranges.length > 0);
    const rest = complement(ranges, LAST_ADDRESS[this.family]);
    if (rest.length === 0) return { of: [], except: [] };
    const touched = names.filter((named) => overlaps(named.ranges, ranges));
    const hulls = [normalize(hints.filter((named) => touched.includes(named)).flatMap((named) => named.ranges))];
    const wider = [...touched.map((named) => named.ranges), ...hulls].filter((hull) => covers(hull, ranges));
    const choices = [
      { of: this.list(ranges, names), except: [] },
      ...wider.map((hull) => ({ of: this.list(hull, names), except: this.list(intersect(hull, rest), names) })),
      { of: [], except: this.list(rest, names) },
    ];
    // A bare range is the hardest to read.
    const length = ({ of, except }: Choice): number =>
      [...of, ...except].reduce(
        (sum, item) => sum + (/^[\da-f.:]+-[\da-f.:]+$/.test(item) ? 1.4 : 1),
        of.length > 0 ? 0 : 0.5,
      );
    return choices.reduce((best, choice) => (length(choice) < length(best) ? choice : best));
  }

  private list(ranges: Ranges, names: readonly NamedRanges[]): string[] {
    const say = (name: string | undefined, [only, ...more]: Ranges): string =>
      only && more.length === 0 ? labelled(name, formatIpRange(only, this.family)) : (name ?? '');
    const items: string[] = [];
    let left = ranges;
    const size = (named: NamedRanges): number =>
      named.ranges.reduce((sum, [first, last]) => sum + Number(last - first) + 1, 0);
    const within = names.filter((each) => covers(ranges, each.ranges)).sort((a, b) => size(b) - size(a));
    const allNamed = normalize(within.flatMap((named) => named.ranges));
    for (const named of within) {
      const rest = intersect(left, complement(named.ranges, LAST_ADDRESS[this.family]));
      // A name that only cuts a piece out of a range is no help, unless the other pieces have names too.
      if (!overlaps(left, named.ranges) || (rest.length >= left.length && !covers(allNamed, ranges))) continue;
      items.push(say(named.name, named.ranges));
      left = rest;
    }
    const whole = left.length > 1 && this.addressNames.get(left.join());
    return [...items, ...(whole ? [whole] : left.map((range) => say(this.addressNames.get(range.join()), [range])))];
  }
}

function partsOf(object: PolicyObject): readonly Reference[] {
  if (object.kind === 'group') return object.members;
  if (object.kind === 'interface') return [...object.addresses, ...object.subInterfaces];
  return 'interfaces' in object ? object.interfaces : [];
}

function labelled(name: string | undefined, literal: string): string {
  return !name ? literal : name.includes(literal) ? name : `${name} (${literal})`;
}
