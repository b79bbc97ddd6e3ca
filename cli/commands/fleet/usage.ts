import { someOf } from '../../../compiler/wording.js';
import type { HistoryView, RuleTotal } from '../../../controller/api.js';
import { ApiClient, withQuery } from './client.js';
import type { ClientOptions } from './connection.js';
import {
  ago,
  grouped,
  heading,
  plural,
  print,
  printAll,
  printFile,
  printJson,
  right,
  table,
  utc,
  type Cell,
} from './output.js';

export interface UsageFlags extends ClientOptions {
  readonly firewall?: string;
  readonly label?: string;
  readonly from?: string;
  readonly to?: string;
  readonly step?: string;
  readonly unused?: number;
  readonly all?: boolean;
}

export async function rules(rule: string | undefined, flags: UsageFlags): Promise<void> {
  const { firewall, label, unused } = flags;
  const found = await new ApiClient(flags).list<RuleTotal>('/rules', { firewall, label, rule, unusedDays: unused });
  if (unused !== undefined && found.length > 0) process.exitCode = 1;
  if (flags.json) return printJson({ rules: found });
  if (found.length === 0)
    return print(
      unused === undefined
        ? 'There is no such rule.'
        : `No rule is known to have been unused for ${plural(unused, 'day')}.`,
    );
  const row = (it: RuleTotal): Cell[] => [
    it.ruleId,
    someOf(it.firewalls, 2),
    it.action,
    right(grouped(it.packets)),
    right(grouped(it.bytes)),
    ago(it.lastHitAt),
    [it.removed && '(removed)', it.label].filter(Boolean).join(' '),
  ];
  printAll(
    table([
      heading('RULE', 'FIREWALLS', 'ACTION', right('PACKETS'), right('BYTES'), 'LAST HIT', 'COMMENT'),
      ...found.map(row),
    ]),
  );
}

export async function history(rule: string | undefined, flags: UsageFlags): Promise<void> {
  const { firewall, label, from, to, step } = flags;
  const view = await new ApiClient(flags).get<HistoryView>(
    withQuery('/history', { firewall, label, rule, from, to, step }),
  );
  if (flags.json) return printJson(view);
  const rate = (value: number): Cell =>
    right(value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 }));
  const rows = (view.series[0]?.points ?? []).map((it) => [
    utc(it.at),
    right(grouped(it.packets)),
    right(grouped(it.bytes)),
    rate(it.packetsPerSecond),
    rate(it.bytesPerSecond),
  ]);
  printAll(
    table([heading('FROM', ...['PACKETS', 'BYTES', 'PACKETS/S', 'BYTES/S'].map((name) => right(name))), ...rows]),
  );
}

export async function accounting(flags: UsageFlags): Promise<void> {
  const { firewall, label, from, to, all, json } = flags;
  const client = new ApiClient(flags);
  const path = withQuery('/accounting', { firewall, label, from, to, all, format: json ? 'json' : 'csv' });
  if (json) return printJson(await client.get(path));
  printFile(await client.bytes(path));
}
