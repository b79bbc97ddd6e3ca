// A mark route is a routing rule that sends marked packets to a table of ours, which holds one default route.
import type { HostSettings } from '../plan.js';
import { digest } from '../system/digest.js';
import { failureOf } from '../system/errors.js';
import { run, runJson } from '../system/run.js';
import { PROTOCOL, type Failure } from './ip.js';
import type { WantedRoute } from './routes.js';

type MarkRoute = HostSettings['markRoutes'][number];

/** Ahead of the main table, and behind the rules that people and VPNs usually add. */
const PRIORITY = '30000';
const FIRST_TABLE = 0x47000000;

interface IpRule {
  readonly fwmark?: string;
  readonly fwmask?: string;
  readonly table?: string;
  readonly protocol?: string;
}

/** It follows from the next hop, so a table never means one thing to the old policy and another to the new. */
function tableOf({ hop }: MarkRoute): string {
  return String(FIRST_TABLE + parseInt(digest(`${hop?.gateway} ${hop?.device}`).slice(0, 6), 16));
}

export function routesFor(markRoutes: readonly MarkRoute[]): WantedRoute[] {
  const routes = markRoutes.map((route) => ({
    destination: route.family === 6 ? '::/0' : '0.0.0.0/0',
    hops: route.hop ? [route.hop] : [],
    metric: 0,
    mayFail: false,
    table: tableOf(route),
  }));
  return [...new Map(routes.map((route) => [route.destination + route.table, route])).values()];
}

export async function convergeRoutingRules(markRoutes: readonly MarkRoute[]): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (const family of [4, 6]) {
    const wanted = new Set(
      markRoutes
        .filter((route) => route.family === family)
        .map((route) => `fwmark ${route.mark}/${route.mask} table ${tableOf(route)}`),
    );
    const rules = await runJson<IpRule>(['ip', '-json', '-details', `-${family}`, 'rule', 'show']).catch(() => []);
    const ours = rules
      .filter(({ protocol }) => protocol === PROTOCOL)
      .map(({ fwmark, fwmask = '0xffffffff', table }) => `fwmark ${Number(fwmark)}/${Number(fwmask)} table ${table}`);
    const changes = [
      ...[...wanted].filter((rule) => !ours.includes(rule)).map((rule) => ['add', rule] as const),
      ...ours.filter((rule) => !wanted.has(rule)).map((rule) => ['delete', rule] as const),
    ];
    for (const [verb, rule] of changes) {
      const command = [
        'ip',
        `-${family}`,
        'rule',
        verb,
        'priority',
        PRIORITY,
        ...rule.split(' '),
        'protocol',
        PROTOCOL,
      ];
      const detail = await failureOf(() => run(command));
      if (detail) failures.push({ subject: `routing rule ${rule}`, detail, fatal: verb === 'add' });
    }
  }
  return failures;
}
