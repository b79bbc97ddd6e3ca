// Two policies to switch between, and traffic on which they agree.
import { expect } from 'vitest';
import { artifactOf } from '../../support/fwb.js';
import { Lab } from './lab.js';
import { ADDRESS, denyFrom, gateway } from './policy.js';

const { client6, neighbour } = ADDRESS;
export const TEN_MINUTES = 600_000;
export const QUIET = ['--check-interval', '5', '--counter-interval', '5'];

// These become interval sets, which the kernel is slowest to switch.
const RANGES = ['198.51.100.0/25', '203.0.113.0/24', '2001:db8:1::/64', '2001:db8:7::/64'];

// Both allow port 1, by different rules, and neither allows port 9 or the neighbour. Ports 2 and 3 tell them apart.
const POLICIES = [
  gateway([denyFrom('table:list.txt'), { src: RANGES, srv: ['udp/1-2', 'udp/20-30', 'udp/40-50'] }]),
  gateway(
    [
      denyFrom('table:list.txt'),
      { srv: 'udp/9', action: 'Deny' },
      { srv: 'udp/2', action: 'Deny' },
      { branch: 'inner' },
    ],
    {
      branches: { inner: [{ src: RANGES, srv: ['udp/1-9', 'udp/20-30'] }] },
      nat: [{ src: '10.0.0.0/24', toSrc: 'wan' }],
    },
  ),
];
export const OPEN = [
  [1, 2],
  [1, 3],
];
export const ALLOWED = [
  { port: 1, burst: 4 },
  { port: 1, from: client6, burst: 4 },
];
export const BLOCKED = [{ port: 9 }, { port: 9, from: client6 }, { port: 1, from: neighbour }];

export async function running(backend) {
  const lab = await Lab.create(backend);
  lab.write('list.txt', neighbour);
  await lab.join(...QUIET);
  const artifacts = POLICIES.map((policy) => artifactOf(policy, lab.target));
  const send = (index) => lab.controller.send(lab.controller.sign(artifacts[index % 2]));
  await lab.runs(send(0));
  return { lab, send };
}

export async function expectNoGap(traffic) {
  const flows = await traffic.stop();
  for (const { sent } of flows) expect(sent).toBeGreaterThan(1000);
  expect(flows.map(({ received }) => received)).toEqual(
    flows.map(({ sent }, index) => (index < ALLOWED.length ? sent : 0)),
  );
}
