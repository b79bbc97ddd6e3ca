/** Takes a set apart into products: some sources, to some destinations, for some services, under some conditions. */
import { STATES } from '../../conditions/fields.js';
import { members, span, type Ranges } from '../../model/ranges.js';
import { TCP_FLAG } from '../../model/services.js';
import type { Part } from '../sets/layout.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import type { Space, Unknown } from '../sets/space.js';
import { holdsLevel, splitBy, valuesOf, type Word } from '../sets/words.js';
import { numbersText } from './services.js';

export interface Term {
  readonly destinations: Ranges;
  readonly sources: Ranges;
  readonly in: Ranges;
  readonly out: Ranges;
  readonly services: Node;
  readonly conditions: readonly string[];
  readonly given: readonly Given[];
}

export type Given = readonly [unknown: Unknown, holds: boolean];

const MAJOR: readonly Part[] = ['destination', 'source', 'protocol', 'destinationPort', 'sourcePort'];
const SELDOM_ASKED: readonly Part[] = ['misplaced', 'state', 'reply', 'bridgeIn', 'bridgeOut'];
const VAGUE: Partial<Record<Part, string>> = {
  reply: 'its direction within its connection',
  fragment: 'fragmentation',
  ipOptions: 'IP options',
  hasMac: 'the MAC address',
  sourceMac: 'the MAC address',
  bridgeIn: 'the bridge port',
  bridgeOut: 'the bridge port',
  user: 'the user',
  time: 'the time',
  marks: 'its mark',
};

function wordsUsed(space: Space, set: Node): [Part | undefined, Word][] {
  const levels = [...new Set(space.cut(set).above.map((node) => space.level(node)))];
  const words: [Part | undefined, Word][] = [
    ...(Object.entries(space.words) as [Part, Word][]),
    ...space.unknowns.map(({ level }): [undefined, Word] => [undefined, { first: level, bits: 1 }]),
  ];
  return words.filter(([, word]) => levels.some((level) => holdsLevel(word, level)));
}

function ignoring(space: Space, set: Node, words: readonly Word[]): Node {
  return space.project(
    set,
    (level) => !words.some((word) => holdsLevel(word, level)),
    Math.max(0, ...words.map(({ first, bits }) => first + bits)),
  );
}

/** A set that is the same within the universe, and depends on as little as it can. `spare` may be left out too. */
export function simplify(space: Space, set: Node, universe: Node, spare?: Part): Node {
  const minor = wordsUsed(space, set).filter(([part]) => !part || part === spare || !MAJOR.includes(part));
  const without = (from: Node, words: readonly Word[]): Node => {
    const wider = ignoring(space, from, words);
    return space.meets(space.minus(wider, from), universe) ? from : wider;
  };
  const words = minor.map(([, word]) => word);
  const simplest = without(set, words);
  if (simplest !== set) return simplest;
  const plain = without(
    set,
    minor.flatMap(([part, word]) => (part && SELDOM_ASKED.includes(part) ? word : [])),
  );
  return wordsUsed(space, plain).reduceRight(
    (current, [, word]) => (words.some(({ first }) => first === word.first) ? without(current, [word]) : current),
    plain,
  );
}

/** `told`: what earlier terms have said under no more conditions than these. */
export function* termsOf(space: Space, set: Node, given: readonly Given[] = [], told = EMPTY): Generator<Term, void> {
  if (space.within(set, told)) return;
  const level = wordsUsed(space, set).find(([part]) => !part)?.[1].first;
  const unknown = space.unknowns.find((each) => each.level === level);
  if (!unknown) return yield* productsOf(space, set, given, told);

  const bit = space.bit(unknown.level);
  const rest = (part: Node): Node => ignoring(space, part, [{ first: unknown.level, bits: 1 }]);
  const [yes, no] = [rest(space.and(set, bit)), rest(space.minus(set, bit))];
  const either = space.and(yes, no);
  yield* termsOf(space, either, given, told);
  yield* termsOf(space, yes, [...given, [unknown, true]], space.or(told, either));
  yield* termsOf(space, no, [...given, [unknown, false]], space.or(told, either));
}

function* productsOf(space: Space, set: Node, given: readonly Given[], told: Node): Generator<Term, void> {
  const { words } = space;
  for (const [toThem, destinations] of splitBy(space, set, words.destination))
    for (const [fromThem, sources] of splitBy(space, toThem, words.source))
      for (const [arriving, inbound] of splitBy(space, fromThem, words.in))
        for (const [leaving, out] of splitBy(space, arriving, words.out)) {
          const ends = [
            space.in('destination', destinations),
            space.in('source', sources),
            space.in('in', inbound),
            space.in('out', out),
          ];
          for (const [services, rest] of byService(space, ignoring(space, leaving, [words.misplaced]))) {
            if (told !== EMPTY && space.within(space.all([...ends, services, rest]), told)) continue;
            yield { destinations, sources, in: inbound, out, services, conditions: conditionsOf(space, rest), given };
          }
        }
}

/** One term that has all of a set, and perhaps more. */
export function hullOf(space: Space, set: Node): Term {
  const { words } = space;
  return {
    destinations: valuesOf(space, set, words.destination),
    sources: valuesOf(space, set, words.source),
    in: span(0, 65535),
    out: span(0, 65535),
    services: space.project(set, (level) => level >= words.protocol.first && level < words.tcpFlags.first),
    conditions: [],
    given: [],
  };
}

/** Services, with what else must hold for them. */
function byService(space: Space, set: Node): [Node, Node][] {
  const level = space.words.tcpFlags.first;
  const { above, below } = space.cut(set, level);
  above.sort((one, other) => space.level(other) - space.level(one));
  return below.map((rest) => {
    const copies = new Map([[rest, FULL]]);
    for (const node of above)
      copies.set(
        node,
        space.node(space.level(node), copies.get(space.low(node)) ?? EMPTY, copies.get(space.high(node)) ?? EMPTY),
      );
    return [copies.get(set)!, rest];
  });
}

function conditionsOf(space: Space, set: Node): string[] {
  const texts = wordsUsed(space, set).map(([part, word]) => {
    if (part !== 'state' && part !== 'tcpFlags' && part !== 'tos' && part !== 'hopLimit')
      return `depending on ${(part && VAGUE[part]) ?? 'what NAT picks from its pool'}`;
    const values = valuesOf(space, set, word);
    if (part === 'state')
      return `in the state ${members(values)
        .flatMap((n) => STATES[Number(n)] ?? [])
        .join(' or ')}`;
    if (part === 'tcpFlags') return flagsText(members(values).map(Number));
    return values.length > 4
      ? 'depending on its TOS or hop limit'
      : `with the ${part === 'tos' ? 'TOS' : 'hop limit'} ${numbersText(values)}`;
  });
  return [...new Set(texts)];
}

function flagsText(values: readonly number[]): string {
  const fixed = Object.entries(TCP_FLAG).filter(([, bit]) =>
    values.every((value) => (value & bit) === (values[0]! & bit)),
  );
  if (fixed.length === 0 || values.length !== 256 >> fixed.length) return 'depending on its TCP flags';
  return `with the TCP flags ${fixed.map(([name, bit]) => (values[0]! & bit ? name : `!${name}`)).join(',')}`;
}
