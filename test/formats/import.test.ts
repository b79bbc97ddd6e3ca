import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { importToYaml } from '../../compiler/formats/iptables-save/to-yaml.js';
import { diffFirewalls, formatDiagnostic } from '../../compiler/index.js';
import { resolved, tracer } from './support/yaml.js';

const fixture = (name) => readFileSync(`test/formats/dumps/${name}`, 'utf8');
const filter = (...rules: string[]) =>
  `*filter\n:INPUT DROP [0:0]\n${rules.map((rule) => `-A INPUT ${rule}\n`).join('')}COMMIT\n`;

function imported(...texts: (string | Buffer)[]) {
  const { text, diagnostics } = importToYaml(
    texts.map((each, n) => ({ path: `f${n}`, bytes: Buffer.from(each) })),
    { name: 'gw' },
  );
  return { text, firewall: text && parse(text).firewalls.gw, messages: diagnostics.map(formatDiagnostic).join('\n') };
}

it.each([
  ['-p tcp -m tcp --dport 22 -m comment --comment "a \\"b\\"" -j ACCEPT', { accept: 'ssh', comment: 'a "b"' }],
  ['-p tcp --dport ssh --syn -m state --state NEW -j ACCEPT', { accept: { tcp: 22, syn: true }, state: 'new' }],
  ['-s ! 10.0.0.0/255.0.0.0 -i eth+ -j DROP', { deny: 'any', from: 'not 10.0.0.0/8', in: 'eth*' }],
  [
    '--source 10.1.2.3/8 --protocol udp --destination-port 5000: --jump DROP',
    { deny: 'udp/5000-65535', from: '10.0.0.0/8' },
  ],
  ['-p udp -m multiport ! --dports 53,123 -j DROP', { deny: ['udp/0-52', 'udp/54-122', 'udp/124-65535'] }],
  ['-p icmp -m icmp --icmp-type any -j ACCEPT', { accept: 'icmp' }],
  ['-m conntrack ! --ctstate NEW,INVALID -j ACCEPT', { accept: 'any', state: ['established', 'related', 'untracked'] }],
  [
    '-m limit --limit 3/min --limit-burst 10 -j LOG --log-prefix -x --log-level 6',
    { continue: 'any', limit: { rate: '3/minute', burst: 10 }, log: { prefix: '-x', level: 'info' } },
  ],
  [
    '-m hashlimit --hashlimit-above 5/sec --hashlimit-mode srcip --hashlimit-name a -j DROP',
    { deny: 'any', limit: { rate: '5/second', per: 'source', over: true } },
  ],
  [
    '-m connlimit --connlimit-above 9 --connlimit-mask 24 --connlimit-saddr -j DROP',
    { deny: 'any', limit: { connections: 9, prefix: 24, over: true } },
  ],
  [
    '-m time --timestart 08:00:00 --timestop 18:00:00 --weekdays Sat --datestop 2038-01-19T03:14:07 -j DROP',
    { deny: 'any', time: { days: 'sat', hours: '08:00-18:00' } },
  ],
  ['-s 10.0.0.1/32', { continue: 'any', from: '10.0.0.1' }],
])('%s', (rule, expected) => {
  const { firewall, messages } = imported(filter(rule));
  expect(messages).toBe('');
  expect(firewall['rule-sets'].INPUT).toEqual([expected]);
});

it.each([
  '-m recent --rcheck --seconds 60 --name x',
  '-m conntrack --ctstate NEW --ctorigdstport 80',
  '-m time --timestart 08:00:00 --kerneltz',
  '-m set --match-set unknown src',
  '-m geoip --source-country NO',
])('%s stays as code, and is listed', (code) => {
  const { firewall, messages, text } = imported(filter(`${code} -j ACCEPT`));
  expect(firewall['rule-sets'].INPUT).toEqual([{ accept: 'any', match: { iptables: code } }]);
  expect(messages).toContain(`f0:3: warning: kept as code for iptables only: ${code}`);
  expect(text).toContain(`#   kept as code for iptables only: ${code}`);
});

it('joins neighbours only where that changes nothing', () => {
  const port = (number, rest = '-j ACCEPT') => `-p tcp -m tcp --dport ${number} ${rest}`;
  const limited = '-m limit --limit 1/sec -j ACCEPT';
  const { firewall } = imported(
    filter(
      port(80),
      port(443),
      port(81, '-j DROP'),
      port(82, limited),
      port(83, limited),
      '! -s 10.0.0.1 -j DROP',
      '! -s 10.0.0.2 -j DROP',
    ),
  );
  expect(firewall['rule-sets'].INPUT.map((rule) => rule.accept ?? rule.from ?? rule.deny)).toEqual([
    ['http', 'https'],
    'tcp/81',
    'tcp/82',
    'tcp/83',
    'not 10.0.0.1',
    'not 10.0.0.2',
  ]);
});

it('a dump is a policy as it stands, equal to its import, with its own lines', () => {
  const dump = fixture('gateway.v4');
  const direct = resolved(dump, 'imported');
  expect(diffFirewalls(direct, resolved(imported(dump).text)).identical).toBe(true);
  const first = direct.policy.firewalls[0].ruleSets.find(({ name }) => name === 'admin').rules[0];
  expect(dump.split('\n')[first.at.line - 1]).toBe('-A admin -s 10.1.0.13/32 -j RETURN');
});

