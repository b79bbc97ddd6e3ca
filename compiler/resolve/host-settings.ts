import { PolicyError } from '../diagnostic.js';
import {
  ADDRESS_BITS,
  FAMILIES,
  formatCidr,
  formatIp,
  LAST_ADDRESS,
  networkOf,
  toCidrs,
  type Family,
} from '../model/ip.js';
import { isCisco } from '../model/platforms.js';
import { covers, members, type Range } from '../model/ranges.js';
import type { NatRule, RoutingRule } from '../model/rules.js';
import type { ExtraAddress, HostSettings, MarkRoute, NextHop, Route, Script } from '../targets/artifact.js';
import { Addresses } from './addresses.js';
import { chooseInterfaces } from './interfaces.js';
import { forEachRule } from './lists.js';
import type { Scope } from './scope.js';

export const MAX_NAT_ADDRESSES_A_RULE = 1024;

const FORWARDING_KEYS = { 4: 'ipv4/ip_forward', 6: 'ipv6/conf/all/forwarding' };

export function hostSettings(scope: Scope, addresses: ExtraAddress[], markRoutes: MarkRoute[]): HostSettings {
  const { kernel, forwarding, bridging, scriptBefore, scriptAfter } = scope.options;
  const settings = { ...kernel };
  for (const family of FAMILIES)
    if (forwarding[family] !== undefined) settings[FORWARDING_KEYS[family]] = forwarding[family] ? '1' : '0';
  // Without this a bridge's traffic passes every rule by.
  if (bridging)
    Object.assign(settings, { 'bridge/bridge-nf-call-iptables': '1', 'bridge/bridge-nf-call-ip6tables': '1' });
  const scripts: Script[] = [
    { when: 'before', text: scriptBefore },
    { when: 'after', text: scriptAfter },
  ];
  // A Cisco device's scripts are its own commands, which its target prints. No shell is to run them.
  const forShell = !isCisco(scope.unit.firewall.platform);
  return {
    kernel: Object.entries(settings).map(([key, value]) => ({ key, value })),
    addresses,
    routes: staticRoutes(scope),
    markRoutes,
    scripts: scripts.filter(({ text }) => forShell && text !== ''),
  };
}

/** The addresses on the firewall's own networks that NAT uses and no interface has: neighbours will ask for them. */
export function natAddresses(addresses: Addresses): ExtraAddress[] {
  const { scope, family } = addresses;
  if (!scope.options.addNatAddresses) return [];
  const wanted = (rule: NatRule): Range[] => {
    const original =
      (rule.translatedDestination ?? rule.translatedService) && !rule.destination?.negated
        ? rule.destination
        : undefined;
    const mapsNetwork =
      rule.translatedDestination &&
      addresses.places(rule.translatedDestination).some(({ shape }) => shape === 'network');
    // A network as the original destination of plain DNAT is one to intercept, not one to own.
    const destinations = (original ? addresses.places(original) : []).filter(({ shape }) => !shape || mapsNetwork);
    const sources = rule.translatedSource && !rule.masquerade ? addresses.places(rule.translatedSource) : [];
    return [...(rule.translatedDestination ? destinations : []), ...sources].flatMap(({ range, on }) =>
      range && !on ? [range] : [],
    );
  };
  const extra = (rule: NatRule, range: Range): ExtraAddress[] => {
    const isAttached = (address: Parameters<typeof networkOf>[0]): boolean =>
      address.family === family && covers([networkOf(address)], [range]);
    const device = scope.interfaces.find((own) => !own.loopback && own.addresses.some(isAttached))?.device;
    if (device === undefined) return [];
    if (range[1] - range[0] >= MAX_NAT_ADDRESSES_A_RULE) {
      scope.warn(
        rule.at,
        `over ${MAX_NAT_ADDRESSES_A_RULE} addresses are not added to ${device}; route them to the firewall`,
      );
      return [];
    }
    const foreign = members([range]).filter((address) => addresses.roleOf({ range: [address, address] }) !== 'own');
    return foreign.map((address) => ({
      address: formatCidr({ family, address, prefix: ADDRESS_BITS[family] }),
      device,
    }));
  };
  const found = scope.ruleSets.flatMap((ruleSet) =>
    ruleSet.kind === 'nat' && ruleSet.families.includes(family)
      ? forEachRule(scope, ruleSet, (rule) => (rule.branch ? [] : wanted(rule).flatMap((range) => extra(rule, range))))
      : [],
  );
  return [...new Map(found.map((each) => [each.address, each])).values()];
}

