// These use a real controller, with scripted agents that say what no real one would.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { testController } from '../fleet/support/controller.js';
import { webFleet } from '../fleet/support/policies.js';
import { ScriptedAgent } from '../fleet/support/scripted-agent.js';
import { scriptedFleet, YAML } from '../fleet/support/scripted-fleet.js';
import { PATIENT, visitor } from './support/visitor.js';

const LONG = { timeout: 300_000 };
const CHANGING =
  /enrol|revoke|forget|read again|plan|upload|roll|pause|resume|stop|block it|block addresses|unblock|go back/i;

test('a viewer is offered no change, and the controller refuses each one', LONG, async () => {
  const { controller, push } = await scriptedFleet(['a', 'b']);
  await controller.post('/blocks', { addresses: ['198.51.100.7'] });
  const plan = await controller.plan(webFleet(['a', 'b'], 82), YAML);
  await push(81, { timeoutSeconds: 3600 });
  const { token } = await controller.post('/tokens', { name: 'guest', role: 'viewer' });
  const pages = [
    ['fleet?firewall=a', 'Connects from'],
    [`plan?id=${plan.id}`, 'Flows opened'],
    ['rollout?id=2', 'Wave 1'],
    ['revision?number=1', 'fleet.yaml'],
    ['tables', '198.51.100.7'],
    ['change', 'Blocklist'],
  ];
  const offers = async (person) => {
    const counts: number[] = [];
    for (const [path, text] of pages) {
      await person.opens(path, text);
      counts.push(await person.page.getByRole('main').getByRole('button', { name: CHANGING }).count());
    }
    return counts;
  };
  const [admin, guest] = [await visitor(controller.url), await visitor(controller.url)];
  await admin.signIn(controller.adminToken);
  expect(await offers(admin)).not.toContain(0);
  await guest.signIn(token);
  expect(await offers(guest)).toEqual(pages.map(() => 0));
  await guest.page.locator('.cm-content').pressSequentially('zzz');
  expect(await guest.page.locator('.cm-content').innerText()).not.toContain('zzz');

  const [before, { paths }] = [await controller.get('/audit'), await controller.get('/openapi.json')];
  const changes = Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), path.replace(/{\w+}/, '2')]),
    )
    .filter(([method, path]) => method !== 'GET' && !path.endsWith('/session'));
  const statuses = await guest.page.evaluate(
    (routes) => {
      const headers = { 'x-csrf-token': JSON.parse(localStorage['glacis.session.1']).csrfToken };
      return Promise.all(routes.map(async ([method, path]) => (await fetch(path, { method, headers })).status));
    },
    [['GET', '/api/v1/me'], ...changes],
  );
  expect(changes.length).toBeGreaterThan(14);
  expect(statuses).toEqual([200, ...changes.map(() => 403)]);
  expect(await controller.get('/audit')).toEqual(before);

  await controller.call('DELETE', '/tokens/guest');
  await guest.sees('Your session has ended');
});

