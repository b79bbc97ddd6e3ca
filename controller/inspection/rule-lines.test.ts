import { expect, test } from 'vitest';
import { compileFirewall, readPolicy, TARGET_NAMES } from '../../compiler/index.js';
import { linesOf } from './rule-lines.js';
import { linesLost, withoutRule } from './without-rule.js';

const POLICY = `glacis: 1
firewalls:
  gw:
    interfaces: { eth0: { address: 192.0.2.1/24 }, eth1: { address: 10.0.0.1/24, security-level: 100 } }
    rules:
${Array.from({ length: 12 }, (_, n) => `      - { id: r${n}, ${n % 2 ? 'deny' : 'accept'}: tcp/${4100 + n}, from: 198.51.${n}.0/24, to: 10.0.0.9, in: eth0 }`).join('\n')}
      - { id: rest, accept: any, in: eth0, to: 10.0.0.9 }
`;

test.each(TARGET_NAMES)("on %s, a rule's lines are those with its port, and no other rule's", (target) => {
  const { policy } = readPolicy(Buffer.from(POLICY), 'p.yaml');
  const { artifact, diagnostics } = compileFirewall(policy!, 'gw', { target, optimize: false });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  for (const number of [1, 10, 11]) {
    const origin = { id: `r${number}`, ruleSet: 'Policy', position: number, comment: '' };
    const lines = artifact!.files.flatMap(({ name, content }) => linesOf(origin, name, content));
    const ports = lines.flatMap(({ text }) => text.match(/\b41\d\d\b/g) ?? []);
    expect(new Set(ports)).toEqual(new Set([String(4100 + number)]));
  }
});

test("a NAT rule's lines are those that go without it", () => {
  const nat = [80, 81].map(
    (port) => `      - { id: n${port}, service: tcp/${port}, to: 192.0.2.1, dnat: 10.0.0.${port} }\n`,
  );
  const { policy } = readPolicy(Buffer.from(`${POLICY}    nat:\n${nat.join('')}`), 'p.yaml');
  const ruleSet = policy!.firewalls[0].ruleSets.find(({ kind }) => kind === 'nat')!;
  const [all, fewer] = [policy!, withoutRule(policy!, ruleSet, 'n81')].map(
    (each) => compileFirewall(each, 'gw', { target: 'iptables' }).artifact!.files,
  );
  expect(new Set(linesLost(all, fewer).map(({ text }) => /10\.0\.0\.\d+/.exec(text)?.[0]))).toEqual(
    new Set(['10.0.0.81']),
  );
});
