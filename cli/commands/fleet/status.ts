import { formatDiagnostic } from '../../../compiler/diagnostic.js';
import type { FirewallState, FirewallView, SlotView } from '../../../controller/api.js';
import { ApiClient, firewallPath } from './client.js';
import type { ClientOptions } from './connection.js';
import { ago, grouped, heading, plural, print, printAll, printJson, right, styled, table } from './output.js';
import type { Cell, Style } from './output.js';

const STYLE_OF: Record<FirewallState, Style> = {
  'in-sync': 'green',
  pending: 'cyan',
  confirming: 'cyan',
  refused: 'red',
  offline: 'red',
  'no-policy': 'yellow',
  'no-agent': 'yellow',
};

export async function status(
  name: string | undefined,
  options: ClientOptions & { readonly label?: string },
): Promise<void> {
  const client = new ApiClient(options);
  const one = name === undefined ? undefined : await client.get<FirewallView>(firewallPath(name));
  const firewalls = one ? [one] : await client.list<FirewallView>('/firewalls', { label: options.label });
  process.exitCode = firewalls.reduce((worst, firewall) => Math.max(worst, exitStatus(firewall)), 0);

  if (options.json) printJson(one ?? { firewalls });
  else if (one) printAll(details(one));
  else if (firewalls.length > 0) printAll(overview(firewalls));
  else print('There are no firewalls yet. Start with `glacis push POLICY` and `glacis enrol-token FIREWALL`.');
}

function exitStatus({ state, policy, refusal, alerts }: FirewallView): number {
  if (policy?.errors.length) return 2;
  return state === 'offline' || refusal !== null || alerts.length > 0 ? 1 : 0;
}

function overview(firewalls: FirewallView[]): string[] {
  const rows = firewalls.map((firewall): Cell[] => {
    const { name, state, agent, wanted } = firewall;
    const seen = agent ? (agent.connected ? 'now' : ago(agent.lastSeenAt)) : '-';
    return [
      name,
      { text: state, style: STYLE_OF[state] },
      revisionOf(firewall),
      wanted?.target ?? '-',
      agent?.address ?? '-',
      seen,
    ];
  });
  const remarks = firewalls.flatMap((firewall) => remarksOn(firewall).map((remark) => [firewall.name, ...remark]));
  return [
    ...table([heading('FIREWALL', 'STATE', 'REVISION', 'TARGET', 'ADDRESS', 'SEEN'), ...rows]),
    ...(remarks.length > 0 ? ['', ...table(remarks)] : []),
  ];
}

function revisionOf({ running, wanted }: FirewallView): string {
  const now = running ? String(running.revision) : '-';
  return wanted && wanted.serial !== running?.serial ? `${now} (wants ${wanted.revision})` : now;
}

/** What a person on call should know: a kind and a sentence each. */
function remarksOn({ policy, wanted, refusal, alerts, drift, slots }: FirewallView): Cell[][] {
  const remarks: Cell[][] = [];
  const add = (kind: string, style: Style, text: string): number => remarks.push([{ text: kind, style }, text]);
  if (policy?.errors.length) {
    add(
      'error',
      'red',
      `revision ${policy.revision} does not compile${wanted ? `, so it keeps revision ${wanted.revision}` : ''}`,
    );
    for (const error of policy.errors) add('', 'red', formatDiagnostic(error));
  }
  if (refusal) add('refused', 'red', `${refusal.reason}: ${refusal.detail} (${ago(refusal.at)})`);
  for (const { kind, subject, detail, since } of alerts) {
    add(
      'alert',
      'yellow',
      `${[kind, subject, detail].filter(Boolean).join(': ')}${since ? ` (began ${ago(since)})` : ''}`,
    );
  }
  if (drift)
    add('drift', 'yellow', `${plural(drift.repairs, 'repair')}, the last ${ago(drift.lastAt)}: ${drift.lastDetail}`);
  for (const { label, badLines } of slots) {
    if (badLines > 0) add('table', 'yellow', `${label}: ${plural(badLines, 'line')} could not be read`);
  }
  return remarks;
}

function details(firewall: FirewallView): string[] {
  const { name, state, agent, ssh, running, wanted, policy, slots } = firewall;
  const facts: Cell[][] = [['State', { text: state, style: STYLE_OF[state] }]];
  const labels = Object.entries(firewall.labels).map(([label, value]) => (value ? `${label}=${value}` : label));
  if (labels.length > 0) facts.push(['Labels', labels.join(', ')]);
  const bundle = (it: { revision: number; serial: string }): string => `revision ${it.revision}, serial ${it.serial}`;
  if (running) facts.push(['Runs', `${bundle(running)}${running.confirmed ? '' : ', not confirmed yet'}`]);
  if (wanted && wanted.serial !== running?.serial) facts.push(['Should run', bundle(wanted)]);
  if (wanted) facts.push(['Target', wanted.target]);
  if (wanted && policy && policy.revision > wanted.revision && policy.errors.length === 0) {
    facts.push(['Policy', `no change up to revision ${policy.revision}`]);
  }
  if (ssh) facts.push(['SSH', `${ssh.endpoint}${ssh.via ? `, through ${ssh.via}` : ''}`]);
  else if (agent?.address) facts.push(['Agent', `${agent.version} on ${agent.hostname}, from ${agent.address}`]);
  facts.push([
    'Seen',
    !agent
      ? 'never: see `glacis bootstrap`, `glacis enrol-token` or `glacis ssh add`'
      : agent.connected
        ? 'now'
        : ago(agent.lastSeenAt),
  ]);

  const columns = heading('RUN-TIME SET', 'KIND', right('ENTRIES'), 'REFRESHED', 'HOLDS');
  const remarks = remarksOn(firewall);
  return [
    styled('bold', name),
    ...table(facts, '  '),
    ...(slots.length > 0 ? ['', ...table([columns, ...slots.map(slotRow)], '  ')] : []),
    ...(remarks.length > 0 ? ['', ...table(remarks, '  ')] : []),
  ];
}

function slotRow({ label, kind, entries, refreshedAt, sample }: SlotView): Cell[] {
  const shown = sample.slice(0, 4);
  const holds = [...shown, ...(entries > shown.length ? ['...'] : [])].join(', ');
  return [label, kind, right(grouped(entries)), ago(refreshedAt), holds];
}
