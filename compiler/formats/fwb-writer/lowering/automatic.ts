import type { Firewall } from '../../../model/firewall.js';
import type { Reference } from '../../../model/objects.js';
import type { Field, PolicyRule } from '../../../model/rules.js';
import type { Workshop } from './workshop.js';

export function only({ id, at }: Reference): Field {
  return { negated: false, objects: [{ id, at }] };
}

export function blankRule({ at }: Firewall, id: string): PolicyRule {
  return {
    id,
    position: 0,
    comment: '',
    disabled: false,
    at,
    direction: 'both',
    action: { kind: 'accept' },
    stateless: true,
    limits: [],
  };
}

/** What the options add, as written rules: Firewall Builder's own options add slightly different ones. */
export function automaticRules(workshop: Workshop): PolicyRule[] {
  const { firewall } = workshop;
  const { options, at } = firewall;
  const rule = (name: string, parts: Partial<PolicyRule>): PolicyRule => ({
    ...blankRule(firewall, name),
    comment: name,
    ...parts,
  });
  const loopback = only({ id: 'address:lo.address', at });
  const icmp = (hopLimit: number, types: number[]): Reference[] =>
    types.map((type) =>
      workshop.custom(
        `icmpv6/${type} on the link`,
        `-p ipv6-icmp -m icmp6 --icmpv6-type ${type} -m hl --hl-eq ${hopLimit}`,
        6,
      ),
    );
  const onLink = (objects: Reference[], paths: PolicyRule['paths']): PolicyRule =>
    rule('neighbour discovery', { paths, service: { negated: false, objects } });
  const deny = { action: { kind: 'deny' } } as const;
  const notOpening = '-p tcp -m tcp ! --tcp-flags SYN,RST,ACK SYN -m conntrack --ctstate NEW';
  return [
    options.acceptLoopback && [
      rule('loopback', { paths: ['input'], inInterface: loopback }),
      rule('loopback', { paths: ['output'], outInterface: loopback }),
    ],
    options.dropNewWithoutSyn &&
      rule('new without syn', { ...deny, service: only(workshop.custom('new without SYN', notOpening)) }),
    options.acceptNeighbourDiscovery && [
      onLink(icmp(255, [133, 134, 135, 136]), options.bridging ? undefined : ['input', 'output']),
      onLink(icmp(1, [130, 131, 132, 143]), ['input', 'output']),
    ],
    options.dropInvalid && rule('invalid', { ...deny, states: ['invalid'], log: options.logInvalid ? {} : undefined }),
  ].flatMap((rules) => rules || []);
}
