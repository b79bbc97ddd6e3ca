import { describe, expect, test } from 'vitest';
import { policyOf, type FirewallSpec } from '../../../test/support/fwb.js';
import { compileFirewall } from '../../compile.js';

const OFFICE = { em0: '192.0.2.1/24', em1: '10.1.0.1/24', em2: '10.2.0.1/24' };
const [LAN, DMZ] = ['10.1.0.0/24', '10.2.0.0/24'];
const arriving = (itf?: string, more = {}) => ({ itf, dir: 'Inbound' as const, ...more });
const leaving = (itf?: string, more = {}) => ({ itf, dir: 'Outbound' as const, ...more });

function warnings(spec: FirewallSpec, target?: string): string[] {
  const version = spec.platform === 'iosacl' ? '12.4' : '4.7';
  const { diagnostics } = compileFirewall(policyOf({ interfaces: OFFICE, version, ...spec }), 'gw', { target });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return diagnostics.flatMap(({ message, severity }) =>
    severity === 'warning' && message.includes("Firewall Builder's rules") ? message : [],
  );
}
const named = (spec: FirewallSpec) => warnings(spec).map((message) => Number(/rule (\d+)/.exec(message)?.[1]));

describe.each(['pf', 'iosacl'])('a policy for %s', (platform) => {
  const DENY = { action: 'Deny' };

  test.each([
    ['names no interface', [{ src: LAN }], []],
    ['names one only for the firewall', [arriving('em1', { dst: 'firewall' }), { srv: 'tcp/80' }], []],
    ['denies at one interface', [arriving('em0', { ...DENY, src: LAN }), { src: LAN }], []],
    ['accepts at both', [arriving('em1', { src: LAN }), leaving(undefined, { src: LAN })], [1]],
    ['pairs its rules', [arriving('em2', DENY), arriving('em0', DENY), arriving('em1'), leaving()], []],
    ['lets out only some of what it lets in', [arriving('em1'), leaving('em0', { srv: 'tcp/80' })], [0, 1]],
    ['denies on the way out, later', [arriving('em1'), leaving('em2', DENY), {}], [0]],
    ['denies on the way out, first', [leaving('em2', DENY), arriving('em1'), {}], []],
    ['has a direction and no interface', [arriving(undefined, { dst: DMZ })], [0]],
    ['negates an interface', [{ itf: { not: 'em0' }, dir: 'Inbound' }], [0]],
  ])('that %s', (_, policy, expected) => {
    expect(named({ platform, policy: [...policy, DENY] } as FirewallSpec)).toEqual(expected);
  });
});

test('the warning has an example, on every target', () => {
  const spec = { platform: 'pf', policy: [arriving('em1', { src: '10.1.0.5', dst: '10.2.0.7', srv: 'tcp/22' })] };
  for (const target of ['pf', 'nftables'])
    expect(warnings(spec, target)).toEqual([
      expect.stringMatching(
        /^Policy rule 0: .* as they leave, such as tcp 10.1.0.5:\d+ -> 10.2.0.7:22, on em1, leaving by em2/,
      ),
    ]);
});

test('on the way out, the policy is asked about the translated source', () => {
  const spec = { platform: 'pf', nat: [{ src: LAN, toSrc: 'em0', out: 'em0' }] };
  expect(named({ ...spec, policy: [{ src: LAN }] })).toEqual([0]);
  expect(named({ ...spec, policy: [{ src: LAN }, { src: 'firewall' }] })).toEqual([]);
});

test('a dynamic address is not taken for a private one', () => {
  const policy = [leaving('em0', { src: '172.16.0.0/12', action: 'Deny' }), { src: LAN }, { src: 'firewall' }];
  const nat = [{ src: LAN, toSrc: 'em0', out: 'em0' }];
  expect(named({ platform: 'pf', interfaces: { ...OFFICE, em0: 'dynamic' }, policy, nat })).toEqual([]);
});

test("a router's interface with no list passes all", () => {
  expect(named({ platform: 'iosacl', policy: [arriving('em1')] })).toEqual([]);
});

test('a policy for iptables has always been asked once', () => {
  expect(warnings({ policy: [arriving('em1')] }, 'pf')).toEqual([]);
});

test('only so many rules are named', () => {
  const policy = Array.from({ length: 30 }, (_, n) => arriving('em1', { srv: `tcp/${n + 1}` }));
  expect(warnings({ platform: 'pf', policy }, 'nftables').slice(19)).toEqual([
    expect.stringMatching(/^Policy rule 19/),
    expect.stringMatching(/more than these 20 rules/),
  ]);
});
