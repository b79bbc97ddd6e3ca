import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { AccessGuard } from './guard.js';
import { ROLES } from './roles.js';

const ROUTES = {
  anyone: 'GET /healthz, GET /readyz, GET /, GET /console, GET /console/{name}',
  viewer: `POST /session, DELETE /session, GET /events, GET /activity, GET /trace, GET /listings,
    GET /revisions/{number}/source, GET /revisions/{number}/grid, GET /revisions/{number}/findings,
    GET /revisions/{number}/uses, GET /revisions/{number}/generated, GET /revisions/{number}/diff,
    GET /metrics, GET /openapi.json, GET /me, GET /audit, GET /firewalls, GET /firewalls/{name},
    GET /firewalls/{name}/counters, GET /rules, GET /history, GET /accounting, GET /plans/{id}, GET /revisions,
    GET /revisions/{number}, GET /revisions/{number}/policy, GET /rollouts, GET /rollouts/{id},
    GET /rollouts/{id}/firewalls, GET /blocks, GET /blocks/reach, GET /ssh-key, GET /ssh-hosts, GET /ssh-hosts/{name}`,
  operator: `POST /plans, POST /revisions/{number}/plans, POST /rollouts, POST /rollouts/{id}/pause,
    POST /rollouts/{id}/resume, POST /rollouts/{id}/abort, POST /blocks, POST /unblocks, POST /reloads, POST /checks`,
  admin: `GET /tokens, POST /tokens, DELETE /tokens/{name}, POST /enrolment-tokens, POST /signing-keys,
    DELETE /firewalls/{name}, DELETE /firewalls/{name}/agent, POST /ssh-hosts, POST /ssh-hosts/{name}/host-keys`,
};

test('every route needs a live token with its role', async () => {
  const controller = await testController();
  const make = async (name: string, role: string) => (await controller.post('/tokens', { name, role })).token;
  const tokens = await Promise.all(ROLES.map((role) => make(`a-${role}`, role)));
  const [revoked, expired] = [await make('revoked', 'admin'), await make('expired', 'admin')];
  await controller.call('DELETE', '/tokens/revoked');
  await (
    await controller.storage()
  ).db
    .updateTable('api_tokens')
    .set({ expires_at: 1 })
    .where('name', '=', 'expired')
    .execute();

  const { paths } = await controller.get('/openapi.json');
  const served = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method.toUpperCase(), path]),
  );
  const roleOf = new Map(
    Object.entries(ROUTES).flatMap(([role, list]) => list.split(/,\s+/).map((route) => [route, role])),
  );
  expect([served.length, controller.logged.filter((line) => line.includes('Mapped {')).length]).toEqual([
    roleOf.size,
    roleOf.size,
  ]);
  for (const [index, [method, path]] of served.entries()) {
    const needed = roleOf.get(`${method} ${path.replace('/api/v1', '')}`);
    // From an address for each route, since one address may try only so many wrong tokens.
    const statusWith = async (token) => {
      const headers = token ? { authorization: `Bearer ${token}` } : {};
      const options = { method, headers, localAddress: `127.0.1.${index + 1}`, agent: false };
      const [response] = await once(request(controller.url + path.replace(/{\w+}/, '1'), options).end(), 'response');
      return response.destroy().statusCode;
    };
    expect(needed, path).toBeDefined();
    for (const token of [null, 'wrong', revoked, expired])
      expect(await statusWith(token), path).toBe(needed === 'anyone' ? 200 : 401);
    for (const [rank, role] of ROLES.entries()) {
      const allowed = rank >= ROLES.indexOf(needed);
      expect(allowed ? [200, 201, 202, 204, 400, 404] : [403], `${role} on ${method} ${path}`).toContain(
        await statusWith(tokens[rank]),
      );
    }
  }
});

