import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { fwb } from '../support/fwb.js';
import { scratch } from '../support/scratch.js';

function folderWith(files) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const glacis = (line) =>
    spawnSync(process.execPath, [resolve('dist/glacis.js'), ...line.split(' ')], { cwd, encoding: 'utf8' });
  return { cwd, glacis };
}

const GATEWAY = fwb({
  interfaces: { eth0: 'dynamic', eth1: '10.1.0.1/24' },
  policy: [
    { src: 'table:blocked.txt', action: 'Reject' },
    { dst: '10.1.0.5', srv: 'tcp/80' },
  ],
  nat: [{ dst: 'eth0', srv: 'tcp/8080', toDst: '10.1.0.5', toSrv: 'tcp/80' }],
});

it('compiles the other firewalls when one is broken, lacks a table or has a dead name', () => {
  const { cwd, glacis } = folderWith({
    'listed.txt': '198.51.100.0/24\n',
    'many.fwb': fwb(
      { name: 'broken', policy: [{ src: '10.0.0.300' }] },
      { name: 'no-table', policy: [{ src: 'file:missing.txt' }] },
      { name: 'no-name', policy: [{ src: 'name:nowhere.invalid' }] },
      { name: '../good', policy: [{ src: 'file:listed.txt' }] },
    ),
  });
  const { status, stderr } = glacis('compile many.fwb --target nftables --out rules');
  expect(status).toBe(2);
  for (const cause of ['10.0.0.300', 'missing.txt', 'nowhere.invalid'])
    expect(stderr).toMatch(new RegExp(`^many.fwb:\\d+.*${cause}`, 'm'));
  expect(readdirSync(join(cwd, 'rules'))).toEqual(['%2e.%2fgood.nft']);
});

it('verifies and explains', () => {
  const { glacis } = folderWith({ 'gw.fwb': GATEWAY });
  expect(glacis('compile gw.fwb --target nftables --verify')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('table inet glacis'),
    stderr: expect.stringContaining('verified'),
  });
  expect(glacis('compile gw.fwb --explain 1').stdout).toMatch(
    /as resolved:.*10\.1\.0\.5.*split by hook:.*remove dead rules: no change/s,
  );
  expect(glacis('compile gw.fwb --explain 7')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such rule'),
  });
});

it.each([
  ['compile absent.fwb', /absent\.fwb/],
  ['compile gw.fwb --firewall wall', /no firewall is named "wall".*gw/],
  ['compile gw.fwb --target abacus', /abacus.*nftables/],
  ['trace gw.fwb --firewall gw --src 10.1.0.5 --dst ::1 --dport 1', /famil|IPv/],
  ['trace gw.fwb --firewall gw --packets bad.jsonl', /bad\.jsonl:2.*dprt/],
])('refuses "%s"', (line, cause) => {
  const bad = '\n{"src": "10.1.0.5", "dst": "10.1.0.6", "dprt": 1}';
  expect(folderWith({ 'gw.fwb': GATEWAY, 'bad.jsonl': bad }).glacis(line)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(cause),
  });
});

it('traces packets with run-time values', () => {
  const packet = (src) => JSON.stringify({ in: 'eth0', src, dst: '192.0.2.7', dport: 8080 });
  const { glacis } = folderWith({
    'gw.fwb': GATEWAY,
    'packets.jsonl': `${packet('203.0.113.1')}\r\n\r\n${packet('198.51.100.1')}`,
  });
  const trace = 'trace gw.fwb --firewall gw --address eth0=192.0.2.7/24 --set table:blocked.txt=198.51.100.0/24';
  expect(
    glacis(`${trace} --packets packets.jsonl`)
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { verdict: 'pass', out: 'eth1', src: '203.0.113.1', dst: '10.1.0.5', sport: 49152, dport: 80 },
    { verdict: 'reject', with: 'tcp-reset', rule: { position: 0 } },
  ]);
  expect(glacis(`${trace} --src 203.0.113.1 --dst 192.0.2.7 --dport 8080`).stdout).toMatch(
    /NAT rule 0.*Policy rule 1.*10\.1\.0\.5/s,
  );
});
