/** One rule of pf.conf. */
import type { Address } from './addresses.js';

export interface Pool {
  addresses: Address[];
  ports?: [number, number];
  /** `port 80:*` moves a range of ports. */
  shifts?: boolean;
  options: string[];
}

export interface Rule {
  action: string;
  /** How a block rule answers: `rst`, `any` or an ICMP code. */
  answer?: string | number;
  direction?: string;
  log?: boolean;
  quick?: boolean;
  on?: { not: boolean; name: string }[];
  family?: 4 | 6;
  protocols?: number[];
  from: End;
  to: End;
  flags?: { value: number; mask: number };
  icmp?: { protocol: number; type: number; code?: number }[];
  user?: { not: boolean; name: string }[];
  tos?: number;
  fragment?: boolean;
  tagged?: { not: boolean; name: string };
  tag?: string;
  label?: string;
  queue?: string;
  state?: string;
  stateOptions?: string[];
  route?: { keyword: string; hops: { device?: string; gateway?: Address }[] };
  source?: Pool;
  destination?: Pool;
  anchor?: string;
  body?: Rule[];
}

interface End {
  addresses?: Address[];
  ports?: ((port: number) => boolean)[];
}

/** What pfctl checks of any rule, once it has read it. */
export function checked(rule: Rule, fail: (problem: string) => never): Rule {
  const only = (...protocols: number[]) => rule.protocols?.every((protocol) => protocols.includes(protocol));
  const pool = rule.source ?? rule.destination;
  if ((rule.from.ports ?? rule.to.ports ?? rule.user ?? rule.destination?.ports) && !only(6, 17))
    fail('port and user only apply to tcp/udp');
  if (rule.icmp && (!rule.family || !only(rule.icmp[0].protocol)))
    fail('icmp-type needs its protocol and address family');
  if (rule.protocols?.includes({ 4: 58, 6: 1 }[rule.family ?? ''])) fail("proto doesn't match address family");
  if (rule.answer === 'rst' && !only(6)) fail('return-rst can only be applied to TCP rules');
  const familiesOf = (addresses: Address[] = []) =>
    addresses.map((each) => (each.kind === 'network' ? each.network.family : undefined));
  const lists = [rule.from.addresses, rule.to.addresses, pool?.addresses]
    .map(familiesOf)
    .filter((list) => list.length > 0);
  const possible = [4, 6].filter(
    (family) =>
      (rule.family ?? family) === family && lists.every((list) => list.some((each) => (each ?? family) === family)),
  );
  if (possible.length === 0) fail('rule expands to no valid combination');
  if (possible.length === 1) rule.family = possible[0] as 4 | 6;
  return rule;
}
