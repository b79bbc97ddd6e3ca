import type { CounterView, FirewallView } from '../../../controller/api.js';
import { ApiClient, firewallPath } from './client.js';
import type { ClientOptions } from './connection.js';
import { grouped, heading, print, printAll, printJson, right, styled, table, type Cell } from './output.js';

export interface CountersOptions extends ClientOptions {
  readonly all?: boolean;
}

export async function counters(firewalls: string[], options: CountersOptions): Promise<void> {
  const client = new ApiClient(options);
  const views = firewalls.length > 0 ? [] : await client.list<FirewallView>('/firewalls');
  for (const name of new Set(firewalls)) views.push(await client.get<FirewallView>(firewallPath(name)));
  const byFirewall = new Map<string, CounterView[]>();
  for (const { name } of views) {
    const rules = await client.list<CounterView>(`${firewallPath(name)}/counters`);
    byFirewall.set(name, options.all ? rules : rules.filter(isOfInterest));
  }
  if (options.json) return printJson({ counters: [...byFirewall.values()].flat() });
  if (byFirewall.size === 0) return print('There are no firewalls yet. Start with `glacis push POLICY`.');

  const columns = heading('RULE', 'ACTION', right('PACKETS'), right('BYTES'), 'COMMENT');
  const sections = views.map(({ name, ssh }) => {
    const rules = byFirewall.get(name)!;
    const lines = rules.length > 0 ? table([columns, ...rules.map(row)], '  ') : ['  It has no rules yet.'];
    return [styled('bold', name), ...(ssh ? ['  It is managed over SSH, so nothing is counted.'] : lines)];
  });
  printAll(sections.flatMap((lines, index) => (index === 0 ? lines : ['', ...lines])));
}

function isOfInterest({ removed, position, packets }: CounterView): boolean {
  return !removed && (position !== null || packets !== '0');
}

function row(rule: CounterView): Cell[] {
  const style = rule.packets === '0' ? 'dim' : undefined;
  const comment = [rule.removed && '(removed)', rule.accountingName && `[${rule.accountingName}]`, rule.label];
  return [
    rule.position !== null ? `${rule.ruleSet} ${rule.position}` : rule.removed ? rule.ruleId : 'built-in',
    rule.action,
    right(grouped(rule.packets), style),
    right(grouped(rule.bytes), style),
    comment.filter(Boolean).join(' '),
  ];
}
