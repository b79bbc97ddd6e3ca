import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import {
  COMPANY,
  withBrokenRule,
  COMPANY_YAML,
  webFleet,
  withInactive,
  withRule,
  withText,
} from '../../test/fleet/support/policies.js';
import { scriptedFleet, YAML } from '../../test/fleet/support/scripted-fleet.js';

const outcomes = ({ firewalls }) => Object.fromEntries(firewalls.map(({ firewall, outcome }) => [firewall, outcome]));

test('each push is a revision that is kept as it came, and only changed firewalls get a bundle', async () => {
  const controller = await testController();
  const first = await controller.push(COMPANY, { message: 'first' });
  expect(outcomes(first)).toEqual({ edge: 'changed', office: 'changed', shop: 'changed' });

  // Another name, other line numbers and over a megabyte of it change no rule.
  const moved = withRule('office-git', true).replace('<Library', `${'<!-- padding -->\r\n'.repeat(70_000)}<Library`);
  const second = await controller.push(moved, { path: 'other/name.fwb' });
  expect(outcomes(second)).toEqual({ edge: 'unchanged', office: 'changed', shop: 'unchanged' });
  expect(await controller.firewall('edge')).toMatchObject({ policy: { revision: 2 }, wanted: { revision: 1 } });

  expect(await controller.get('/revisions/1')).toEqual(first);
  expect(await controller.get('/revisions/1/policy')).toBe(COMPANY);
  expect(await controller.get('/revisions?limit=1')).toMatchObject({ items: [{ revision: 2 }], next: '2' });
  expect(await controller.get('/revisions?after=2')).toMatchObject({
    items: [{ author: 'admin', message: 'first' }],
    next: null,
  });

  const third = await controller.push(COMPANY, { target: undefined, firewalls: ['shop'] });
  expect(third.firewalls).toMatchObject([{ firewall: 'shop', outcome: 'changed', target: 'iptables' }]);
});

test('a broken firewall keeps its bundle, and does not stop the others', async () => {
  const controller = await testController();
  await controller.push();
  const { wanted } = await controller.firewall('edge');
  const broken = await controller.push(withBrokenRule('edge-shop', withRule('office-git', true, withInactive('shop'))));
  expect(outcomes(broken)).toEqual({ edge: 'failed', office: 'changed', shop: 'inactive' });
  expect(await controller.firewall('edge')).toMatchObject({
    wanted,
    policy: { revision: 2, errors: [{ file: 'company.fwb', message: expect.stringContaining('missing') }] },
  });
  expect(outcomes(await controller.push()).edge).toBe('unchanged');
  expect((await controller.firewall('edge')).policy.errors).toEqual([]);
});

test('what cannot be compiled at all leaves no revision', async () => {
  const { call, pushBody, get } = await testController();
  const errorOf = async (...args) => (await call('POST', '/plans', pushBody(...args))).body.error;
  expect(await errorOf(COMPANY.slice(0, 5000))).toMatchObject({
    code: 'bad-policy',
    diagnostics: [{ severity: 'error' }],
  });
  expect((await errorOf(COMPANY, { target: 'abacus' })).message).toMatch(/no target "abacus".*nftables/);
  expect((await errorOf(COMPANY, { firewalls: ['edge', 'nope'] })).message).toContain('no firewall "nope"');
  expect((await get('/revisions')).items).toEqual([]);
});

test('compile-time tables come with the push, never from the disk of the controller', async () => {
  const controller = await testController();
  const name = `${process.cwd()}/examples/blocklist.txt`;
  const policy = COMPANY.replace('filename="blocklist.txt" run_time="True"', `filename="${name}" run_time="False"`);
  expect(outcomes(await controller.push(policy)).edge).toBe('failed');

  const externals = { files: { [name]: Buffer.from('203.0.113.77\n').toString('base64') } };
  expect(outcomes(await controller.push(policy, { externals })).edge).toBe('changed');
  const { db } = await controller.storage();
  const edge = db
    .selectFrom('firewalls')
    .innerJoin('artifact_contents', 'sha256', 'artifact')
    .where('name', '=', 'edge');
  expect((await edge.select('content').executeTakeFirstOrThrow()).content.toString()).toContain('203.0.113.77');
  const again = await controller.post('/revisions/2/plans', { quick: true });
  expect(again.groups.map(({ outcome }) => outcome)).toEqual(['unchanged']);
});

test('a plan changes nothing, and tells traffic, new findings and lock-outs once for firewalls that are alike', async () => {
  const { controller, streams } = await scriptedFleet(['a', 'b']);
  const withShadowed = (port: number) =>
    withText(/(.*name: rest.*\n)/, '$1      - { name: late, accept: udp/53 }\n', webFleet(['a', 'b'], port));
  const plan = await controller.plan(withShadowed(81), YAML);
  expect(plan.groups).toMatchObject([
    {
      firewalls: ['a', 'b'],
      access: { verdict: 'proved' },
      diff: {
        changes: expect.arrayContaining([
          expect.objectContaining({ kind: 'allowed', example: expect.objectContaining({ dport: 81 }) }),
          expect.objectContaining({ kind: 'blocked', example: expect.objectContaining({ dport: 80 }) }),
        ]),
      },
      findings: expect.arrayContaining([expect.objectContaining({ kind: 'shadowed', id: 'late' })]),
    },
  ]);
  expect([
    await controller.get(`/plans/${plan.id}`),
    streams.a.received,
    (await controller.get('/revisions')).items.length,
  ]).toEqual([plan, [], 1]);

  await controller.start(plan, { strategy: { waves: [] } });
  await Promise.all([streams.a.accept(), streams.b.accept()]);
  await controller.settled(2);
  const lockOut = await controller.plan(withText('tcp/7443', 'tcp/7444', withShadowed(81)), {
    ...YAML,
    label: 'site=s1',
  });
  expect(lockOut.groups).toMatchObject([{ firewalls: ['b'], findings: [], access: { verdict: 'locked-out' } }]);
  expect((await controller.call('POST', '/rollouts', { plan: lockOut.id })).body.error.code).toBe('lock-out');
  await controller.start(lockOut, { force: true });
  expect((await controller.get('/audit?limit=1')).items[0].detail).toMatchObject({ forced: ['b'] });
});

test('a policy that fails its own tests, or has an error outside its firewalls, is not rolled out even by force', async () => {
  const controller = await testController();
  const failing = withText(
    'Nothing else reaches the router, deny: any',
    'Nothing else reaches the router, accept: any',
  );
  const plan = await controller.plan(failing, { ...YAML, quick: true, firewalls: ['office'] });
  expect(plan.tests).toMatchObject({
    passed: 1,
    failures: [{ message: expect.stringContaining('The internet never reaches SSH') }],
  });
  expect((await controller.call('POST', '/rollouts', { plan: plan.id, force: true })).body.error.code).toBe(
    'tests-failed',
  );
  const typo = COMPANY_YAML.replace('addresses:', 'addresses:\n  Unused: 10.0.0.256');
  expect((await controller.call('POST', '/plans', controller.pushBody(typo, YAML))).body.error.code).toBe('bad-policy');
  expect((await controller.get('/revisions')).items).toEqual([]);
});

test('compiling stops at the time limit', async () => {
  const { call, pushBody, get } = await testController({ compileTimeoutMs: 1 });
  expect(await call('POST', '/plans', pushBody())).toMatchObject({
    status: 422,
    body: { error: { code: 'compile-limit' } },
  });
  expect((await get('/revisions')).items).toEqual([]);
});
