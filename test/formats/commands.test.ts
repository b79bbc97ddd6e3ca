import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'glacis-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));
cpSync('examples', folder, { recursive: true });
cpSync('test/formats/dumps', folder, { recursive: true });

const run = (args: string[], env = {}) =>
  spawnSync(process.execPath, [resolve('dist/glacis.js'), ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
const glacis = (...args: string[]) => run(args);
const edit = (name: string, from: string, to: string) =>
  writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));

it('init writes a starter that passes check, and never overwrites a file', () => {
  expect(glacis('init', 'gateway', '--name', 'office').status).toBe(0);
  expect(glacis('check', 'policy.yaml')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 of 2 tests passed'),
  });
  expect(glacis('init')).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
  expect(readFileSync(join(folder, 'policy.yaml'), 'utf8')).toContain('  office:\n');
});

it('check fails on a test of an included file, for the one firewall that breaks it', () => {
  edit(
    'branches/policy.yaml',
    'lisbon: { extends: branch,',
    'lisbon: { extends: branch, addresses: { controller: [] },',
  );
  const { status, stdout } = glacis('check', 'branches/policy.yaml', '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).findings.filter(({ kind }) => kind === 'test')).toMatchObject([
    { firewall: 'lisbon', file: 'branches/company.yaml' },
  ]);
});

it('a finding can be waived on its rule, and only there', () => {
  const rules = (waive) =>
    `{ rules: [{ deny: any, from: us }, { name: late, accept: ssh, from: us${waive} }, { accept: any }] }`;
  writeFileSync(
    join(folder, 'waive.yaml'),
    `glacis: 1\naddresses: { us: 10.0.0.1 }\nfirewalls:\n  a: ${rules(', waive: shadowed')}\n  b: ${rules('')}\n`,
  );
  const { findings, waived } = JSON.parse(glacis('check', 'waive.yaml', '--json').stdout);
  const shadowed = (list) => list.filter(({ kind }) => kind === 'shadowed').map(({ firewall }) => firewall);
  expect([shadowed(waived), shadowed(findings)]).toEqual([['a'], ['b']]);
});

it('a fault is reported once, however many firewalls meet it', () => {
  edit('company.yaml', 'accept: glacis, from: firewall', 'accept: glacsi, from: firewall');
  const { status, stderr } = glacis('compile', 'company.yaml');
  expect(status).toBe(2);
  expect(stderr.match(/^.*error.*$/gm)).toEqual([
    expect.stringMatching(/^company\.yaml:\d+: error: no service is named "glacsi"; did you mean "glacis"\?$/),
  ]);
});

it('convert goes both ways, and diff finds no change', () => {
  writeFileSync(join(folder, 'converted.yaml'), glacis('convert', 'company.fwb', '--to', 'yaml').stdout);
  writeFileSync(join(folder, 'back.fwb'), glacis('convert', 'converted.yaml', '--to', 'fwb').stdout);
  for (const file of ['converted.yaml', 'back.fwb'])
    expect(glacis('diff', 'company.fwb', file)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('No change'),
    });
});

it('import takes several files, lists what it kept as code, and its result compiles for nftables', () => {
  const { status, stdout, stderr } = glacis('import', 'gateway.ipset', 'host.v6', 'gateway.v4', '--name', 'gw');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^gateway\.v4:\d+: note: kept as code .* -m addrtype/m)]);
  writeFileSync(join(folder, 'gw.yaml'), stdout);
  expect(glacis('compile', 'gw.yaml', '--target', 'nftables')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('fib daddr type local'),
  });
});

it('compiling a .fwb file does not load the YAML library', () => {
  const modulesOf = (file) => new Set(run(['compile', file], { NODE_DEBUG: 'esm' }).stderr.match(/file:\S+\.js\b/g));
  const loadsYaml = (file) =>
    [...modulesOf(file)].some((url) => readFileSync(new URL(url), 'utf8').includes('YAMLParseError'));
  expect([loadsYaml('company.fwb'), loadsYaml('server.yaml')]).toEqual([false, true]);
});
