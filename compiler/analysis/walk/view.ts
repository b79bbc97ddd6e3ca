import { nameMatches, type Condition, type ValueTest } from '../../conditions/condition.js';
import { FIELDS, PATHS, type Path } from '../../conditions/fields.js';
import { contains, type Range, type Ranges } from '../../model/ranges.js';
import { IP_OPTIONS, PROTOCOL } from '../../model/services.js';
import type { Effect } from '../../resolve/resolved.js';
import { DAY_BITS, markLevel, timeWord } from '../sets/layout.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import type { Space } from '../sets/space.js';
import { lowBits, wordIn } from '../sets/words.js';
import { keyOf } from './key.js';
import { Values, type Translatable, type Value } from './values.js';

/** The bits of the word `ipOptions`. That of `any` stands for the options that have no name. */
const FIRST_WEEKDAY = 4;
/** Custom code of these kinds may answer two rules differently about one packet. */
const KEEPS_STATE = /limit|recent|statistic|random|nth|quota|numgen|meter|psd|fuzzy|prob|ct count|mark|set\b|@/;

/** The packets whose interface has one of these names. */
export type Interface = (patterns: readonly string[]) => Node;

/** What rules see at one point of a packet's way, in terms of the packet as it first appeared. */
export interface View extends Readonly<Record<Translatable, Value>> {
  readonly space: Space;
  /** Names the firewall, where several share a space. */
  readonly host: string;
  readonly paths: Readonly<Record<Path, Node>>;
  readonly in: Interface;
  readonly out: Interface;
  /** For each bit, the packets that have it set. */
  readonly mark: readonly Node[];
  readonly connectionMark: readonly Node[];
  /** Names a rule's own allowance of a kind. Those with the same name are taken to run out together. */
  readonly allowance: (ruleId: string, kind: string) => string;
}

/** Every part of the packet is as its word says, whether or not such a packet can exist. */
export function plainView(space: Space, host = ''): View {
  const marks = (field: 'mark' | 'connectionMark'): Node[] =>
    Array.from({ length: 32 }, (_, bit) => space.bit(markLevel(space.words, field, bit)));
  const sent = space.is('in', 0);
  const input = space.minus(space.is('misplaced', 1), sent);
  return {
    space,
    host,
    source: new Values(space, 'source').original(),
    destination: new Values(space, 'destination').original(),
    sourcePort: new Values(space, 'sourcePort').original(),
    destinationPort: new Values(space, 'destinationPort').original(),
    paths: { input, forward: space.not(space.or(sent, input)), output: sent },
    in: (patterns) => space.named('in', patterns),
    out: (patterns) => space.named('out', patterns),
    mark: marks('mark'),
    connectionMark: marks('connectionMark'),
    allowance: (ruleId, kind) => `${ruleId} ${kind}`,
  };
}

/** An interface that is known for each of some sets of packets. Other packets have none. */
export function interfaceAmong(space: Space, cases: Iterable<readonly [string, Node]>): Interface {
  const named = [...cases].map(
    ([name, set]) => [space.names.examples[space.names.numberOf(name)] ?? name, set] as const,
  );
  return (patterns) =>
    space.any(named.flatMap(([name, set]) => (patterns.some((pattern) => nameMatches(pattern, name)) ? set : [])));
}

