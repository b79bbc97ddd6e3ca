import { expect, onTestFinished, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { eventsOf, signIn } from '../../test/fleet/support/browserless.js';
import { webFleet } from '../../test/fleet/support/policies.js';
import { PATIENT } from '../../test/fleet/support/scripted-agent.js';
import { scriptedFleet, YAML } from '../../test/fleet/support/scripted-fleet.js';

test('a session needs its cookie and its header together, from a page of our own', async () => {
  const controller = await testController();
  const { cookie, csrf, setCookie, call } = await signIn(controller.url, controller.adminToken);
  const other = await signIn(controller.url, controller.adminToken);
  expect(setCookie).toMatch(/^glacis_\w+=[\w-]{32}; Max-Age=43200; Path=\/api\/; HttpOnly; SameSite=Strict$/);
  const status = async (method: string, path: string, headers) =>
    (await fetch(`${controller.url}/api/v1${path}`, { method, headers })).status;

  for (const [method, path, allowed] of [
    ['GET', '/me', 200],
    ['POST', '/reloads', 202],
  ] as const) {
    const both = { cookie: `a=b; ${cookie}`, 'x-csrf-token': csrf };
    expect(await status(method, path, both)).toBe(allowed);
    expect(await status(method, path, { cookie })).toBe(403);
    expect(await status(method, path, { cookie, 'x-csrf-token': other.csrf })).toBe(403);
    expect(await status(method, path, { 'x-csrf-token': csrf })).toBe(401);
    for (const site of ['cross-site', 'same-site'])
      expect(await status(method, path, { ...both, 'sec-fetch-site': site })).toBe(403);
    expect(await status(method, path, { authorization: `Bearer ${cookie.split('=')[1]}` })).toBe(401);
  }
  expect((await call('POST', '/session')).status, 'a session cannot prolong itself').toBe(403);
  const stored = await (await controller.storage()).db.selectFrom('console_sessions').selectAll().execute();
  for (const secret of [csrf, cookie.split('=')[1]])
    expect(JSON.stringify([stored, controller.logged, await controller.get('/audit')])).not.toContain(secret);
});

test("a session has its token's role, and ends on signing out, at its time and with its token", async () => {
  const controller = await testController();
  const { token } = await controller.post('/tokens', { name: 'ada', role: 'viewer' });
  const [left, revoked] = [await signIn(controller.url, token), await signIn(controller.url, token)];
  expect(await (await left.call('GET', '/me')).json()).toEqual({ name: 'ada', role: 'viewer' });
  expect((await left.call('POST', '/reloads')).status).toBe(403);
  expect((await controller.get('/audit')).items[0]).toMatchObject({ actor: 'ada', action: 'session.start' });
  await left.call('DELETE', '/session');
  expect([(await left.call('GET', '/me')).status, (await revoked.call('GET', '/me')).status]).toEqual([401, 200]);
  await controller.call('DELETE', '/tokens/ada');
  expect((await revoked.call('GET', '/me')).status).toBe(401);

  const old = await signIn(controller.url, controller.adminToken);
  await (await controller.storage()).db.updateTable('console_sessions').set({ expires_at: Date.now() }).execute();
  expect((await old.call('GET', '/me')).status).toBe(401);
});

test('pages come with a strict policy, and no name leads out of their folder', async () => {
  const { url } = await testController();
  const [one, two] = await Promise.all([fetch(`${url}/`), fetch(`${url}/console/policy?firewall=a`)]);
  const [policy, page] = [one.headers.get('content-security-policy'), await one.text()];
  expect(policy).toMatch(/^default-src 'none'; script-src 'self'; .*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/unsafe|\*|http/);
  expect(policy).not.toBe(two.headers.get('content-security-policy'));
  expect(policy).toContain(`'nonce-${/nonce="(.+?)"/.exec(page)[1]}'`);

  const files = [...page.matchAll(/(?:src|href)="(.+?)"/g)].map(([, path]) => path);
  expect(files).toHaveLength(3);
  for (const path of files) expect((await fetch(url + path)).headers.get('cache-control')).toContain('immutable');
  const packed = await fetch(url + files.at(-1), { headers: { 'sec-fetch-site': 'same-origin' } });
  expect(packed.headers.get('content-encoding')).toBe('gzip');
  expect(await packed.text()).toBe(await (await fetch(url + files.at(-1))).text());
  for (const name of ['..%2Fglacis.js', '..%2F..%2Fpackage.json', 'index.html', 'gone-AAAAAAAA.js'])
    expect((await fetch(`${url}/console/${name}`)).status, name).toBe(404);
});

test('events name what has changed, and stop when the token is revoked', async () => {
  const { controller, streams } = await scriptedFleet(['a']);
  const { token } = await controller.post('/tokens', { name: 'wall', role: 'viewer' });
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const { topics, ended } = eventsOf(await (await signIn(controller.url, token)).call('GET', '/events', stop.signal));
  const heard = async (...wanted: string[]) => {
    await expect.poll(() => topics, PATIENT).toEqual(expect.arrayContaining(wanted));
    return topics.splice(0);
  };
  await heard('firewalls', 'rollouts', 'blocks', 'counters', 'audit');
  streams.a.count('e', { web: [1n, 60n] });
  expect(await heard('counters')).toEqual(['counters']);
  await controller.post('/blocks', { addresses: ['198.51.100.7'] });
  await controller.push(webFleet(['a'], 81), YAML);
  await heard('blocks', 'audit', 'rollouts', 'firewalls');
  await controller.call('DELETE', '/tokens/wall');
  await ended;
});
