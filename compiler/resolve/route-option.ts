import { bitsAre } from '../conditions/build.js';
import { NEVER } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import { formatIp, parseIp, type Ip } from '../model/ip.js';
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
  const gateway = gatewayOf(rule, route);
  if (scope.tagMask !== SHARED_TAG_MASK)
    throw new PolicyError(rule.at, "Route works only in the firewall's own rule sets");
  if (gateway && gateway.family !== family) return { match: NEVER };
  const hop = { gateway: gateway ? formatIp(gateway.address, family) : '', device: route.device };
  if (route.mode === 'copy') return { effects: [{ kind: 'copy', ...hop }] };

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
    effects: [{ kind: 'mark', of: 'packet', mask, value: entry.mark }],
  };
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
