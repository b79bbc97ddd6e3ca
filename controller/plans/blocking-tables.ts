// What a firewall would do with a central block. It may name a gap that no packet can use.
import { networks, surroundingsOf } from '../../compiler/analysis/walk/surroundings.js';
import { rewrite } from '../../compiler/conditions/build.js';
import { ALWAYS, nameMatches, NEVER, type Condition, type Test } from '../../compiler/conditions/condition.js';
import { addressField, PATHS, STATES, type Path } from '../../compiler/conditions/fields.js';
import type { Slot } from '../../compiler/index.js';
import { FAMILIES, formatCidr, LAST_ADDRESS, toCidrs, type Family } from '../../compiler/model/ip.js';
import { contains, intersect, normalize, span, type Ranges } from '../../compiler/model/ranges.js';
import { describeOrigin, leavesList, type ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import type { BlockingTable } from './job.js';

const PRIVATE = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7', 'fe80::/10'];
const MAX_GAPS = 20;
const MAX_RANGES_IN_A_GAP = 100;
/** Packets that have crossed a router. Only neighbours can send the 255 that neighbour discovery asks for. */
const ROUTED_HOP_LIMIT = 254n;

export function blockingTables(firewall: ResolvedFirewall, slots: readonly Slot[]): BlockingTable[] {
  return slots
    .filter(({ kind, blocks, permits }) => kind === 'table' && blocks && !permits)
    .map(({ name, label, families }) => ({
      label,
      families,
      gaps: FAMILIES.filter((family) => families.includes(family)).flatMap((family) => gapsOf(firewall, family, name)),
    }));
}

function gapsOf(firewall: ResolvedFirewall, family: Family, slot: string): BlockingTable['gaps'] {
  const { devices, families } = firewall;
  const gaps = new Map<string, Ranges>();
  const everything = span(0, LAST_ADDRESS[family]);

  /** Returns whether no packet comes out of the list undecided. `decides`: an accept in it is final. */
  const walk = (list: string, settle: (test: Test) => Condition, within: Ranges, decides: boolean): boolean => {
    let someLeft = false;
    for (const { match, limits, action, origin } of families[family]?.lists.get(list) ?? []) {
      const rest = rewrite(match, settle);
      if (rest === NEVER || action.kind === 'continue') continue;
      const isSure = rest === ALWAYS && limits.length === 0;
      const sources = intersect(within, sourcesOf(rest, family, everything));
      if (action.kind === 'drop' || action.kind === 'reject') {
        if (isSure) return !someLeft;
      } else if (action.kind === 'branch') {
        if (walk(action.list, settle, sources, decides) && isSure) return !someLeft;
      } else if (leavesList(action) || !decides) {
        const isDecided = action.kind === 'goto' && walk(action.list, settle, sources, decides);
        someLeft ||= !isDecided;
        if (isSure) return !someLeft;
      } else if (sources.length > 0) {
        const rule = gaps.size < MAX_GAPS ? describeOrigin(origin) : 'a later rule';
        gaps.set(rule, normalize([...(gaps.get(rule) ?? []), ...sources]));
      }
    }
    return false;
  };

  const names = devices.filter(({ loopback }) => !loopback).map(({ name }) => name);
  for (const device of names.length > 0 ? names : ['']) {
    for (const path of ['input', 'forward'] as const) {
      const settle = (test: Test): Condition => forListedSource(test, slot, device, path);
      if (!walk('raw', settle, everything, false)) walk('policy', settle, sourcesOn(firewall, family, device), true);
    }
  }
  return [...gaps].map(([rule, ranges]) => ({
    rule,
    cidrs: (ranges.length > MAX_RANGES_IN_A_GAP ? everything : ranges)
      .flatMap((range) => toCidrs(range, family))
      .map(formatCidr),
  }));
}

/** Any address can arrive, except on a private inside network: there, private ones and those that are routed to it. */
function sourcesOn(firewall: ResolvedFirewall, family: Family, name: string): Ranges {
  const ways = surroundingsOf(firewall, family).ways.filter(({ device }) => device === name);
  const { addresses = [], dynamic } = firewall.devices.find((device) => device.name === name) ?? {};
  const isPrivate =
    addresses.length > 0 && addresses.every((own) => contains(networks(own.family, ...PRIVATE), own.address));
  if (dynamic || !isPrivate) return span(0, LAST_ADDRESS[family]);
  return normalize([...ways.flatMap((way) => way.addresses), ...networks(family, ...PRIVATE)]);
}

/** What is known of a test for a new connection that arrives on `device` from an address in the table. */
function forListedSource(test: Test, slot: string, device: string, path: Path): Condition {
  const known = (holds: boolean): Condition => (holds ? ALWAYS : NEVER);
  if (test.kind === 'reply') return NEVER;
  if (test.kind === 'set' && test.end === 'source')
    return test.set.name === slot ? ALWAYS : test.set.kind === 'interface' ? NEVER : test;
  if (test.kind === 'interface' && test.side === 'in')
    return known(test.names.some((name) => nameMatches(name, device)));
  if (test.kind === 'interface' && (path === 'input' || test.names.join() === 'lo')) return NEVER;
  if (test.kind !== 'value') return test;
  if (test.field === 'path') return known(contains(test.values, BigInt(PATHS.indexOf(path))));
  if (test.field === 'state') return known(contains(test.values, BigInt(STATES.indexOf('new'))));
  return test.field === 'hopLimit' && test.values.every(([first]) => first > ROUTED_HOP_LIMIT) ? NEVER : test;
}

/** At least the source addresses for which a condition can hold. */
function sourcesOf(condition: Condition, family: Family, everything: Ranges): Ranges {
  const of = (part: Condition): Ranges => sourcesOf(part, family, everything);
  if (condition.kind === 'all') return condition.of.map(of).reduce(intersect, everything);
  if (condition.kind === 'any') return normalize(condition.of.flatMap(of));
  return condition.kind === 'value' && condition.field === addressField('source', family)
    ? condition.values
    : everything;
}
