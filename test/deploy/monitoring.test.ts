import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { testController } from '../fleet/support/controller.js';
import { scratch } from '../support/scratch.js';

const ALERTS = resolve('deploy/monitoring/alerts.yaml');
const rules = parse(readFileSync(ALERTS, 'utf8')).groups[0].rules;
const dashboard = readFileSync('deploy/monitoring/grafana-dashboard.json', 'utf8');

function promtool(command: string, document: object) {
  const file = join(scratch(), 'input.json');
  writeFileSync(file, JSON.stringify(document));
  const { status, stdout, stderr } = spawnSync('promtool', [command, 'rules', file], { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
}

/** Two replicas of a healthy fleet. */
const HEALTHY = {
  'up{}': '1x90',
  'glacis_firewall_connected{firewall="edge",}': '1x90',
  'glacis_firewall_in_sync{firewall="edge",}': '1x90',
  'glacis_firewall_refused{firewall="edge",}': '0x90',
  'glacis_firewall_alerts{firewall="edge",}': '0x90',
  'glacis_firewall_drift_repairs_total{firewall="edge",}': '3x90',
  'glacis_firewall_certificate_expiry_timestamp_seconds{firewall="edge",}': `${15 * 86_400}x90`,
  'glacis_rollouts{state="paused",}': '0x90',
  'glacis_rollouts{state="rolled-back",}': '2x90',
  'glacis_webhook_queue_length{}': '0x90',
};
const EDGE = 'firewall="edge",';

/** The alert, its labels, the last minute at which it is silent, and what goes wrong at minute 10. */
const FAULTS: [string, string, number, Record<string, string>][] = [
  ['ControllerDown', '', 14, { up: '1x9 0x80' }],
  ['ReplicaDown', 'instance="b",', 19, { 'up.*"b"': '1x9 0x80' }],
  ['FirewallOffline', EDGE, 14, { 'connected|in_sync': '1x9 0x80' }],
  ['BundleRefused', EDGE, 11, { refused: '0x9 1x80', in_sync: '1x9 0x80' }],
  ['FirewallOutOfSync', EDGE, 24, { in_sync: '1x9 0x80' }],
  ['AgentAlert', EDGE, 19, { alerts: '0x9 2x80' }],
  ['RulesTamperedWith', EDGE, 9, { drift: '3x9 4x80' }],
  ['CertificateExpiring', EDGE, 69, { certificate: `${14 * 86_400 + 570}x90` }],
  ['RolloutPaused', '', 39, { paused: '0x9 1x80' }],
  ['RolloutRolledBack', '', 9, { 'rolled-back': '2x9 3x80' }],
  ['WebhookFailing', '', 24, { webhook: '0x9 5x80' }],
];

test('each fault raises its own alert, once for both replicas, and not before its time', () => {
  expect(FAULTS.map(([name]) => `Glacis${name}`)).toEqual(rules.map(({ alert }) => alert));
  const firing = (minute: number, ...labels: string[]) => ({
    expr: 'sum without (alertstate, severity) (ALERTS{alertstate="firing"})',
    eval_time: `${minute}m`,
    exp_samples: labels.map((text) => ({ labels: `{${text}job="glacis"}`, value: 1 })),
  });
  const tests = FAULTS.map(([name, labels, silent, faults]) => ({
    interval: '1m',
    input_series: ['a', 'b'].flatMap((instance) =>
      Object.entries(HEALTHY).map(([metric, healthy]) => {
        const series = metric.replace('}', `job="glacis",instance="${instance}"}`);
        return { series, values: Object.entries(faults).find(([which]) => series.match(which))?.[1] ?? healthy };
      }),
    ),
    promql_expr_test: [
      firing(silent),
      ...[1, 20].map((later) => firing(silent + later, `alertname="Glacis${name}",${labels}`)),
    ],
  }));
  const neverScraped = { interval: '1m', promql_expr_test: [firing(5, 'alertname="GlacisControllerDown",')] };
  promtool('test', { rule_files: [ALERTS], tests: [...tests, neverScraped] });
});

test("the dashboard's queries are PromQL, and they and the alerts use only metrics that exist", async () => {
  const queries = JSON.parse(dashboard).panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));
  const recorded = queries.map((expr, index) => ({ record: `panel:${index}`, expr }));
  promtool('check', { groups: [{ name: 'dashboard', rules: recorded }] });

  const { url, adminToken } = await testController();
  const served = await (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${adminToken}` } })).text();
  const used = new Set((dashboard + JSON.stringify(rules.map(({ expr }) => expr))).match(/glacis_\w+/g));
  expect(used.size).toBeGreaterThan(15);
  for (const name of used) expect(served).toContain(`# TYPE ${name} `);
  for (const [series] of [...queries, ...rules.map(({ expr }) => expr)].join().matchAll(/\w+{state="[\w-]+"}/g))
    expect(served).toContain(`\n${series} `);
});