/** Rules with the same destination and metric are one route with several next hops. */
function staticRoutes(scope: Scope): Route[] {
  const routes = new Map<string, Route>();
  const families = FAMILIES.map((family) => new Addresses(scope, family));
  for (const ruleSet of scope.ruleSets) {
    for (const route of ruleSet.kind === 'routing'
      ? forEachRule(scope, ruleSet, (rule) => routesOf(families, rule))
      : []) {
      const key = `${route.destination} ${route.metric}`;
      const twin = routes.get(key) ?? { ...route, hops: [] };
      const fresh = route.hops.filter(
        (hop) => !twin.hops.some(({ gateway, device }) => gateway === hop.gateway && device === hop.device),
      );
      routes.set(key, { ...twin, hops: [...twin.hops, ...fresh], mayFail: twin.mayFail && route.mayFail });
    }
  }
  return [...routes.values()];
}

function routesOf(families: readonly Addresses[], rule: RoutingRule): Route[] {
  if ([rule.destination, rule.gateway, rule.interface].some((field) => field?.negated))
    throw new PolicyError(rule.at, 'a route cannot be negated');
  if (!rule.gateway && !rule.interface) throw new PolicyError(rule.at, 'a route needs a gateway or an interface');
  const routes = families.flatMap((addresses) => {
    const { family } = addresses;
    const hops = hopsOf(addresses, rule);
    // With no gateway to tell the family, "any" is the IPv4 default route.
    const everything: Range[] = family === 4 || rule.gateway ? [[0n, LAST_ADDRESS[family]]] : [];
    const ranges = rule.destination ? fixedRanges(addresses, rule, 'destination') : everything;
    const destinations = hops.length === 0 ? [] : ranges.flatMap((range) => toCidrs(range, family)).map(formatCidr);
    return destinations.map((destination) => ({
      destination,
      hops,
      metric: rule.metric,
      mayFail: rule.mayFail,
      ruleId: rule.id,
    }));
  });
  if (routes.length === 0)
    throw new PolicyError(rule.at, 'the route has no destination and gateway of one address family');
  return routes;
}

function hopsOf(addresses: Addresses, rule: RoutingRule): NextHop[] {
  const devices = rule.interface
    ? chooseInterfaces(addresses.scope, rule.interface).interfaces.map(({ device }) => device)
    : [''];
  if (devices.length !== 1) throw new PolicyError(rule.at, 'a route has one interface; write a rule for each');
  const [device = ''] = devices;
  if (!rule.gateway) return [{ gateway: '', device }];
  const isOnLink = (family: Family, range: Range): boolean =>
    addresses.scope.ownAddresses(family).some((own) => covers([networkOf(own)], [range]));
  const gateways = fixedRanges(addresses, rule, 'gateway');
  if (gateways.some(([first, last]) => first !== last))
    throw new PolicyError(rule.at, 'a gateway must be an address, not a network');
  // A router with several interfaces is reached by the one on our side.
  const near = gateways.filter((range) => isOnLink(addresses.family, range));
  return (near.length > 0 ? near : gateways).map(([address]) => ({
    gateway: formatIp(address, addresses.family),
    device,
  }));
}

function fixedRanges(addresses: Addresses, rule: RoutingRule, field: 'destination' | 'gateway'): Range[] {
  const places = rule[field] ? addresses.places(rule[field], { sharedOnly: true }) : [];
  return places.flatMap(({ range, autoconfigured }) => {
    if (!range && !autoconfigured)
      throw new PolicyError(rule.at, `the ${field} of a route must have a fixed IP address`);
    return range ? [range] : [];
  });
}
