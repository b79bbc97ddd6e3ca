import type { End } from '../../conditions/fields.js';
import { formatIpRange, LAST_ADDRESS, type Family } from '../../model/ip.js';
import type { Policy } from '../../model/objects.js';
import { complement, covers, intersect, normalize, overlaps, type Ranges } from '../../model/ranges.js';
import { addressOf } from '../subject.js';
import type { Surroundings } from '../walk/surroundings.js';
import { PolicyNames, type NamedRanges } from './policy-names.js';
import type { Given } from './terms.js';

/** The things of `of`, or anything if it is empty, but for those of `except`. */
export interface Choice {
  readonly of: readonly string[];
  readonly except: readonly string[];
}

/** The names that policies have for addresses and services of one family. Earlier policies are preferred. */
export class Vocabulary {
  private readonly names: readonly PolicyNames[];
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
    this.names = policies.map((policy) => PolicyNames.of(policy, family));
  }

  private nameOf(ranges: Ranges): string | undefined {
    return this.names.map((names) => names.ofAddresses(ranges)).find(Boolean);
  }

  service(text: string): string {
    return labelled(this.names.map((names) => names.ofService(text)).find(Boolean), text);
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
    const hints = ruleIds.flatMap((id) => this.names.flatMap((names) => names.usedBy(id)));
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
    const whole = left.length > 1 && this.nameOf(left);
    return [...items, ...(whole ? [whole] : left.map((range) => say(this.nameOf([range]), [range])))];
  }
}

function labelled(name: string | undefined, literal: string): string {
  return !name ? literal : name.includes(literal) ? name : `${name} (${literal})`;
}