describe('the two families', () => {
  const [v4, v6] = [filter('-s 10.0.0.0/8 -j ACCEPT'), filter('-p ipv6-icmp -j ACCEPT')];
  const fates = (...texts) => {
    const trace = tracer(imported(...texts).text);
    return ['10.0.0.5 127.0.0.1 tcp 1', '192.0.2.5 127.0.0.1 icmp', '2001:db8::5 ::1 tcp 1', '2001:db8::5 ::1 icmp']
      .map((packet) => trace(`eth0 ${packet}`).verdict)
      .join(' ');
  };

  it('keep their own rules, in two files or in one', () => {
    for (const texts of [[v4, v6], [v6, v4], [v4 + v6]]) expect(fates(...texts)).toBe('pass drop drop pass');
  });

  it('are left alone where there is no dump', () => {
    expect([fates(v4), fates(v6)]).toEqual(['pass drop pass pass', 'pass pass drop pass']);
  });
});

describe('extras', () => {
  it('a set becomes a group, unless it is more than a list or rules change it', () => {
    const sets =
      'create a hash:net\nadd a 10.0.0.0/8\ncreate b hash:ip timeout 60\ncreate c hash:net\nadd c 10.0.0.1 nomatch\ncreate d hash:ip\n';
    const rules = [...'abcd'].map((name) => `-m set --match-set ${name} src -j DROP`);
    const { firewall } = imported(filter(...rules, '-j SET --add-set d src'), sets);
    expect(firewall.addresses).toEqual({ a: ['10.0.0.0/8'] });
    expect(
      firewall['rule-sets'].INPUT.map((rule) => rule.from ?? rule.match?.iptables.slice(19) ?? rule.custom.iptables),
    ).toEqual(['a', 'b src', 'c src', 'd src', '-j SET --add-set d src']);
  });

  it('interfaces get their addresses, unless those are leased', () => {
    const links = [
      { ifname: 'lo', addr_info: [{ local: '127.0.0.1', prefixlen: 8, scope: 'host' }] },
      { ifname: 'eth0', addr_info: [{ local: '192.0.2.7', prefixlen: 24, scope: 'global', dynamic: true }] },
      {
        ifname: 'eth1',
        addr_info: [
          { local: '10.0.0.1', prefixlen: 24, scope: 'global' },
          { local: 'fe80::1', prefixlen: 64, scope: 'link' },
        ],
      },
    ];
    expect(imported(JSON.stringify(links), filter('-i eth1 -j ACCEPT')).firewall.interfaces).toEqual({
      eth0: 'dynamic',
      eth1: '10.0.0.1/24',
    });
  });
});

it.each([
  [filter('-j ACCEPT').replace('COMMIT', ''), 'f0:1: error: the table filter has no COMMIT'],
  [filter('-j nowhere'), 'f0:3: error: "nowhere" is neither a target nor a user chain'],
  [filter('-m comment --comment "open'), 'f0:3: error: a quotation is not closed'],
  [filter('--dport 22 -j ACCEPT'), 'belongs to no match or target'],
  [filter('-s 10.0.0.1 -s 10.0.0.2 -j ACCEPT'), '-s is given twice'],
  [filter('-s 10.0.0.1 -j ACCEPT', '-s ::1 -j ACCEPT'), 'f0:4: error: ::1 is not an IPv4 address'],
  ['*filter\n:a - [0:0]\n-A INPUT -j a\n-A a -j a\nCOMMIT', 'f0:4: error: a rule 0: branches form a loop'],
  ['*filter\n-F\nCOMMIT', 'does not add a rule or a chain'],
  ['*security\n-A INPUT -j DROP\nCOMMIT', 'the table security cannot be imported'],
  ['Chain INPUT (policy ACCEPT)', 'a dump starts with a line such as *filter'],
  ['', 'not the output of iptables-save'],
])('bad dump %# is refused', (dump, message) => {
  const { text, messages } = imported(dump);
  expect(text).toBeUndefined();
  expect(messages).toContain(message);
});

it('a dump as people save it, and the output of iptables -S, give the same policy', () => {
  const dump = filter('-p tcp -m tcp --dport 22 -m comment --comment "café" -j ACCEPT');
  const listed = `-P INPUT DROP\n${dump.split('\n')[2]}\n`;
  for (const saved of [
    Buffer.from(`\ufeff${dump}`, 'utf16le'),
    Buffer.from(dump, 'latin1'),
    dump.replaceAll('\n', ' \r\n\r\n'),
    listed,
  ])
    expect(imported(saved).text).toBe(imported(dump).text);
});

it('only a whole comment goes on over a line break, and later lines keep their numbers', () => {
  const broken = '-m comment --comment "one\n-A INPUT -j ACCEPT\r\ntwo" -j DROP';
  expect(imported(filter(broken, '-j nowhere')).messages).toContain('f0:6: error: "nowhere"');
  for (const rules of [
    ['-m comment --comment "open -j DROP', '-m comment --comment "next" -j ACCEPT'],
    ['-i a"b -j DROP', '-i a"b -j ACCEPT'],
    ['-m comment --comment "open', ...Array(20).fill('-s 10.0.0.1 -j DROP'), '-i a" -j ACCEPT'],
  ])
    expect(imported(filter(...rules)).messages).toBe('f0:3: error: a quotation is not closed');
  expect(imported(`# a --comment "b\n${filter('-m comment --comment " c" -j ACCEPT')}`).messages).toBe('');
});

it('a damaged dump gives diagnostics, or a policy that compiles', () => {
  const words = fixture('gateway.v4').split(/(?= )/);
  const edit = fc.tuple(
    fc.nat(words.length - 1),
    fc.constantFrom('', ' !', ' -m', ' "', ' -1', ' 0', ' constructor', ' :', ' ,', ' +', ' $x', '\n'),
  );
  fc.assert(
    fc.property(edit, ([at, put]) => {
      const { text, messages } = imported(words.with(at, put).join(''));
      if (text) resolved(text);
      else expect(messages).toMatch(/^f0:\d+: error: /m);
    }),
    { numRuns: 100 },
  );
});
