/** A packet's path and state, for platforms whose rules can ask only what is in its headers. */
import { networks, surroundingsOf, unlistedSources } from '../../analysis/walk/surroundings.js';
import { all, any, bitsAre, not, protocolIs, valueIn } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Side, type Test, type ValueTest } from '../../conditions/condition.js';
import { addressField, type State } from '../../conditions/fields.js';
import { stateOf } from '../../interpreter/packet.js';
import { networkOf, type Family } from '../../model/ip.js';
import { normalize, span } from '../../model/ranges.js';
import { icmpProtocol, PROTOCOL, TCP_FLAG } from '../../model/services.js';
import type { FamilyRules, ResolvedFirewall } from '../../resolve/resolved.js';
import { hasPath, hasState } from './questions.js';
import { testsOf } from './steps.js';

/** A test of the path as one of the firewall's addresses: the destination on the way in, the source on the way out. */
export function pathByAddress(test: ValueTest, side: Side, firewall: ResolvedFirewall, family: Family): Condition {
  const local = hasPath(test, side === 'in' ? 'input' : 'output');
  if (local === hasPath(test, 'forward')) return local ? ALWAYS : NEVER;
  const { own, dynamic, broadcast, multicast } = surroundingsOf(firewall, family);
  const end = side === 'in' ? 'destination' : 'source';
  const more = side === 'in' ? [...broadcast, ...multicast, ...networks(family, 'fe80::/64')] : unlistedSources(family);
  const isOwn = any([
    valueIn(addressField(end, family), normalize([...own, ...more])),
    ...dynamic.filter(({ source }) => source !== '*').map((set): Condition => ({ kind: 'set', end, set })),
  ]);
  return local ? isOwn : not(isOwn);
}

const { fin, syn, rst, ack } = TCP_FLAG;

/** The flags of a TCP segment that counts as new: an opening one, and one of a connection that was open before. */
export const OPENING_FLAGS = [syn, ack].map((value) => ({ mask: fin | syn | rst | ack, value }));

/** The types of ICMP that have this state when they belong to no connection. */
export function icmpTypesIn(state: State, family: Family): Condition {
  const packet = { family, source: 0n, destination: 0n, protocol: icmpProtocol(family), time: 0 };
  const types = Array.from({ length: 256 }, (_, icmpType) => icmpType).filter(
    (icmpType) => stateOf({ ...packet, icmpType }) === state,
  );
  return valueIn(`icmp${family}Type`, normalize(types.flatMap((type) => span(type))));
}

/** A test of the state, for a packet that belongs to no known connection. */
export function stateByHeader(test: ValueTest, family: Family): Condition {
  const has = (state: State): boolean => hasState(test, state);
  const opens = any(OPENING_FLAGS.map((flags) => bitsAre('tcpFlags', flags)));
  const untracked = icmpTypesIn('untracked', family);
  const invalid = [all([protocolIs(PROTOCOL.tcp), not(opens)]), icmpTypesIn('invalid', family)];
  // It is said as the exceptions to whichever answer the other protocols get.
  const exceptions = any(
    [...(has('invalid') === has('new') ? [] : invalid), ...(has('untracked') === has('new') ? [] : [untracked])].filter(
      (option) => option !== NEVER,
    ),
  );
  return has('new') ? not(exceptions) : exceptions;
}

/** Neither address is both on a static interface's network and one that a dynamic interface has or is attached to. */
export function interfacesApart(firewall: ResolvedFirewall, { family, lists }: FamilyRules): Condition {
  const attached = normalize(
    firewall.devices.flatMap(({ addresses }) => addresses.filter((each) => each.family === family).map(networkOf)),
  );
  const isLive = (test: Test): boolean =>
    test.kind === 'set' && ['interface', 'networks'].includes(test.set.kind) && test.set.source !== '*';
  const live = [...lists.values()].flat().flatMap(({ match }) => testsOf(match, isLive));
  return all(
    live.map((test) =>
      test.kind === 'set' ? not(all([test, valueIn(addressField(test.end, family), attached)])) : ALWAYS,
    ),
  );
}
