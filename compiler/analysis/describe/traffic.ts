import { formatIpRange, type Family } from '../../model/ip.js';
import { contains, type Ranges } from '../../model/ranges.js';
import { describeUnknown } from '../example.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { firstPackets, type Universe } from '../walk/universe.js';
import { servicesIn } from './services.js';
import { hullOf, simplify, termsOf, type Term } from './terms.js';
import type { Choice, Vocabulary } from './vocabulary.js';

/** All packets from some sources to some destinations for some services: new connections, unless it says otherwise. */
export interface Traffic {
  readonly family: Family;
  readonly sentBy: 'anyone' | 'others' | 'firewall';
  /** In the policy's names. */
  readonly from: Choice;
  readonly to: Choice;
  readonly service: Choice;
  readonly in: Choice;
  readonly out: Choice;
  /** The same addresses as networks and ranges. Run-time sets that `from` and `to` name narrow them. */
  readonly sources: readonly string[];
  readonly destinations: readonly string[];
  readonly conditions: readonly string[];
  /** Otherwise only some of these packets are meant. */
  readonly exact: boolean;
}

/** Puts sets into words. */
export class Describer {
  /** What is left of a set is described in each of these in turn. The later groups are used only as a last resort. */
  private readonly tiers: readonly (readonly Node[])[];
  private vocabulary?: Vocabulary;

  constructor(
    private readonly space: Space,
    private readonly universe: Universe,
    private readonly makeVocabulary: () => Vocabulary,
  ) {
    const { opening, ordinary, real, possible, looped } = universe;
    const first = space.or(opening, space.and(ordinary, firstPackets(space, 'untracked')));
    const usual = [first, ordinary];
    this.tiers = [usual.map((tier) => space.minus(tier, looped)), usual, [real], [possible]];
  }

  /** The set exactly, or nothing if that takes more than `most` lines. `care`: the packets that are asked about. */
  exactly(set: Node, ruleIds: readonly string[], most: number, care = FULL): Traffic[] | undefined {
    const found: [Term, Traffic['sentBy']][] = [];
    for (const [part, sentBy] of this.partsOf(set, care)) {
      for (const term of termsOf(this.space, part)) if (found.push([term, sentBy]) > most) return undefined;
    }
    return found.map(([term, sentBy]) => this.inWords(term, sentBy, ruleIds, true));
  }

  /** A line that has all of the set, and perhaps more. */
  roughly(set: Node, ruleIds: readonly string[], care = FULL): Traffic[] {
    const { space, universe } = this;
    const tier =
      this.tiers.map((tiers) => space.all([set, care, tiers.at(-1)!])).find((packets) => packets !== EMPTY) ?? EMPTY;
    const isSent = space.within(tier, universe.sent);
    return [this.inWords(hullOf(space, tier), isSent ? 'firewall' : 'anyone', ruleIds, false)];
  }

  private *partsOf(set: Node, care: Node): Generator<[Node, Traffic['sentBy']]> {
    const { space, universe } = this;
    let left = set;
    for (const tiers of this.tiers) {
      for (const tier of tiers.map((each) => space.and(each, care))) {
        for (const sent of [false, true]) {
          const side = sent ? universe.sent : space.not(universe.sent);
          const within = space.and(tier, side);
          const packets = space.and(left, within);
          if (packets === EMPTY) continue;
          const part = simplify(space, packets, within, sent ? 'source' : undefined);
          const isGeneral = !sent && space.within(space.and(part, tier), set);
          yield [part, sent ? 'firewall' : isGeneral ? 'anyone' : 'others'];
          left = space.minus(left, isGeneral ? part : space.and(part, side));
        }
      }
      if (left !== set) return;
    }
  }

  private inWords(term: Term, sentBy: Traffic['sentBy'], ruleIds: readonly string[], exact: boolean): Traffic {
    const { space } = this;
    const vocabulary = (this.vocabulary ??= this.makeVocabulary());
    const [of, except] = [term.services, space.not(term.services)].map((set) =>
      servicesIn(space, set).map((text) => vocabulary.service(text)),
    ) as [string[], string[]];
    const from = vocabulary.end('source', term.sources, term.given, ruleIds);
    const to = vocabulary.end('destination', term.destinations, term.given, ruleIds);
    const unsaid = term.given.filter((each) => !from.said.includes(each) && !to.said.includes(each));
    const literal = (ranges: Ranges): string[] => ranges.map((range) => formatIpRange(range, space.family));
    return {
      family: space.family,
      sentBy,
      from: from.choice,
      to: to.choice,
      service: except.length < of.length ? { of: [], except } : { of, except: [] },
      in: sentBy === 'firewall' ? { of: [], except: [] } : this.interfaces(term.in),
      out: this.interfaces(term.out),
      sources: literal(term.sources),
      destinations: literal(term.destinations),
      conditions: [
        ...term.conditions,
        ...unsaid.map(([unknown, holds]) => `${holds ? 'if' : 'unless'} ${describeUnknown(unknown)}`),
      ],
      exact,
    };
  }

  private interfaces(numbers: Ranges): Choice {
    const { patterns } = this.space.names;
    const isOpen = contains(numbers, BigInt(patterns.indexOf('*')));
    const listed = patterns.filter((name, index) => name && contains(numbers, BigInt(index)) !== isOpen) as string[];
    return isOpen ? { of: [], except: listed.filter((name) => name !== 'lo') } : { of: listed, except: [] };
  }
}
