import { describe, expect, it } from 'vitest';
import { compileFirewall, listExternals, listFirewalls } from '../../compiler/index.js';
import { errorsOf, gateway, read, resolved, tracer } from './support/yaml.js';

const idsOf = (text: string, name = 'gw', files = {}) =>
  resolved(text, name, files)
    .firewall.families[4].lists.get('policy')
    .flatMap(({ origin }) => (origin.position < 0 ? [] : origin.id));

const FLEET = `glacis: 1
addresses:
  printer: 10.9.9.9
  branch-lans: { firewalls: { role: branch }, part: lan.network }
templates:
  company:
    applies-to: { role: [branch, hub] }
    before: [{ name: company-before, deny: telnet }]
    after: [{ name: company-after, deny: ftp }]
  branch:
    labels: { role: branch, wave: late }
    options: { forwarding: true, log-all: true }
    interfaces: { wan: { device: eth0 }, lan: { device: eth1 } }
    before: [{ name: branch-before, deny: smtp }]
    rules: [{ name: branch-rules, accept: ipp, from: lan.network, to: printer }]
    after: [{ name: branch-after, accept: ssh, from: branch-lans }]
firewalls:
  one: { extends: branch, interfaces: { lan: 10.20.1.1/24 }, labels: { wave: canary }, rules: [{ name: own, deny: ntp }] }
  two: { extends: branch, interfaces: { lan: 10.20.2.1/24 }, addresses: { printer: 10.9.9.2 }, options: { log-all: false } }
  lab: { rules: [{ name: lab, accept: any, from: two.lan.network }] }
`;

describe('templates', () => {
  it('wrap the rules of whatever extends them, and apply by labels', () => {
    expect(idsOf(FLEET, 'one')).toEqual([
      'company-before',
      'branch-before',
      'own',
      'branch-rules',
      'branch-after',
      'company-after',
    ]);
    expect(idsOf(FLEET, 'lab')).toEqual(['lab']);
  });

  it("give each name the firewall's own meaning", () => {
    const fates = (name) =>
      ['10.20.1.5 10.9.9.9', '10.20.2.5 10.9.9.9', '10.20.2.5 10.9.9.2'].map(
        (ends) => tracer(FLEET, name)(`eth1 ${ends} tcp 631`).verdict,
      );
    expect([fates('one'), fates('two')]).toEqual([
      ['pass', 'drop', 'drop'],
      ['drop', 'drop', 'pass'],
    ]);
    expect(tracer(FLEET, 'one')('eth0 10.20.2.5 10.20.1.1 tcp 22').rule).toBe('branch-after');
  });

  it('pass on labels, options and interfaces key by key', () => {
    const { policy, firewall } = resolved(FLEET, 'two');
    expect(listFirewalls(policy).map(({ labels }) => labels)).toEqual([
      { role: 'branch', wave: 'canary' },
      { role: 'branch', wave: 'late' },
      {},
    ]);
    expect(firewall.firewall.options).toMatchObject({ logAll: false, forwarding: { 4: true } });
    expect(firewall.devices.map(({ name, dynamic }) => `${name} ${dynamic}`)).toEqual([
      'eth0 true',
      'eth1 false',
      'lo false',
    ]);
  });

  it.each([
    ['extends: branch, interfaces: { lan: 10.20.2.1/24 }', 'extends: brnch', 'two', 'did you mean "branch"?'],
    ['labels: { role: branch, wave: late }', 'extends: branch', 'one', 'templates form a loop'],
    ['applies-to:', 'aplies-to:', 'one', 'did you mean "applies-to"?'],
    ['deny: telnet', 'deny: telnte', 'two', 'no service is named'],
    ['name: own,', 'name: company-after,', 'one', 'is also known as "company-after"'],
    ['from: two.lan.network', 'from: lan.network', 'lab', 'this firewall has no address "lan.network"'],
  ])('with "%s" changed to "%s", %s does not compile', (from, to, name, message) => {
    const { artifact, diagnostics } = compileFirewall(read(FLEET.replace(from, to)).policy, name);
    expect(artifact).toBeUndefined();
    expect(diagnostics.map((each) => each.message).join()).toContain(message);
  });

  it('are read once, however many firewalls there are', () => {
    const many = Array.from(
      { length: 500 },
      (_, n) => `  b${n}: { extends: branch, interfaces: { lan: 10.${30 + (n >> 8)}.${n & 255}.1/24 } }\n`,
    );
    const { policy, diagnostics } = read(FLEET + many.join(''));
    expect(diagnostics).toEqual([]);
    expect(policy.firewalls.at(-1).ruleSets[0]).toBe(policy.firewalls[0].ruleSets[0]);
    expect(compileFirewall(policy, 'b499').artifact.files[0].content).toContain('10.31.243.0/24');
  });
});

