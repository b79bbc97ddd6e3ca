// A mark route is a routing rule that sends marked packets to a table of ours, which holds one default route.
import { PRIORITY, PROTOCOL, tableOf } from '../../proto/applying/linux-routes.js';
import type { HostSettings } from '../plan.js';
import { failureOf } from '../system/errors.js';
import { run, runJson } from '../system/run.js';
import type { Failure } from './ip.js';

type MarkRoute = HostSettings['markRoutes'][number];

interface IpRule {
  readonly fwmark?: string;
  readonly fwmask?: string;
  readonly table?: string;
  readonly protocol?: string;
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