/** The packets for which a condition holds. */
export function setOf(view: View, condition: Condition, ruleId = ''): Node {
  const { space } = view;
  switch (condition.kind) {
    case 'all':
      return space.all(condition.of.map((part) => setOf(view, part, ruleId)));
    case 'any':
      return space.any(condition.of.map((part) => setOf(view, part, ruleId)));
    case 'not':
      return space.not(setOf(view, condition.of, ruleId));
    case 'value': {
      const { protocol, family = space.family } = FIELDS[condition.field];
      if (family !== space.family) return EMPTY;
      return space.and(protocol === undefined ? FULL : space.is('protocol', protocol), valueSet(view, condition));
    }
    case 'bits': {
      const { field, mask, value } = condition;
      if (field === 'tos') return space.is(field, value, mask);
      if (field === 'tcpFlags') return space.and(space.is('protocol', PROTOCOL.tcp), space.is(field, value, mask));
      const asked = view[field].flatMap((set, bit) =>
        (mask >>> bit) & 1 ? [[set, (value >>> bit) & 1] as const] : [],
      );
      return asked.reduce((sum, [set, wanted]) => (wanted ? space.and(sum, set) : space.minus(sum, set)), FULL);
    }
    case 'set':
      return view[condition.end].member(condition.set, view.host);
    case 'interface':
      return view[condition.side](condition.names);
    case 'bridgePort':
      return space.named(condition.side === 'in' ? 'bridgeIn' : 'bridgeOut', [condition.name]);
    case 'reply':
    case 'fragment':
      return space.is(condition.kind, 1);
    case 'ipOption':
      if (condition.option === 'any') return space.not(space.is('ipOptions', 0));
      return space.is('ipOptions', -1, 1 << IP_OPTIONS.indexOf(condition.option));
    case 'user':
      return space.and(view.paths.output, space.named('user', [condition.user]));
    case 'custom': {
      const code = `${condition.platform} ${condition.code}`;
      return space.unknown(
        `custom ${view.host} ${KEEPS_STATE.test(code) ? view.allowance(ruleId, code) : code}`,
        condition,
      );
    }
    case 'limit': {
      const allowance = view.allowance(condition.id, keyOf({ ...condition.limit, over: undefined }));
      const reached = space.unknown(`limit ${view.host} ${allowance}`, condition);
      return condition.limit.over ? reached : space.not(reached);
    }
  }
}

function valueSet(view: View, { field, values }: ValueTest): Node {
  const { space } = view;
  space.dependsOnTime ||= field === 'time' || field === 'daytime' || field === 'weekday';
  switch (field) {
    case 'path':
      return space.any(PATHS.flatMap((path, index) => (contains(values, BigInt(index)) ? view.paths[path] : [])));
    case 'source4':
    case 'source6':
      return view.source.in(values);
    case 'destination4':
    case 'destination6':
      return view.destination.in(values);
    case 'tcpSourcePort':
    case 'udpSourcePort':
      return view.sourcePort.in(values);
    case 'tcpDestinationPort':
    case 'udpDestinationPort':
      return view.destinationPort.in(values);
    case 'icmp4Type':
    case 'icmp6Type':
      return space.in('icmpType', values);
    case 'icmp4Code':
    case 'icmp6Code':
      return space.in('icmpCode', values);
    case 'sourceMac':
      return space.minus(space.and(space.is('hasMac', 1), space.in(field, values)), view.paths.output);
    case 'time':
      return space.in(
        field,
        values.map(([first, last]): Range => [timeWord(first), timeWord(last + 1n) - 1n]),
      );
    case 'daytime':
      return wordIn(space, lowBits(space.words.time, DAY_BITS), values);
    case 'weekday':
      return weekdays(space, values);
    case 'state':
    case 'protocol':
    case 'hopLimit':
      return space.in(field, values);
  }
}

/** Follows the day's number modulo 7 through its bits, so that dates and weekdays stay in step. */
function weekdays(space: Space, days: Ranges): Node {
  let byRemainder = Array.from({ length: 7 }, (_, n) =>
    contains(days, BigInt((n + FIRST_WEEKDAY) % 7)) ? FULL : EMPTY,
  );
  for (let bit = DAY_BITS - 1; bit >= 0; bit--) {
    const below = byRemainder;
    const level = space.words.time.first + bit;
    byRemainder = below.map((_, n) => space.node(level, below[(2 * n) % 7]!, below[(2 * n + 1) % 7]!));
  }
  return byRemainder[0]!;
}

export function changesMarks({ kind }: Effect): boolean {
  return kind === 'mark' || kind === 'restoreMark';
}

/** The view after an effect on some packets. */
export function affected(view: View, effect: Effect, packets: Node): View {
  if (effect.kind !== 'mark' && effect.kind !== 'restoreMark') return view;
  const field = effect.kind === 'mark' && effect.of === 'connection' ? 'connectionMark' : 'mark';
  const bits = view[field].map((old, bit) => {
    const masked = (effect.mask >>> bit) & 1;
    if (effect.kind === 'restoreMark')
      return view.space.choose(packets, masked ? view.connectionMark[bit]! : EMPTY, old);
    return (effect.value >>> bit) & 1 ? view.space.or(old, packets) : masked ? view.space.minus(old, packets) : old;
  });
  return { ...view, [field]: bits };
}
