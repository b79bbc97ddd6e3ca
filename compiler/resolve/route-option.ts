import { bitsAre } from '../conditions/build.js';
import { NEVER } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { formatIp, formatIpRange, networkOf, parseCidr, parseIp, type Ip } from '../model/ip.js';
import type { PolicyRule, RouteOption } from '../model/rules.js';
import type { MarkRoute } from '../targets/artifact.js';
import type { Addresses } from './addresses.js';
import { ROUTE_BITS, SHARED_TAG_MASK } from './marks.js';
import type { Rule } from './resolved.js';

const MOST_HOPS = ROUTE_BITS.mask >>> ROUTE_BITS.shift;

/** Route marks a packet, and the host routes by that mark. `markRoutes` gains an entry for each new next hop. */
export function resolveRoute(
  { scope, family }: Addresses,
  rule: PolicyRule,
  route: RouteOption,
  markRoutes: MarkRoute[],
): Partial<Rule> {
  const pool = scope.target === 'pf' ? poolOf(rule, route) : undefined;
  const replies = scope.target === 'pf' && route.mode === 'reply';
  const gateway = gatewayOf(rule, {
    ...route,
    gateway: pool?.[0]?.replace(/\/.*/, '') ?? route.gateway,
    mode: replies ? 'through' : route.mode,
  });
  if (scope.tagMask !== SHARED_TAG_MASK)
    throw new PolicyError(rule.at, "Route works only in the firewall's own rule sets");
  if (gateway && gateway.family !== family) return { match: NEVER };
  const hop = { gateway: gateway ? formatIp(gateway.address, family) : '', device: route.device };
  const several = pool && { pool };
  if (route.mode !== 'through') return { effects: [{ kind: 'copy', ...hop, ...several, ...(replies && { replies }) }] };

  const { mask, shift } = ROUTE_BITS;
  const taken = markRoutes.filter((other) => other.family === family);
  let entry = taken.find((other) => other.hop.gateway === hop.gateway && other.hop.device === hop.device);
  if (!entry) {
    if (taken.length >= MOST_HOPS)
      throw new PolicyError(rule.at, `Route rules can name at most ${MOST_HOPS} next hops`);
    markRoutes.push((entry = { family, mark: ((taken.length + 1) << shift) >>> 0, mask, hop }));
  }
  // The first Route rule that matches decides.
  return {
    match: bitsAre('mark', { mask, value: 0 }),
    effects: [{ kind: 'mark', of: 'packet', mask, value: entry.mark, ...several }],
  };
}

/** pf can share packets among a list of gateways, or among the addresses of a network. */
function poolOf({ at }: PolicyRule, { gateway }: RouteOption): string[] | undefined {
  if (!/[,/]/.test(gateway.replace(/\/(32|128)$/, ''))) return undefined;
  const members = gateway.split(',').map((text) => parseCidr(text.trim()));
  return members.map((member) => {
    if (!member || member.family !== members[0]?.family)
      throw new PolicyError(at, `"${gateway}" is not a list of gateways of one address family`);
    return formatIpRange(networkOf(member), member.family);
  });
}

function gatewayOf({ at }: PolicyRule, { gateway, device, mode }: RouteOption): Ip | undefined {
  if (mode === 'reply')
    throw new PolicyError(at, 'Route cannot follow the replies of a connection; route them with a rule of their own');
  if (gateway === '') {
    if (mode === 'copy') throw new PolicyError(at, 'routing a copy needs a gateway');
    if (device === '') throw new PolicyError(at, 'Route needs a gateway or an interface');
    return undefined;
  }
  const ip = parseIp(gateway.replace(/\/(32|128)$/, ''));
  if (!ip) throw new PolicyError(at, `Route needs one gateway address, not "${gateway}"`);
  return ip;
}
