import { all, any, bitsAre, not, pathIs, rewrite, valueIn } from '../conditions/build.js';
import { ALWAYS, type Condition, type Test } from '../conditions/condition.js';
import { PATHS, type NumericField } from '../conditions/fields.js';
import { PolicyError } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import type { AnyObject } from '../model/objects.js';
import { contains, span } from '../model/ranges.js';
import type { PolicyRule } from '../model/rules.js';
import { TCP_FLAG, type Service } from '../model/services.js';
import type { Scope } from './scope.js';
import { serviceCondition } from './services.js';

const OTHER_END: Partial<Record<NumericField, NumericField>> = {
  source4: 'destination4',
  destination4: 'source4',
  source6: 'destination6',
  destination6: 'source6',
};
const ICMP_ANSWERS: Record<Family, Record<number, number>> = { 4: { 8: 0, 13: 14, 15: 16, 17: 18 }, 6: { 128: 129 } };

/**
 * The packets that answer those of a rule, as far as a packet alone can tell: the ends, the interfaces and the ports
 * are exchanged. `place` gives the match of a rule.
 */
export function mirrorMatch(
  scope: Scope,
  family: Family,
  rule: PolicyRule,
  place: (rule: PolicyRule) => Condition,
): Condition {
  const { service, action, at } = rule;
  if (action.kind === 'branch') throw new PolicyError(at, 'a branch cannot be mirrored; mirror the rules in it');
  const ends = rewrite(place({ ...rule, service: undefined, states: undefined, stateless: true }), (test) => {
    if (test.kind === 'value' && test.field === 'sourceMac')
      throw new PolicyError(at, 'a MAC address cannot be mirrored');
    return exchanged(test);
  });
  const services = service ? scope.leaves(service, 'service') : [];
  const listed = any(services.map((each) => serviceCondition(scope, answerTo(scope, each), family)));
  // To Firewall Builder, the mirror of "any service" is any service, which would let the other end open connections.
  const opening = any([
    bitsAre('tcpFlags', { mask: TCP_FLAG.ack | TCP_FLAG.rst, value: 0 }),
    ...Object.keys(ICMP_ANSWERS[family]).map((type) => valueIn(`icmp${family}Type`, span(Number(type)))),
  ]);
  return all([ends, !service ? ALWAYS : service.negated ? not(listed) : listed, scope.plain ? not(opening) : ALWAYS]);
}

function exchanged(test: Test): Condition {
  switch (test.kind) {
    case 'interface':
    case 'bridgePort':
      return { ...test, side: test.side === 'in' ? 'out' : 'in' };
    case 'set':
      return { ...test, end: test.end === 'source' ? 'destination' : 'source' };
    case 'value':
      if (test.field !== 'path') return { ...test, field: OTHER_END[test.field] ?? test.field };
      return pathIs(...PATHS.toReversed().filter((_, index) => contains(test.values, BigInt(index))));
    default:
      return test;
  }
}

function answerTo({ plain }: Scope, service: Service | AnyObject): Service | AnyObject {
  if (service.kind === 'icmp' && service.type !== undefined)
    return { ...service, type: ICMP_ANSWERS[service.family][service.type] ?? service.type };
  if (service.kind !== 'ports') return service;
  const { source, destination, transport, flags, established } = service;
  const answers = transport === 'tcp' && !plain && !flags && !established;
  return {
    ...service,
    source: destination,
    destination: source,
    flags: plain ? undefined : flags,
    established: answers,
  };
}