describe("a rule's identity", () => {
  const ids = (list: string[], group = '10.0.0.1') =>
    idsOf(gateway([`rules: [${list.map((rule) => `{ ${rule} }`).join(', ')}]`], `addresses: { us: ${group} }`));

  it('survives reordering, rewording and edits to what it uses', () => {
    const before = ids(['accept: ssh, from: us', 'deny: ftp', 'deny: ftp']);
    expect(new Set(before).size).toBe(3);
    expect(ids(['deny: ftp', 'accept: ntp', 'from: us, comment: hello, log: true, accept: "ssh"'], '10.0.0.2')).toEqual(
      [before[1], expect.any(String), before[0]],
    );
  });

  it('survives any edit if it has a name, and a new name if it has an id', () => {
    expect(ids(['name: a, deny: any, from: us', 'name: b, id: old, accept: ssh'])).toEqual(['a', 'old']);
  });
});

describe('includes', () => {
  const main = (list: string) => gateway(['rules: [{ accept: web, from: us }]'], `include: ${list}\n`);
  const FILES = {
    'lib/a.yaml': 'glacis: 1\ninclude: [../common.yaml]\naddresses: { us: { table: us.txt, compile-time: true } }',
    'lib/b.yaml': 'glacis: 1\ninclude: ./../common.yaml',
    'common.yaml': 'glacis: 1\nservices: { web: tcp/81 }',
  };

  it('are found from the including file, and read once', () => {
    const { policy, diagnostics } = read(main('[lib/a.yaml, lib\\b.yaml]'), FILES);
    expect(diagnostics).toEqual([]);
    expect(listExternals(policy).files).toEqual(['us.txt']);
  });

  it.each([
    [
      { 'common.yaml': 'glacis: 1\ninclude: lib/a.yaml' },
      'common.yaml:2: error: cannot include lib/a.yaml: that makes a loop',
    ],
    [{ 'common.yaml': 'glacis: 1\ninclude: p.yaml' }, 'that makes a loop'],
    [{ 'common.yaml': 'glacis: 1\ninclude: gone.yaml' }, 'cannot include gone.yaml: it was not supplied'],
    [{ 'common.yaml': 'glacis: 1\ninclude: /etc/hosts' }, "must be a file's path from the file that includes it"],
    [{ 'common.yaml': 'glacis: 1\n\nservices: { web: tcp/x }' }, 'common.yaml:3: error: "web"'],
    [
      { 'common.yaml': 'glacis: 1\naddresses: { us: 10.0.0.1 }' },
      'lib/a.yaml:3: error: "us" is already defined at common.yaml:2',
    ],
    [{ 'common.yaml': `glacis: 1\n#${' '.repeat(17 << 20)}` }, 'over 16 MiB together'],
  ])('case %# is refused', (changed, message) => {
    expect(errorsOf(main('lib/a.yaml'), { files: { ...FILES, ...changed } })[0]).toContain(message);
  });

  it('nest only so deep', () => {
    const files = Object.fromEntries(
      Array.from({ length: 40 }, (_, n) => [`${n}.yaml`, `glacis: 1\ninclude: ${n + 1}.yaml`]),
    );
    expect(errorsOf(main('0.yaml'), { files })[0]).toContain('includes nest over 16 deep');
  });
});
