import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compileFirewall } from '../../compiler/index.js';
import { errorsOf, gateway, read, tracer } from './support/yaml.js';

/** The rule is on line 8. */
const withRule = (rule: string, definitions = '') => gateway([`rules: [{ ${rule} }]`], definitions);

it.each([
  ['accept: ssh, form: lan.network', 'has no key "form"; did you mean "from"?'],
  ['allow: ssh', 'did you mean "accept"?'],
  ['accept: ssh, src: lan.network', 'did you mean "from"?'],
  ['accept: htps', 'no service is named "htps"; did you mean "https"?'],
  ['accept: ssh, in: lna', 'no interface is named "lna"; did you mean "lan"?'],
  ['accept: ssh, from: lan', 'write lan.network or lan.address'],
  ['accept: 22', 'write tcp/22 or udp/22'],
  ['accept: tcp/80,443', 'put them in [ ]'],
  ['accept: tcp/22:22', 'a range such as 1000-2000'],
  ['accept: tcp/022', 'no leading zero'],
  ['accept: tcp/2000-1000', 'is not a service'],
  ['accept: ssh, from: 010.1.0.1', 'a leading zero could mean octal'],
  ['accept: ssh, from: 10.1', 'is not an address'],
  ['accept: ssh, from: 10.1.0.1-10.9.0.5-7', 'is not an address'],
  ['accept: ssh, from: 10.1.0.5/24', 'write 10.1.0.0/24 for the network, or 10.1.0.5 for the host'],
  ['accept: ssh, from: ', 'but it is empty'],
  ['accept: ssh, from: []', 'is an empty list'],
  ['accept: ', 'but it is empty'],
  ['accept: ssh, from: !private', 'to negate, write "not NAME"'],
  ['accept: ssh, from: [not private, loopback]', 'write { not: [NAME, NAME] }'],
  ['accept: ssh, from: [{ not: private }]', 'negates a whole field'],
  ['accept: ssh, from: private, from: any', 'already given on line 8'],
  ['accept: ssh, deny: any', '"deny" cannot go with "accept"'],
  ['accept: any, service: ssh', '"service" cannot go with "accept"'],
  ['from: private', 'needs one of accept, deny'],
  ['accept: ssh, disabled: maybe', 'must be true or false'],
  ['accept: ssh, state: establishd', 'did you mean "established"?'],
  ['accept: { udp: 53, flags: syn }', '"flags" goes with tcp'],
  ['accept: ssh, time: { from: 2027-02-30 }', 'must be a date'],
  ['accept: ssh, limit: 10/fortnight', 'must be a rate'],
  ['accept: ssh, <<: { from: private }', 'merge keys'],
  ['jump: nowhere', 'no rule set is named "nowhere"'],
  ['accept: ssh, match: { pf: quick }', 'has no code for nftables'],
])('the rule { %s } is refused at its line: %s', (rule, message) => {
  const [first] = errorsOf(withRule(rule));
  expect(first).toMatch(/^p\.yaml:8: error: /);
  expect(first).toContain(message);
  const { policy } = read(withRule(rule));
  expect(policy && compileFirewall(policy, 'gw').artifact).toBeUndefined();
});

it.each([
  ['', 'p.yaml:1: error: this is not a policy'],
  ['firewalls: {}', 'has the line "glacis: 1"'],
  ['glacis: 2\nnovelty: 1', 'version 2 of the format, and this release reads up to 1'],
  ['glacis: 1\nfirewall: {}', 'p.yaml:2: error: a policy has no key "firewall"; did you mean "firewalls"?'],
  ['glacis: 1\n---\nglacis: 1', 'a second YAML document'],
  ['glacis: 1\naddresses:\n\ta: 10.0.0.1', 'p.yaml:3: error: not valid YAML'],
  ['glacis: 1\naddresses: { 10.0.0.1: 10.0.0.2 }', 'would read as the address itself'],
  ['glacis: 1\naddresses: { any: 10.0.0.2 }', 'reserved word'],
  ['glacis: 1\naddresses: { unused: { tabel: x } }', 'did you mean "table"?'],
  ['glacis: 1\naddresses: &a { a: *a }', 'has no anchor before it'],
  [`glacis: 1\naddresses: { a: ${'['.repeat(100_000)} }`, 'nest over 50 deep'],
])('the file %# is refused', (text, message) => expect(errorsOf(text)[0]).toContain(message));

