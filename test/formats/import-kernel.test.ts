import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { importToYaml } from '../../compiler/formats/iptables-save/to-yaml.js';
import { inLab } from '../lab/packet-lab.js';
import { compareInKernel } from './support/kernel-comparison.js';

const read = (name) => readFileSync(`test/formats/dumps/${name}`, 'utf8');
const BOTH = ['iptables', 'nftables'];

it('a gateway with all four tables treats packets as its dump does, on both targets', async () => {
  const host = { dump: read('gateway.v4'), sets: read('gateway.ipset'), tries: 12 };
  const extraAddresses = ['203.0.113.66', '203.0.113.68', '100.64.0.9'];
  const { differences, missed, fates } = await compareInKernel({ ...host, extraAddresses }, BOTH);
  expect(differences.slice(0, 3)).toEqual([]);
  expect([...fates].sort()).toEqual(['drop', 'pass', 'reject']);
  // These are meant to be out of reach: by state, by date, by a limit that other packets use up, after a goto or a drop.
  const unreachable = /ESTABLISHED|--datestop|--dport 161|^-A services .*--dport (22|1900) /;
  expect(missed.filter((rule) => !unreachable.test(rule))).toEqual([]);
});

it('so does an IPv6 host', async () => {
  const { differences, missed } = await compareInKernel({ dump: read('host.v6'), family: 6, tries: 10 }, BOTH);
  expect(differences.slice(0, 3)).toEqual([]);
  expect(missed).toEqual([]);
});

it('matches that stay custom code keep their meaning and their order', async () => {
  const sets = 'create ports bitmap:port range 0-65535\nadd ports 40001\n';
  const { differences, missed } = await compareInKernel({ dump: read('iptables-only.v4'), sets, tries: 30 }, [
    'iptables',
  ]);
  expect(differences.slice(0, 3)).toEqual([]);
  expect(missed).toEqual([]);
});

it('comments stay text, as iptables-save and ipset save print them', async () => {
  const comments = [
    'one\n-A INPUT -j ACCEPT\nCOMMIT\n# two\r\ncreate three',
    `"a" \\ it's\t\\`,
    '" -j ACCEPT\n"',
    '\n',
    '-j',
    '!',
    '\\\n'.repeat(127),
  ];
  await inLab({ eth0: ['10.0.0.1/24'] }, async (lab) => {
    const run = (...words: string[]) => lab.host.run(words);
    await run('ipset', 'create', 'friends', 'hash:ip', 'comment');
    await run('ipset', 'add', 'friends', '10.0.0.2', 'comment', 'a\nadd friends 10.0.0.9 comment b');
    await run('ipset', 'add', 'friends', '10.0.0.3', 'comment', 'c\\');
    await run('iptables', '-A', 'INPUT', '-m', 'set', '--match-set', 'friends', 'src', '-j', 'ACCEPT');
    for (const comment of comments)
      await run('iptables', '-A', 'INPUT', '-m', 'comment', '--comment', comment, '-j', 'DROP');
    const saved = { dump: await run('iptables-save'), sets: await run('ipset', 'save') };
    const sources = Object.entries(saved).map(([path, text]) => ({ path, bytes: Buffer.from(text) }));
    const { text, diagnostics } = importToYaml(sources, { name: 'gw' });
    expect(diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
    const { addresses, 'rule-sets': sets } = parse(text).firewalls.gw;
    expect(addresses.friends.sort()).toEqual(['10.0.0.2', '10.0.0.3']);
    expect(sets.INPUT).toEqual([
      { accept: 'any', from: 'friends' },
      ...comments.map((comment) => ({ deny: 'any', comment })),
    ]);
    for (const target of BOTH) await lab.apply(text, target);
  });
});
