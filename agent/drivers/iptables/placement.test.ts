import { expect, test } from 'vitest';
import { placementIn } from './placement.js';
import { parseTables } from './saved.js';

const RULES = {
  us: '-j GLACIS-INPUT',
  ban: '-j f2b',
  docker: '-j DOCKER',
  accept: '-i virbr0 -j ACCEPT',
  log: '-m comment --comment "not -j ACCEPT" -j LOG',
  drop: '-s 192.0.2.1/32 -j DROP',
  leave: '-j RETURN',
  queue: '-j NFQUEUE --queue-num 1',
};
const CHAINS = ['-A f2b -s 192.0.2.9/32 -j REJECT', '-A f2b -j RETURN', '-A DOCKER -j INNER', '-A INNER -j ACCEPT'];

function place(order) {
  const lines = ['*filter', ...CHAINS, ...order.split(' ').map((name) => `-A INPUT ${RULES[name]}`), 'COMMIT'];
  return placementIn(parseTables(lines.join('\n')).get('filter'), 'INPUT');
}

test.each([
  ['us', true, 0],
  ['ban us docker', true, 1],
  ['us log', true, 1],
  ['log us accept', true, 1],
  ['us ban', false, 1],
  ['docker us', false, 0],
  ['ban accept us', false, 1],
  ['leave us', false, 0],
  ['queue us', false, 0],
  ['us us', false, 0],
  ['ban drop', false, 2],
])('%s', (order, isRight, position) => {
  expect(place(order)).toMatchObject({ isRight, position, bypassed: [] });
});

test('a drop that must stay behind us is named', () => {
  expect(place('us accept drop')).toMatchObject({ isRight: true, bypassed: [{ text: RULES.drop }] });
});

test("a line separator in another tool's comment is only text", () => {
  const rule = '-m comment --comment "a\u2028b\rc" -j DROP';
  expect(parseTables(`*filter\n:INPUT ACCEPT [0:0]\n-A INPUT ${rule}\nCOMMIT`).get('filter').get('INPUT')[0].text).toBe(
    rule,
  );
});
