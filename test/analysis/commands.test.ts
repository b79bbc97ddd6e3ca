import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { fwb } from '../support/fwb.js';

const dir = mkdtempSync(join(tmpdir(), 'glacis-analysis-'));
afterAll(() => rmSync(dir, { recursive: true }));

const glacis = (line: string) =>
  spawnSync(process.execPath, [resolve('dist/glacis.js'), ...line.split(' ')], { cwd: dir, encoding: 'utf8' });
const web = { dst: '10.2.0.10', srv: 'tcp/80' };
const edge = {
  name: 'edge',
  nat: [{ dst: '192.0.2.50', srv: 'tcp/80', toDst: '10.2.0.10' }],
  policy: [{ src: '20.0.0.0/8', action: 'Deny' }, web],
};
const inner = { name: 'inner', interfaces: { eth0: '10.1.0.2/24', eth1: '10.2.0.1/24' }, policy: [web] };
const files = {
  'two.fwb': fwb(edge, inner),
  'wider.fwb': fwb(edge, { ...inner, policy: [web, { ...web, srv: 'tcp/22' }] }),
  'shadow#.fwb': fwb({
    name: 'a[1]\u009b',
    policy: [{}, { ...web, action: 'Deny' }, { ...web, comment: 'waive: shadowed (kept)' }],
  }),
  'broken.fwb': fwb({ name: 'bad', policy: [{ src: 'file:missing.txt' }] }, { policy: [{}, web] }),
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);

test('check exits with 1 for warnings, and for notes only if strict', () => {
  const { status, stdout } = glacis('check shadow#.fwb');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^shadow#\.fwb:\d+: warning: .*Policy rule 1 is shadowed by Policy rule 0, with another action/,
  );
  expect(stdout).not.toContain('\u009b');
  expect([glacis('check two.fwb').status, glacis('check two.fwb --strict').status]).toEqual([0, 1]);
});

test('check gives JSON, and goes on past a firewall with errors', () => {
  const { status, stdout, stderr } = glacis('check broken.fwb --json');
  expect([status, stderr]).toEqual([2, expect.stringContaining('missing.txt')]);
  expect(JSON.parse(stdout).findings).toMatchObject([
    {
      kind: 'shadowed',
      firewall: 'gw',
      ruleSet: 'Policy',
      position: 1,
      related: [0],
      example: { dst: '10.2.0.10', proto: 6, dport: 80 },
    },
  ]);
});

test('check gives SARIF, with waived findings as suppressed', () => {
  const { version, runs } = JSON.parse(glacis('check shadow#.fwb --sarif').stdout);
  const [{ tool, results }] = runs;
  expect(version).toBe('2.1.0');
  expect(results.map(({ suppressions }) => suppressions)).toEqual([[], [{ kind: 'inSource', justification: 'kept' }]]);
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe(results[0].ruleId);
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('shadow%23.fwb');
  expect(results[0].message.text).toContain('a\\[1\\]');
});

test('diff compares each firewall', () => {
  expect(glacis('diff two.fwb two.fwb')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('edge, inner:\n  No change'),
  });
  const { status, stdout } = glacis('diff two.fwb wider.fwb --json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).firewalls).toMatchObject([
    { firewall: 'edge', status: 'equal' },
    { firewall: 'inner', status: 'changed', changes: [{ kind: 'allowed', example: { dport: 22 } }] },
  ]);
  expect(glacis('diff two.fwb shadow#.fwb')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Only the old policy'),
  });
});

test('query finds a server by its private address, through NAT too', () => {
  const { status, stdout } = glacis('query two.fwb --firewall edge --dst 10.2.0.10 --dport 80 --in eth0');
  expect(status).toBe(0);
  expect(stdout.split('\n').filter((line) => line.includes('->'))).toEqual([
    'any except 20.0.0.0/8 -> 10.2.0.10: tcp/80; arriving on eth0',
    'any except 20.0.0.0/8 -> 192.0.2.50: tcp/80; arriving on eth0',
  ]);
  expect(glacis('query two.fwb --firewall inner --dst eth1 --dport 22').stdout).toBe('No such connection passes.\n');
  for (const flags of ['--dst nobody', '--dport 70000', '--proto icmp --dport 1'])
    expect(glacis(`query two.fwb ${flags}`).status).toBe(2);
});

test('trace follows a packet through both firewalls', () => {
  const packet = '--src 30.0.0.1 --dst 192.0.2.50 --dport 80 --json';
  const hops = [
    { firewall: 'edge', out: 'eth1', dst: '10.2.0.10' },
    { firewall: 'inner', in: 'eth0', out: 'eth1' },
  ];
  expect(JSON.parse(glacis(`trace two.fwb ${packet}`).stdout)).toMatchObject({ verdict: 'pass', hops });
  expect(JSON.parse(glacis(`trace two.fwb --firewall edge --follow ${packet}`).stdout)).toMatchObject({ hops });
  expect(JSON.parse(glacis(`trace two.fwb --firewall edge ${packet}`).stdout).hops).toBeUndefined();
});