it('"ssh-from" with host bits admits the network, and says so', () => {
  const said = (from: string) => read(gateway([`options: { ssh-from: ${from} }`])).diagnostics;
  expect(said('10.1.0.5/24')).toMatchObject([
    {
      severity: 'warning',
      line: 8,
      message: expect.stringContaining('10.1.0.0/24 for the network, or 10.1.0.5 for the host'),
    },
  ]);
  expect(['10.1.0.5', '10.1.0.0/24', '2001:db8::5'].flatMap(said)).toEqual([]);
});

it('words that YAML would turn into booleans and numbers stay words', () => {
  const definitions = 'addresses: { no: 10.1.0.5, 1e3: 10.1.0.6, null: 10.1.0.7, 010: 10.1.0.8, __proto__: 10.1.0.9 }';
  const trace = tracer(withRule('name: 22:22, accept: any, from: [no, 1e3, null, 010, __proto__]', definitions));
  const rules = [5, 6, 7, 8, 9, 10].map((host) => trace(`eth1 10.1.0.${host} 10.1.0.1 tcp 22`).rule);
  expect(rules).toEqual([...Array(5).fill('22:22'), 'glacis:default']);
});

it("a policy's own name wins over a built-in one, in any letter case", () => {
  expect(tracer(withRule('accept: ssh', 'services: { ssh: tcp/2222 }'))('eth1 10.1.0.5 10.1.0.1 tcp 22').verdict).toBe(
    'drop',
  );
  expect(errorsOf(withRule('accept: SSH', 'services: { ssh: tcp/2222 }'))[0]).toContain('did you mean "ssh"?');
  expect(errorsOf(withRule('accept: [SSH, TCP/80], from: Any'))).toEqual([]);
});

describe('aliases', () => {
  it('work', () => {
    const text = gateway(['rules: [{ deny: ssh, from: &us [10.1.0.5] }, { accept: any, from: *us }]']);
    expect(tracer(text)('eth1 10.1.0.5 10.1.0.1 tcp 80').verdict).toBe('pass');
  });

  it('cannot multiply a file without bound', () => {
    const levels = Array.from(
      { length: 30 },
      (_, n) => `  a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(', ')}]`,
    );
    expect(errorsOf(['glacis: 1', 'addresses:', '  a0: &a0 [10.0.0.1]', ...levels].join('\n'))[0]).toContain(
      'aliases stand for over',
    );
  });
});

it('a fault in one firewall, or in what it alone uses, leaves the others usable', () => {
  const text = `glacis: 1
addresses: { loop: [loop], bad: 10.0.0.256 }
firewalls:
  good: { rules: [{ accept: ssh }] }
  typo: { rulez: [] }
  cyclic: { rules: [{ accept: ssh, from: loop }] }
  user: { rules: [{ accept: ssh, from: bad }] }`;
  const { policy } = read(text);
  const compiled = ['good', 'typo', 'cyclic', 'user'].map(
    (name) => compileFirewall(policy, name).artifact !== undefined,
  );
  expect(compiled).toEqual([true, false, false, false]);
});

const SAMPLE = gateway(
  [
    'rules:',
    '  - { name: café, accept: [ssh, web], from: not private, limit: 1/s, log: true }',
    'nat: [{ out: wan, masquerade: true }]',
  ],
  'services: { web: { tcp: [80, 443], source-port: 1024-65535 } }\ntests: [{ name: t, expect: deny, firewalls: gw }]\n',
);

it.each([
  ['a byte-order mark', Buffer.from(`\ufeff${SAMPLE}`)],
  ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ['Latin-1', Buffer.from(SAMPLE, 'latin1')],
  ['CRLF', Buffer.from(SAMPLE.replaceAll('\n', '\r\n'))],
  ['document markers and blank lines', Buffer.from(`\n---\n${SAMPLE}\n\n...\n`)],
])('a file with %s gives the same ruleset', (_, bytes) => {
  const [clean, saved] = [SAMPLE, bytes].map((text) => compileFirewall(read(text).policy, 'gw').artifact);
  expect(clean).toBeDefined();
  expect(saved).toEqual(clean);
});

it('a damaged file gives diagnostics, never an exception', () => {
  const piece = fc.constantFrom(
    '',
    '[]',
    '{}',
    '[[a]]',
    '{ not: {} }',
    '\n',
    ': ',
    '- ',
    '*',
    '&a ',
    '"',
    'constructor',
    '? ',
    'any',
    '~',
  );
  const edit = fc.tuple(fc.nat(SAMPLE.length), fc.nat(12), piece);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const text = edits.reduce((sum, [at, length, put]) => sum.slice(0, at) + put + sum.slice(at + length), SAMPLE);
      for (const error of errorsOf(text)) expect(error).toMatch(/^p\.yaml:\d+: error: \S/);
    }),
    { numRuns: 600 },
  );
});
