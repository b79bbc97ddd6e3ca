import { all, any, bitsAre, interfaceIs, not, pathIs, protocolIs, stateIs, valueIn } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { addressField } from '../conditions/fields.js';
import { networkOf, type Family } from '../model/ip.js';
import { span } from '../model/ranges.js';
import { PROTOCOL, TCP_FLAG } from '../model/services.js';
import { logEffect } from './actions.js';
import { COUNT, type Action, type Effect, type Rule } from './resolved.js';
import type { Scope } from './scope.js';

const SSH = span(22);
const SOLICITATIONS_AND_ADVERTISEMENTS = span(133, 136);
const MULTICAST_LISTENERS = [...span(130, 132), ...span(143)];
// Switches that snoop on multicast deliver solicitations only to hosts that have announced their groups.
const LISTENERS = all([
  pathIs('input', 'output'),
  valueIn('icmp6Type', MULTICAST_LISTENERS),
  valueIn('hopLimit', span(1)),
]);

/** A rule that an option adds. `name` is part of its counter's id. */
export function automatic(
  scope: Scope,
  name: string,
  match: Condition,
  kind: 'accept' | 'drop' | 'continue',
  effects: Effect[] = [COUNT],
): Rule {
  const { at } = scope.unit.firewall;
  const origin = {
    id: `glacis:${name}`,
    ruleSet: '',
    position: -1,
    action: kind === 'drop' ? 'deny' : kind,
    comment: name.replaceAll('-', ' '),
    at,
  };
  return { origin, match, limits: [], effects, action: { kind } satisfies Action };
}

/** What the firewall's options put before the first rule of the policy. */
export function openingRules(scope: Scope, family: Family): Rule[] {
  const { options } = scope;
  const rules: Rule[] = [];
  if (options.acceptEstablished)
    rules.push(automatic(scope, 'established', stateIs('established', 'related'), 'accept'));
  if (options.acceptLoopback) rules.push(automatic(scope, 'loopback', onLoopback(scope), 'accept'));
  const skipped = onUnprotected(scope);
  if (skipped !== NEVER) rules.push(automatic(scope, 'unprotected-interfaces', skipped, 'accept'));
  if (options.sshFrom?.family === family) {
    const admin = [networkOf(options.sshFrom)];
    const request = all([
      pathIs('input'),
      valueIn(addressField('source', family), admin),
      valueIn('tcpDestinationPort', SSH),
      stateIs('new', 'established'),
    ]);
    const reply = all([
      pathIs('output'),
      valueIn(addressField('destination', family), admin),
      valueIn('tcpSourcePort', SSH),
      stateIs('established', 'related'),
    ]);
    rules.push(automatic(scope, 'management-ssh', any([request, reply]), 'accept'));
  }
  if (options.dropNewWithoutSyn) {
    const opening = bitsAre('tcpFlags', { mask: TCP_FLAG.syn | TCP_FLAG.rst | TCP_FLAG.ack, value: TCP_FLAG.syn });
    rules.push(
      automatic(scope, 'new-without-syn', all([stateIs('new'), protocolIs(PROTOCOL.tcp), not(opening)]), 'drop'),
    );
  }
  if (family === 6 && options.acceptNeighbourDiscovery) {
    const match = any([neighbourDiscovery(scope), ...(scope.plain ? [LISTENERS] : [])]);
    rules.push(automatic(scope, 'neighbour-discovery', match, 'accept'));
  }
  if (options.dropInvalid) {
    const log = options.logInvalid ? [logEffect(scope, { prefix: 'INVALID state -- DENY ', level: 'debug' })] : [];
    rules.push(automatic(scope, 'invalid', stateIs('invalid'), 'drop', [COUNT, ...log]));
  }
  return rules;
}

function neighbourDiscovery({ options }: Scope): Condition {
  const paths = options.bridging ? ALWAYS : pathIs('input', 'output');
  return all([paths, valueIn('icmp6Type', SOLICITATIONS_AND_ADVERTISEMENTS), valueIn('hopLimit', span(255))]);
}

function onLoopback({ interfaces }: Scope): Condition {
  const names = ['lo', ...interfaces.flatMap(({ loopback, device }) => (loopback ? [device] : []))];
  return any([all([pathIs('input'), interfaceIs('in', names)]), all([pathIs('output'), interfaceIs('out', names)])]);
}

/** pf skips an unprotected interface. So no rule sees a packet that touches no other. */
function onUnprotected({ interfaces, unit }: Scope): Condition {
  const names = interfaces.flatMap(({ object, device }) =>
    object.unprotected && unit.firewall.platform === 'pf' ? device : [],
  );
  if (names.length === 0) return NEVER;
  return all([any([pathIs('output'), interfaceIs('in', names)]), any([pathIs('input'), interfaceIs('out', names)])]);
}

export function defaultDrop(scope: Scope): Rule {
  return automatic(scope, 'default', ALWAYS, 'drop');
}

/** The whole IPv6 policy of a firewall that has no IPv6 rule set. */
export function ipv6Closed(scope: Scope): Rule[] {
  return [
    automatic(scope, 'ipv6-loopback', onLoopback(scope), 'accept'),
    automatic(scope, 'neighbour-discovery', any([neighbourDiscovery(scope), LISTENERS]), 'accept'),
    defaultDrop(scope),
  ];
}
