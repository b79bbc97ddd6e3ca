import type { FirewallSpec, RuleSpec } from '../../support/fwb.js';

export const ADDRESS = {
  wan: '198.51.100.1',
  client: '198.51.100.2',
  neighbour: '198.51.100.3',
  witness: '198.51.100.250',
  lan: '10.0.0.1',
  server: '10.0.0.2',
  controller: '10.0.0.9',
  wan6: '2001:db8:1::1',
  client6: '2001:db8:1::2',
  witness6: '2001:db8:1::250',
  lan6: '2001:db8:2::1',
  server6: '2001:db8:2::2',
};

/** The lab's firewall: the witness passes, then come `rules`, and then its own connections may leave. */
export function gateway(rules: RuleSpec[], more: FirewallSpec = {}): FirewallSpec {
  return {
    name: 'fw',
    ipv6: true,
    ...more,
    interfaces: {
      wan: [`${ADDRESS.wan}/24`, `${ADDRESS.wan6}/64`],
      lan: [`${ADDRESS.lan}/24`, `${ADDRESS.lan6}/64`],
      ...more.interfaces,
    },
    options: {
      linux24_ip_forward: 1,
      linux24_ipv6_forward: 1,
      add_rules_for_ipv6_neighbor_discovery: true,
      ...more.options,
    },
    policy: [{ id: 'witness', src: [ADDRESS.witness, ADDRESS.witness6] }, ...rules, { id: 'own', src: 'firewall' }],
  };
}

export const allow = (port: number): RuleSpec => ({ id: `allow-${port}`, srv: `udp/${port}` });
export const denyFrom = (src: string): RuleSpec => ({ id: 'blocked', src, action: 'Deny' });

/** Leaves the open stream alone, but lets no new connection reach the controller. */
export const LOCK_OUT: RuleSpec = { id: 'lock-out', dst: ADDRESS.controller, action: 'Deny' };
