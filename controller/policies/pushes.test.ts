import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { COMPANY, withBrokenRule, withInactive, withRule } from '../../test/fleet/support/policies.js';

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
  const errorOf = async (...args) => (await call('POST', '/revisions', pushBody(...args))).body.error;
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
  const db = controller.database();
  const { payload } = await db
    .selectFrom('bundles')
    .select('payload')
    .where('firewall', '=', 'edge')
    .executeTakeFirstOrThrow();
  expect(payload.toString()).toContain('203.0.113.77');
  const stored = await db.selectFrom('revisions').select('externals').where('id', '=', 2).executeTakeFirstOrThrow();
  const blob = db
    .selectFrom('blobs')
    .select('content')
    .where('sha256', '=', JSON.parse(stored.externals).files[name].sha256);
  expect((await blob.executeTakeFirstOrThrow()).content.toString()).toBe('203.0.113.77\n');
});

test('pushes at the same time get a revision each, and the last one wins', async () => {
  const controller = await testController();
  const results = await Promise.all(
    [COMPANY, withRule('office-git', true), withRule('office-vpn', false)].map((it) => controller.push(it)),
  );
  expect(results.map(({ revision }) => revision).sort()).toEqual([1, 2, 3]);
  expect((await controller.firewall('office')).wanted.revision).toBe(3);
});

test('compiling stops at the time limit', async () => {
  const { call, pushBody, get } = await testController({ compileTimeoutMs: 1 });
  expect(await call('POST', '/revisions', pushBody())).toMatchObject({
    status: 422,
    body: { error: { code: 'compile-limit' } },
  });
  expect((await get('/revisions')).items).toEqual([]);
});
