import { once } from 'node:events';
import { request } from 'node:http';
import { Reflector } from '@nestjs/core';
import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';
import { hashSecret } from '../secrets.js';
import { AccessGuard } from './guard.js';
import { ROLES } from './roles.js';

const ROUTES = [
  ['GET', '/firewalls', 'viewer'],
  ['GET', '/firewalls/edge', 'viewer'],
  ['GET', '/firewalls/edge/counters', 'viewer'],
  ['GET', '/revisions', 'viewer'],
  ['GET', '/revisions/1', 'viewer'],
  ['GET', '/revisions/1/policy', 'viewer'],
  ['POST', '/revisions', 'operator'],
  ['POST', '/reloads', 'operator'],
  ['POST', '/enrolment-tokens', 'admin'],
] as const;

test('every route needs a live token with its role', async () => {
  const controller = await testController();
  const row = (name: string, role) => ({
    id: name,
    name,
    role,
    secret_sha256: hashSecret(name),
    created_at: 1,
    revoked_at: null,
  });
  await controller
    .database()
    .insertInto('api_tokens')
    .values([...ROLES.map((role) => row(`a-${role}`, role)), { ...row('revoked', 'admin'), revoked_at: 2 }])
    .execute();

  expect(controller.logged.filter((line) => line.includes('Mapped {'))).toHaveLength(ROUTES.length);
  for (const [method, path, needed] of ROUTES) {
    const statusWith = async (token) =>
      (await controller.call(method, path, method === 'POST' ? {} : undefined, token)).status;
    for (const token of [null, 'wrong', 'revoked']) expect(await statusWith(token), path).toBe(401);
    for (const role of ROLES) {
      const status = await statusWith(`a-${role}`);
      const allowed = ROLES.indexOf(role) >= ROLES.indexOf(needed);
      expect(allowed ? [200, 202, 400, 404] : [403], `${role} on ${method} ${path}`).toContain(status);
    }
  }
});

test('a route that names no role is closed even to an admin', async () => {
  const guard = new AccessGuard({ identify: async () => ({ name: 'admin', role: 'admin' }) }, new Reflector());
  const request = { headers: { authorization: 'Bearer x' } };
  await guard.authenticate(request);
  const context = { getHandler: () => () => {}, switchToHttp: () => ({ getRequest: () => request }) };
  expect(() => guard.canActivate(context)).toThrow('this route is closed');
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
  expect(await announce('/revisions', 50e6, 'wrong')).toBe(401);
  expect(await announce('/revisions', 200e6, adminToken)).toBe(413);
  expect(await announce('/reloads', 2e6, adminToken)).toBe(413);
});

test('bad input gets a clear error in one shape', async () => {
  const { call } = await testController();
  const cases = [
    ['POST', '/revisions', '{"path":', 400, /JSON/],
    ['POST', '/revisions', { path: 'p.fwb', content: '<?xml version="1.0"?>' }, 400, /content: expected base64/],
    ['POST', '/revisions', { path: 'p.fwb', content: '', firewall: 'edge' }, 400, /"firewall"/],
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
