import { expect, test } from 'vitest';
import { reachOf } from './reach.js';

const reach = (rules = {}) => reachOf({ ownAddresses: () => ['192.0.2.1'], opened: [], ...rules });

test.each([
  '127.0.0.1',
  '0.0.0.0',
  '::1',
  '::',
  '::ffff:127.0.0.1',
  '::ffff:7f00:1',
  '169.254.7.7',
  'fe80::1%eth0',
  '192.0.2.1',
])("a policy's URL may not reach %s", (address) => expect(reach()(address, 'feed.example')).toBe(false));

test('it may reach other hosts, what the host opens, and what a person on the host named', () => {
  for (const address of ['192.0.2.2', '10.1.1.1', '2001:db8::1']) expect(reach()(address, 'feed.example')).toBe(true);
  expect(reach({ opened: ['127.0.0.0/8'] })('127.0.0.1', 'feed.example')).toBe(true);
  expect(reach({ namedHost: 'localhost' })('127.0.0.1', 'localhost')).toBe(true);
  expect(reach({ namedHost: 'feed.example' })('127.0.0.1', 'localhost')).toBe(false);
});
