import { Inject, Injectable } from '@nestjs/common';
import { Counter, Gauge, Registry } from 'prom-client';
import manifest from '../../package.json' with { type: 'json' };
import type { FirewallView } from '../api.js';
import { firewallState } from '../api/firewalls.js';
import { rolloutState } from '../api/rollouts.js';
import { amountsOf, Counters } from '../counters/counters.js';
import { eachFirewall } from '../fleet/firewall-rows.js';
import { Firewalls } from '../fleet/firewalls.js';
import { Replicas } from '../fleet/replicas.js';
import { Sessions } from '../fleet/sessions.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Storage } from '../storage/storage.js';

/** What an agent reports cannot add series without end. */
const TABLES_OF_A_FIREWALL = 20;
const MAX_LABEL_LENGTH = 200;

const METRICS = {
  build_info: ['The release of this controller.', 'version'],
  replicas: ['Controllers that share the database and are running.'],
  replica_streams: ['Agents that are connected to this replica.'],
  replica_resident_memory_bytes: ['The memory of this replica.'],
  firewalls: ['Firewalls in each state.', 'state'],
  firewall_connected: ['Whether its agent is connected.', 'firewall'],
  firewall_in_sync: ['Whether it is connected, and has confirmed the bundle that it should run.', 'firewall'],
  firewall_refused: ['Whether it has turned a bundle down, and runs no later one.', 'firewall'],
  firewall_revision: ['The revision that it runs.', 'firewall'],
  firewall_alerts: ['Alerts that its agent has now.', 'firewall'],
  firewall_drift_repairs_total: ['Changes to its rules by others that its agent has undone.', 'firewall'],
  firewall_certificate_expiry_timestamp_seconds: ["When its agent's certificate expires.", 'firewall'],
  table_entries: ['Networks in a run-time table.', 'firewall', 'table'],
  table_age_seconds: ['Since a run-time table was last read.', 'firewall', 'table'],
  rule_packets_total: ['Packets that a rule has matched.', 'firewall', 'rule'],
  rule_bytes_total: ['Bytes that a rule has matched.', 'firewall', 'rule'],
  rule_series_limited: ['Whether --metrics-rules has left some rules out.'],
  rollouts: ['Rollouts in each state.', 'state'],
  rollout_firewalls: ['Firewalls of unfinished rollouts in each state.', 'state'],
  blocks: ['Central blocks.'],
  webhook_queue_length: ['Notices that the webhook has yet to take.'],
} as const;

type Put = (name: keyof typeof METRICS, value: number | boolean | bigint, ...labels: string[]) => void;

/** Reads the whole fleet from the database at each scrape, so every replica gives the same figures. */
@Injectable()
export class Metrics {
  private scrape?: Promise<string>;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Firewalls) private readonly firewalls: Firewalls,
    @Inject(Counters) private readonly counters: Counters,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Scrapes that overlap share one reading. */
  text(): Promise<string> {
    return (this.scrape ??= this.read().finally(() => (this.scrape = undefined)));
  }

  private async read(): Promise<string> {
    const registry = new Registry();
    const metrics = new Map(
      Object.entries(METRICS).map(([name, [help, ...labelNames]]) => {
        const options = { name: `glacis_${name}`, help, labelNames, registers: [registry] };
        return [name, name.endsWith('_total') ? new Counter<string>(options) : new Gauge<string>(options)];
      }),
    );
    const put: Put = (name, value, ...labels) =>
      metrics
        .get(name)!
        .labels(...labels)
        .inc(Number(value));
    put('build_info', 1, manifest.version);
    put('replicas', await this.replicas.countLive());
    put('replica_streams', this.sessions.all.length);
    put('replica_resident_memory_bytes', process.memoryUsage.rss());
    for (const state of firewallState.options) put('firewalls', 0, state);
    for await (const row of eachFirewall(this.storage.db)) putFirewall(put, this.firewalls.view(row));
    await this.putRules(put);
    await this.putWork(put);
    return registry.metrics();
  }

  /** The first rules that have counted something, by firewall and then in their order. */
  private async putRules(put: Put): Promise<void> {
    let room = this.settings.metricsRules;
    for await (const { rules, totals } of this.counters.each({})) {
      for (const rule of rules.filter(({ removed, place }) => !removed && place >= 0)) {
        if (room-- === 0) return put('rule_series_limited', true);
        const [packets, bytes] = amountsOf(rule, totals);
        put('rule_packets_total', packets, rule.firewall, rule.ruleId.slice(0, MAX_LABEL_LENGTH));
        put('rule_bytes_total', bytes, rule.firewall, rule.ruleId.slice(0, MAX_LABEL_LENGTH));
      }
    }
  }

  private async putWork(put: Put): Promise<void> {
    const { db } = this.storage;
    const count = db.fn.countAll<number>().as('count');
    for (const state of rolloutState.options) put('rollouts', 0, state);
    for (const row of await db.selectFrom('rollouts').select(['state', count]).groupBy('state').execute())
      put('rollouts', row.count, row.state);
    const members = db
      .selectFrom('rollouts as r')
      .innerJoin('rollout_firewalls as m', 'm.rollout', 'r.id')
      .where('r.finished_at', 'is', null);
    for (const row of await members.select(['m.state', count]).groupBy('m.state').execute())
      put('rollout_firewalls', row.count, row.state);
    put('blocks', (await db.selectFrom('blocks').select(count).executeTakeFirstOrThrow()).count);
    put('webhook_queue_length', (await db.selectFrom('notices').select(count).executeTakeFirstOrThrow()).count);
  }
}

function putFirewall(put: Put, { name, state, agent, running, refusal, alerts, drift, slots }: FirewallView): void {
  put('firewalls', 1, state);
  if (!agent) return;
  put('firewall_connected', agent.connected, name);
  put('firewall_in_sync', state === 'in-sync', name);
  put('firewall_refused', refusal !== null, name);
  put('firewall_revision', running?.revision ?? 0, name);
  put('firewall_alerts', alerts.length, name);
  put('firewall_drift_repairs_total', drift?.repairs ?? 0, name);
  if (agent.certificateExpiresAt)
    put('firewall_certificate_expiry_timestamp_seconds', Date.parse(agent.certificateExpiresAt) / 1000, name);
  const tables = new Map(slots.filter(({ kind }) => kind === 'table').map((slot) => [slot.label, slot]));
  for (const { label, entries, refreshedAt } of [...tables.values()].slice(0, TABLES_OF_A_FIREWALL)) {
    put('table_entries', entries, name, label);
    if (refreshedAt) put('table_age_seconds', Math.max(0, Date.now() - Date.parse(refreshedAt)) / 1000, name, label);
  }
}
