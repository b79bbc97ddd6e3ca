/** Questions about the connections that a firewall lets through, with its addresses and routes as the policy has them. */
import { ALWAYS, type Condition } from '../conditions/condition.js';
import type { Packet } from '../interpreter/packet.js';
import { FAMILIES, type Family } from '../model/ip.js';
import type { ResolvedFirewall } from '../resolve/resolved.js';
import { translationText } from './describe/text.js';
import { Describer, type Traffic } from './describe/traffic.js';
import { Vocabulary } from './describe/vocabulary.js';
import { Examples, packetAt, type Example } from './example.js';
import type { Budget } from './sets/algebra.js';
import { EMPTY, type Node } from './sets/nodes.js';
import { namesIn, namesInConditions, Space } from './sets/space.js';
import { distinctRules, referenceTo, type RuleReference, type Subject } from './subject.js';
import type { Entry } from './walk/flatten.js';
import { journeyOf, stops, type Journey } from './walk/journey.js';
import { outcomeOf } from './walk/outcomes.js';
import { firstPackets, synIfTcp, universeOf, type Universe } from './walk/universe.js';
import { plainView, setOf } from './walk/view.js';

/** Which first packets of connections to ask about. */
export interface Question extends Budget {
  /** Holds for the packet as it arrives or is sent. Its path and outbound interface are those that it will get. */
  readonly match?: Condition;
  /** Holds once its destination is translated. */
  readonly translated?: Condition;
  /** Holds at either of those two points, as when a server is named by its public or its private address. */
  readonly either?: Condition;
  /** Include packets that arrive on an interface which their source is not behind. */
  readonly spoofed?: boolean;
  readonly families?: readonly Family[];
}

export interface Decision {
  readonly verdict: string;
  readonly rule: RuleReference;
  readonly example: Example;
}

export interface Answer extends Decision {
  /** What NAT does to all of this traffic. */
  readonly translation: string | null;
  readonly traffic: readonly Traffic[];
}

export interface Answers {
  readonly answers: readonly Answer[];
  /** Rules with a custom action that some of the packets meet. They are taken to let the packets go on. */
  readonly customActions: readonly RuleReference[];
}

/** One rule's answer takes at most so many lines, and is otherwise not exact. */
const MAX_ANSWER_LINES = 10_000;

interface Setting {
  readonly journey: Journey;
  readonly universe: Universe;
  /** All the packets that questions are about, and those that this one is. */
  readonly care: Node;
  readonly region: Node;
}

function settingOf(firewall: ResolvedFirewall, family: Family, question: Question): Setting {
  const { match = ALWAYS, translated = ALWAYS, either = ALWAYS } = question;
  const space = new Space(
    family,
    [...namesIn(firewall, family), ...namesInConditions([match, translated, either])],
    question,
  );
  const journey = journeyOf(firewall, plainView(space), { followRoutes: true, asked: [match, translated, either] });
  const { first, routed } = journey;
  const arriving = { ...first, paths: routed.paths, out: routed.out };
  const asked = [
    setOf(arriving, match),
    setOf(routed, translated),
    space.or(setOf(arriving, either), setOf(routed, either)),
  ];
  const universe = universeOf(journey);
  const care = space.all([
    space.or(universe.opening, space.and(universe.ordinary, firstPackets(space, 'untracked'))),
    synIfTcp(space),
    question.spoofed ? space.not(universe.looped) : space.or(universe.sent, universe.arrivesAsRouted),
  ]);
  return { journey, universe, care, region: space.all([care, ...asked]) };
}

/** A packet that passes or, if not `passes`, one that does not. Nothing is the proof that there is none. */
export function findPacket(
  firewall: ResolvedFirewall,
  question: Question,
  passes: boolean,
): (Decision & { readonly packet: Packet }) | undefined {
  for (const family of question.families ?? FAMILIES) {
    const { journey, universe, region } = settingOf(firewall, family, question);
    const { fate } = journey;
    const { space } = fate;
    const examples = new Examples(space, universe);
    let found: ReturnType<typeof findPacket>;
    space.forEachFreeing(fate.near(space.boxes.around(region)), (index) => {
      const entry = fate.items[index]!;
      // What a program on the firewall decides may go either way.
      const isWanted = entry.rule.action.kind === 'queue' || stops(entry) !== passes;
      if (found || !entry.ends || !isWanted || !fate.witness(index, region).point) return;
      const point = examples.point(space.and(entry.set, region), fate.takers(entry.set, index))!;
      const example = examples.at(point);
      found = { ...decisionOf(entry, example), packet: { ...packetAt(space, point), out: example.out } };
    });
    if (found) return found;
  }
  return undefined;
}

function decisionOf(entry: Entry, example: Example): Decision {
  return { verdict: outcomeOf(entry), rule: referenceTo(entry.rule.origin), example };
}

/** All the traffic of a question that may pass, by the rule that lets it. The firewall's talk with itself is left out. */
export function queryFirewall({ firewall, policy }: Subject, question: Question): Answers {
  const answers: Answer[] = [];
  const custom: Entry[] = [];
  for (const family of question.families ?? FAMILIES) {
    const { journey, universe, ...setting } = settingOf(firewall, family, question);
    const { fate, around, translated, routed } = journey;
    const { space } = fate;
    const [care, region] = [setting.care, setting.region].map((set) =>
      space.minus(set, routed.out(around.loopbacks)),
    ) as [Node, Node];
    const examples = new Examples(space, universe);
    const describer = new Describer(space, universe, () => new Vocabulary(policy ? [policy] : [], family, around));
    const untranslated = space.not(space.any(translated.destination.map(({ set }) => set)));
    const ways = [{ set: untranslated, rule: undefined, translation: undefined }, ...translated.destination];

    space.forEachFreeing(fate.near(space.boxes.around(region)), (index) => {
      const entry = fate.items[index]!;
      const { action, origin } = entry.rule;
      if (action.kind !== 'accept' && action.kind !== 'queue') return;
      const reached = fate.reach(index, region);
      for (const { set: way, rule, translation } of reached === EMPTY ? [] : ways) {
        const set = space.and(reached, way);
        if (set === EMPTY) continue;
        const hints = [origin.id, rule?.origin.id ?? ''];
        answers.push({
          ...decisionOf(entry, examples.of(set)!),
          translation: translation ? translationText('destination', translation, family) : null,
          traffic: describer.exactly(set, hints, MAX_ANSWER_LINES, care) ?? describer.roughly(set, hints, care),
        });
      }
    });
    for (const { list } of journey.stages)
      custom.push(
        ...list.items.filter(({ rule }, index) => rule.action.kind === 'custom' && list.witness(index, region).point),
      );
  }
  return { answers, customActions: distinctRules(custom.map(({ rule }) => rule.origin)) };
}