test('markup in names, comments and reports shows as text', LONG, async () => {
  const markup = (word: string) => `<img src=x onerror=alert(1)><u>${word}</u>`;
  const name = markup('fw %2F/#?&');
  const policy = (port: number) =>
    JSON.stringify({
      glacis: 1,
      addresses: { [markup('object')]: { address: '10.0.0.0/8', comment: markup('about') }, feed: { table: 'a.txt' } },
      firewalls: {
        [name]: {
          labels: { site: markup('label') },
          interfaces: { eth0: '192.0.2.1/24' },
          rules: [
            { deny: 'any', from: 'feed' },
            { name: markup('rule'), comment: markup('comment'), accept: `tcp/${port}`, from: markup('object') },
            { accept: 'any', from: 'firewall' },
          ],
        },
      },
    });
  const controller = await testController();
  await controller.push(policy(80), { ...YAML, message: markup('message') });
  const stream = (await ScriptedAgent.enrol(await controller.token(name))).connect();
  const alerts = [{ kind: 'table-failed', subject: 'feed', detail: markup('alert'), sinceMs: 1n }];
  stream.report({ ...(await stream.nextBundle()).running, hostname: markup('host'), alerts });
  stream.count('e', { [markup('rule')]: [5n, 300n] });
  await controller.post('/blocks', { addresses: ['198.51.100.7'], reason: markup('reason') });
  const plan = await controller.plan(policy(81), YAML);

  const { page, signIn, opens, sees, row } = await visitor(controller.url);
  await signIn(controller.adminToken);
  const isText = async (...words: string[]) => {
    for (const word of words) await sees(markup(word));
    expect(await page.locator('main img, main u').count()).toBe(0);
  };
  await row(name).click();
  await isText('fw %2F/#?&', 'label', 'alert', 'host');
  await page.getByRole('complementary').getByRole('link', { name: 'Policy' }).click();
  await isText('rule', 'comment', 'object');
  await page.reload();
  await page.getByRole('button', { name: markup('object') }).click();
  await isText('about');
  for (const [path, word] of [
    ['trace?src=10.1.1.1&dst=192.0.2.1&dport=80&in=eth0&state=invalid', 'fw %2F/#?&'],
    ['counters', 'rule'],
    ['tables', 'reason'],
    ['history', 'message'],
    ['history?tab=audit', 'reason'],
    [`plan?id=${plan.id}`, 'object'],
    ['rollout?id=1', 'message'],
    ['change', 'object'],
  ]) {
    await opens(path, markup(word));
    await isText(word);
  }
});

test('the browser enforces the content policy, and another origin cannot use the session', LONG, async () => {
  const controller = await testController();
  const { page, context, faults, signIn, button } = await visitor(controller.url);
  await signIn(controller.adminToken);
  const cookies: string[] = [];
  const neighbour = createServer(({ headers }, response) => {
    cookies.push(headers.cookie ?? '');
    response.setHeader('content-type', 'text/html').end(`<iframe src="${controller.url}/"></iframe>`);
  });
  await once(neighbour.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void neighbour.close().closeAllConnections());
  const elsewhere = `http://127.0.0.1:${neighbour.address().port}`;

  const outcomes = await page.evaluate(async (url) => {
    const attempt = async (work) => (await work()) ?? 'allowed';
    const style = Object.assign(document.createElement('style'), { textContent: 'body { display: none }' });
    const attempts = [
      () => void (document.body.innerHTML = '<b>markup</b>'),
      () => void (document.createElement('script').text = 'alert(1)'),
      async () => void (await fetch(url, { mode: 'no-cors' })),
      () => (document.head.append(style), style.sheet ? undefined : 'refused'),
    ];
    return [document.cookie, ...(await Promise.all(attempts.map((work) => attempt(work).catch(() => 'refused'))))];
  }, elsewhere);
  expect(outcomes).toEqual(['', 'refused', 'refused', 'refused', 'refused']);
  expect(cookies).toEqual([]);

  // Another port of one host is the same site, so the browser sends the cookie. That must not be enough.
  const before = await controller.get('/audit');
  const other = await context.newPage();
  await other.goto(`${elsewhere}/api/`);
  expect(cookies[0]).toMatch(/^glacis_/);
  expect(await other.frames()[1].locator('#root').count()).toBe(0);
  await other.evaluate(
    (url) => fetch(url, { method: 'POST', mode: 'no-cors', credentials: 'include' }),
    `${controller.url}/api/v1/signing-keys`,
  );
  await expect.poll(() => controller.logged.join(), PATIENT).toMatch(/"route":"\/api\/v1\/signing-keys","status":403/);
  expect((await fetch(`${controller.url}/api/v1/me`, { headers: { cookie: cookies[0] } })).status).toBe(403);
  expect(await controller.get('/audit')).toEqual(before);

  await button('Sign out').click();
  await page.getByLabel('API token').waitFor();
  expect(await context.cookies()).toEqual([]);
  expect(faults.splice(0).join()).toMatch(/Content Security Policy/);
});
