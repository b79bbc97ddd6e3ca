import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { createCa, issueServer } from '../../controller/keys/certificates.js';
import { download, LIMITS } from './download.js';

const LIST = '192.0.2.0/24\n';

async function serving(handler, server = createServer(), scheme = 'http') {
  await once(server.on('request', handler).listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}/`;
}

const get = (url, options = {}, limits = {}) =>
  download(url, { reach: () => true, ...options, limits: { ...LIMITS, ...limits } });
const raw = (text) => (request) => request.socket.end(`HTTP/1.1 200 OK\r\n${text}`);

test.each([
  ['etag', '"v1"', 'if-none-match'],
  ['last-modified', 'Mon, 01 Jan 2024 00:00:00 GMT', 'if-modified-since'],
])('asks again with its %s', async (header, value, condition) => {
  const url = await serving((request, response) =>
    request.headers[condition] === value ? response.writeHead(304).end() : response.setHeader(header, value).end(LIST),
  );
  const { bytes, version } = await get(url);
  expect(String(bytes)).toBe(LIST);
  expect(await get(url, { version })).toBeUndefined();
});

test('asks for gzip, and follows a redirect without its password', async () => {
  const seen = [];
  const target = await serving((request, response) => {
    seen.push(request.headers.authorization, request.headers['accept-encoding']);
    response.setHeader('content-encoding', 'gzip').end(gzipSync(LIST));
  });
  const url = await serving((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(302, { location: target }).end();
  });
  expect(String((await get(url.replace('//', '//me:secret@'))).bytes)).toBe(LIST);
  expect(seen).toEqual([`Basic ${btoa('me:secret')}`, undefined, 'gzip']);
});

test.each([
  ['an error', (_, response) => response.writeHead(503).end(LIST), /answered 503/],
  ['part of a file', (_, response) => response.writeHead(206).end(LIST), /answered 206/],
  ['less than its length', raw(`Content-Length: 99\r\n\r\n${LIST}`), /cut off/],
  ['no last chunk', raw(`Transfer-Encoding: chunked\r\n\r\nd\r\n${LIST}\r\n`), /cut off/],
  ['half a line and no length', raw('\r\n192.0.2.0/2'), /cut off/],
  [
    'half a gzip stream',
    (_, r) => r.setHeader('content-encoding', 'gzip').end(gzipSync(LIST).subarray(0, -5)),
    /cut off/,
  ],
  ['too much', (_, response) => response.end(LIST.repeat(100)), /larger than/],
  ['too much in chunks', (_, response) => response.write(LIST.repeat(100)), /larger than/],
  ['a gzip bomb', (_, r) => r.setHeader('content-encoding', 'gzip').end(gzipSync(LIST.repeat(100))), /larger than/],
  ['a redirect loop', (_, response) => response.writeHead(301, { location: '/' }).end(), /more than 5 times/],
  [
    'a redirect to a file',
    (_, response) => response.writeHead(301, { location: 'file:///list' }).end(),
    /redirects to file:/,
  ],
])('refuses %s', async (_, handler, message) => {
  await expect(get(await serving(handler), {}, { bytes: 1000 })).rejects.toThrow(message);
});

test('gives up on a server that is silent or never ends', async () => {
  await expect(get(await serving(() => undefined), {}, { idleMs: 50 })).rejects.toThrow(/does not answer/);
  await expect(get(await serving((_, response) => response.write(LIST)), {}, { totalMs: 200 })).rejects.toThrow(
    /took more/,
  );
});

test('never connects to a closed address, by number, by name or by redirect', async () => {
  let requests = 0;
  const closed = await serving((_, response) => response.end(String(++requests)));
  const byName = closed.replace('127.0.0.1', 'localhost');
  const open = await serving((_, response) => response.writeHead(302, { location: byName }).end());
  for (const url of [closed, byName]) await expect(get(url, { reach: () => false })).rejects.toThrow(/may not reach/);
  await expect(get(open, { reach: (_, hostname) => hostname === '127.0.0.1' })).rejects.toThrow(/may not reach/);
  expect(requests).toBe(0);
});

test('checks the certificate', async () => {
  const server = createTlsServer(await issueServer(await createCa('unknown'), ['127.0.0.1']));
  await expect(get(await serving((_, response) => response.end(LIST), server, 'https'))).rejects.toThrow(/certificate/);
});
