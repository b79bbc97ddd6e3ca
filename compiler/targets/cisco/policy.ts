/** The placed rules as one list meets them. */
import { rewrite } from '../../conditions/build.js';
import { ALWAYS, nameMatches, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { normalize } from '../../model/ranges.js';
import { stepsOf } from '../../processors/interfaces/points.js';
import { inState, onPath } from '../../processors/interfaces/questions.js';
import { inline, plumbing, testsOf, untilFinal } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, Rule } from '../../resolve/resolved.js';
import type { Box } from './boxes.js';
import { boxesOf } from './conditions.js';
import type { Decision } from './entries.js';
import type { Site } from './site.js';

/** What is known of the packets that meet a list. */
export interface Way {
  readonly path: 'input' | 'forward';
  readonly from?: Device;
  readonly to?: Device;
  /** What it comes to that a packet is for the address of this dynamic interface. By default, it is not. */
  readonly isFor?: (device: string) => Condition;
}

/** The rules of `in`, or those of `out` for forwarded packets. */
export function filterRules(site: Site, point: 'in' | 'out'): Rule[] {
  const rules = inline(stepsOf(site.rules, point)).map((rule) => ({
    ...rule,
    match: inState(point === 'out' ? onPath(rule.match, 'forward') : rule.match, 'new'),
  }));
  return untilFinal(rules).flatMap((rule) => {
    const { origin, match, limits, effects, action } = rule;
    if (match === NEVER) return [];
    if (limits.length > 0) throw unsupported(origin, 'an access list cannot limit a rate or a number of connections');
    if (action.kind === 'queue' || action.kind === 'custom')
      throw unsupported(origin, `an access list can permit and deny, but has no ${action.kind} action`);
    if (effects.some(({ kind }) => kind !== 'count' && kind !== 'log')) {
      if (origin.position >= 0) throw unsupported(origin, 'an access list cannot classify, route or alter packets');
      site.warn(origin, 'an access list cannot do this, so it is left out');
    }
    if (action.kind === 'reject')
      site.warn(origin, 'an access list cannot choose the answer, so it denies these packets');
    const isIdle =
      action.kind === 'continue' && origin.action !== 'accounting' && !effects.some(({ kind }) => kind === 'log');
    return isIdle ? [] : [rule];
  });
}

/** A condition as it is for packets on one way through the device. */
export function conditionOn(site: Site, match: Condition, { path, from, to, isFor }: Way): Condition {
  return rewrite(onPath(match, path), (test) => {
    if (test.kind === 'user') return NEVER;
    if (test.kind === 'interface') {
      const name = (test.side === 'in' ? from : to)?.name;
      return name !== undefined && test.names.some((pattern) => nameMatches(pattern, name)) ? ALWAYS : NEVER;
    }
    if (test.kind !== 'set' || test.set.kind !== 'interface') return test;
    // Unlike a host, a device gives an interface no address by itself.
    if (!site.devices.some(({ name, dynamic }) => dynamic && name === test.set.source)) return NEVER;
    return test.end === 'source' ? test : (isFor?.(test.set.source) ?? NEVER);
  });
}

export function boxesOn(site: Site, { match, origin }: Rule, way: Way): readonly Box[] {
  return boxesOf(site, conditionOn(site, match, way), origin);
}

export function decision({ origin, action, effects }: Rule, boxes: readonly Box[]): Decision {
  const log = effects.find((effect) => effect.kind === 'log');
  return { origin, permits: action.kind === 'continue' ? undefined : action.kind === 'accept', log, boxes };
}

/** A decision that no rule of the policy makes. */
export function automatic(site: Site, name: string, permits: boolean, boxes: readonly Box[] = [{}]): Decision {
  return decision(plumbing(site.report.firewall.firewall.at, name, permits ? 'accept' : 'drop'), boxes);
}

/** Whether some rule's verdict on a forwarded packet depends on where it leaves. */
export function dependsOnExit({ report, family }: Site): boolean {
  const isExit = (test: Test): boolean => test.kind === 'interface' && test.side === 'out';
  const lists = [...(report.firewall.families[family]?.lists ?? [])].filter(([name]) => !/^s?nat|^dnat/.test(name));
  return lists.some(([, rules]) => rules.some(({ match }) => testsOf(onPath(match, 'forward'), isExit).length > 0));
}

/**
 * An inbound list may take the policy's word for where a packet will leave. Where the device's routes say otherwise,
 * the packet was judged wrongly, so the outbound list drops it.
 */
export function routeGuard(site: Site, to: Device): Decision {
  if (site.behind(to).length === 0 && (site.family === 4 || site.addressOf(to) !== undefined))
    site.report.onFirewall(
      `no network is known behind "${to.name}", so nothing may leave by it; give it a zone or a route`,
    );
  const others = site.boxes.others(
    'destination',
    normalize([...site.behind(to), ...site.around.multicast, ...(to === site.outside ? site.loopback : [])]),
  );
  return automatic(site, 'unexpected-route', false, site.boxes.with({}, 'destination', others));
}
