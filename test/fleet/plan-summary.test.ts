import { expect, test, vi } from 'vitest';
import { planText } from '../../cli/commands/fleet/plan-text.js';
import { testController } from './support/controller.js';
import { branchPolicy } from './support/policies.js';
import { YAML } from './support/scripted-fleet.js';
import { byUrgency, countFirewalls, themesOf } from '../../controller/plan-summary.js';

vi.stubEnv('FORCE_COLOR', '0');

test('a plan in which no two firewalls are alike is summed up, and its odd ones stand out', async () => {
  const controller = await testController();
  await controller.push(branchPolicy(8, false), YAML);
  const plan = await controller.plan(branchPolicy(8, true), YAML);
  const themes = themesOf(plan.groups).map((it) => [it.kind, it.service, it.from, it.to, countFirewalls(it.groups)]);
  expect(themes).toEqual([
    ['allowed', 'tcp/9102', 'anywhere', '10.0.6.9', 1],
    ['allowed', 'tcp/9102', '172.16.0.9 (or 1 other)', '10.0.0.9 (or 6 others)', 7],
    ['blocked', 'tcp/8730', '172.16.0.9', '10.0.0.9 (or 6 others)', 7],
  ]);
  expect(byUrgency(plan.groups)[0]).toMatchObject({ firewalls: ['b7'], outcome: 'failed' });

  const text = planText(plan).join('\n');
  expect(text).toMatch(/^b7: does not compile[^]*\nb4, b5, b6: new rules; see --all\./);
  expect(text).toMatch(/\n +allowed +tcp\/9102 +anywhere +10\.0\.6\.9 +b6\n/);
  expect(planText(plan, true).join('\n')).toContain('b6: new rules for nftables');
});