test('a route that names no role is closed even to an admin', async () => {
  const guard = new AccessGuard({ identify: async () => ({ name: 'admin', role: 'admin' }) }, { requestsPerSecond: 1 });
  const request = { headers: { authorization: 'Bearer x' }, ip: '::1', routeOptions: { config: {} } };
  await expect(guard.admit(request)).rejects.toThrow('this route is closed');
});

test('tokens are stored as hashes, the last admin stays, and the audit log says who did what', async () => {
  const controller = await testController();
  const { token } = await controller.post('/tokens', { name: 'ci', role: 'operator' });
  expect((await controller.call('POST', '/tokens', { name: 'ci', role: 'admin' })).status).toBe(409);
  expect((await controller.call('DELETE', '/tokens/admin')).body.error.code).toBe('last-admin');
  await controller.call('POST', '/reloads', {}, token);
  const { items } = await controller.get('/audit');
  expect(items).toMatchObject([
    { actor: 'ci', address: '127.0.0.1', action: 'firewall.reload' },
    { actor: 'admin', action: 'token.create', subject: 'ci', detail: { role: 'operator' } },
    { actor: 'the controller', subject: 'admin' },
  ]);
  const stored = await (await controller.storage()).db.selectFrom('api_tokens').selectAll().execute();
  expect(JSON.stringify([stored, items, controller.logged, await controller.get('/tokens')])).not.toContain(token);
});

test('a busy token and an address with wrong tokens are slowed down, and others are not', async () => {
  const controller = await testController({ requestsPerSecond: 1 });
  const { token } = await controller.post('/tokens', { name: 'busy', role: 'viewer' });
  const untilLimited = async (used: string) => {
    let count = 0;
    while ((await controller.call('GET', '/me', undefined, used)).status !== 429 && count < 1000) count++;
    return count;
  };
  expect(await untilLimited(token)).toSatisfy((count) => count >= 10 && count < 100);
  expect(await untilLimited('wrong')).toSatisfy((count) => count >= 200 && count < 1000);
  expect(await controller.get('/me')).toEqual({ name: 'admin', role: 'admin' });
});

test('an upload is refused before its body is sent, with no token or past the limit', async () => {
  const { url, adminToken } = await testController();
  const announce = async (path: string, length: number, token: string) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', 'content-length': length };
    const upload = request(`${url}/api/v1${path}`, { method: 'POST', headers }).on('error', () => {});
    upload.flushHeaders();
    const [response] = await once(upload, 'response');
    upload.destroy();
    return response.statusCode;
  };
  expect(await announce('/plans', 50e6, 'wrong')).toBe(401);
  expect(await announce('/plans', 200e6, adminToken)).toBe(413);
  expect(await announce('/reloads', 2e6, adminToken)).toBe(413);
});

test('bad input gets a clear error in one shape', async () => {
  const { call } = await testController();
  const cases = [
    ['POST', '/plans', '{"path":', 400, /JSON/],
    ['POST', '/plans', { path: 'p.fwb', content: '<?xml version="1.0"?>' }, 400, /content: expected base64/],
    ['POST', '/plans', { path: 'p.fwb', content: '', firewall: 'edge' }, 400, /"firewall"/],
    ['POST', '/enrolment-tokens', { firewall: 'edge', expiresInSeconds: 1e9 }, 400, /30 days/],
    ['POST', '/enrolment-tokens', { firewall: 'edge', addresses: ['a b'] }, 400, /addresses.0: expected HOST/],
    ['POST', '/reloads', { firewalls: ['nope'] }, 404, /no firewall "nope"/],
    ['GET', '/firewalls?limit=5000', undefined, 400, /limit/],
    ['GET', '/revisions/first', undefined, 400, /whole number/],
    ['GET', '/nothing', undefined, 404, /nothing/],
  ] as const;
  for (const [method, path, body, status, message] of cases) {
    const error = { code: expect.stringMatching(/^[a-z-]+$/), message: expect.stringMatching(message) };
    expect(await call(method, path, body)).toEqual({ status, body: { error } });
  }
});
