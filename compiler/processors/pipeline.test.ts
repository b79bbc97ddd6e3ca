import { describe, expect, it } from 'vitest';
import { campusRules, overlappingRules, BENCH_INTERFACES } from '../../test/bench/policies.js';
import { policyOf } from '../../test/support/fwb.js';
import { interpreterOf, randomFirewall, randomPackets, resolvedOf } from '../../test/support/random-policy.js';
import { Random, seeds } from '../../test/support/random.js';
import { compileFirewall } from '../compile.js';
import { emit } from '../emit.js';
import { readPolicy } from '../formats/read.js';
import { writeOutcome } from '../interpreter/packet-form.js';
import { iptables } from '../targets/iptables/iptables.js';
import { nftables } from '../targets/nftables/nftables.js';
import { verifyProcessed } from '../verify.js';
import { buildLookups, MOST_GROWTH } from './optimize/lookups.js';

/** All that can be seen of a packet's journey. Limits answer by their settings, so that copies of one agree. */
function observe(firewall) {
  const asked: string[] = [];
  const guess = ({ id, limit }) => {
    if (!id.endsWith('/log')) asked.push(id.split('/')[0]);
    return id.endsWith('/log') || limit.kind === 'rate';
  };
  const trace = interpreterOf(firewall, { guess });
  return (packet) => {
    asked.length = 0;
    const outcome = trace(packet);
    const visible = ({ kind }) => kind === 'count' || kind === 'log';
    const effects = outcome.steps.flatMap(({ rule }) =>
      rule.effects.filter(visible).map(({ kind }) => `${kind} ${rule.origin.id}`),
    );
    return JSON.stringify([writeOutcome(outcome), outcome.packet.mark, effects.sort(), asked]);
  };
}

describe.each([nftables, iptables])('each processor of $name', (target) => {
  it.each(seeds(12))('changes nothing for any packet of random policy %i', (seed) => {
    const natOrder = seed % 3 === 0 ? 'before-policy' : 'split';
    let firewall = resolvedOf(randomFirewall(seed, { natOrder, circumstances: true, rules: seed % 2 ? 12 : 60 }));
    const packets = randomPackets(seed, 250, true);
    const expected = packets.map(observe(firewall));
    for (const processor of target.processors) {
      const families = Object.fromEntries(
        Object.values(firewall.families).map((rules) => [rules.family, processor.run(rules)]),
      );
      firewall = { ...firewall, families };
      const actual = packets.map(observe(firewall));
      const wrong = actual.findIndex((text, index) => text !== expected[index]);
      expect(actual[wrong], `${processor.name}: ${JSON.stringify(packets[wrong])}`).toBe(expected[wrong]);
    }
  });
});

/** Rules that the optimizer can look up, among some that count, log, limit or branch and so must not be asked twice. */
function mixedRules(seed: number) {
  const random = new Random(seed);
  const rules = seed % 2 ? campusRules(150, seed) : overlappingRules('fw', 150, seed);
  const variations = [
    { action: 'Accounting' },
    { action: 'Continue', log: true },
    { options: { limit_value: 5 } },
    { action: 'Branch', branch: 'inner' },
  ];
  return rules.map((rule) => (random.chance(0.15) ? { ...rule, ...random.pick(variations) } : rule));
}

describe.each(['nftables', 'iptables'])('the optimized rules for %s', (target) => {
  const errorsOf = (spec) =>
    compileFirewall(policyOf(spec), 'gw', { target, verify: true }).diagnostics.filter(
      ({ severity }) => severity === 'error',
    );

  it.each(seeds(4))('are proved equal to long policy %i', (seed) => {
    expect(
      errorsOf({ interfaces: BENCH_INTERFACES, policy: mixedRules(seed), branches: { inner: campusRules(20, seed) } }),
    ).toEqual([]);
  });

  it.each(seeds(6))('are proved equal to random policy %i', (seed) => {
    const natOrder = seed % 2 ? 'before-policy' : 'split';
    expect(
      errorsOf(randomFirewall(seed, { natOrder, circumstances: true })).filter(
        ({ message }) => !message.includes('chains over'),
      ),
    ).toEqual([]);
  });
});

it.each(seeds(4))('proves lookups with keys of two fields equal to long policy %i', (seed) => {
  const inPairs = buildLookups({ width: Infinity, levels: 3, gather: 0, pairsFrom: 0 });
  const processors = nftables.processors.map((each) => (each.name === inPairs.name ? inPairs : each));
  // Rules that may not be asked twice end a lookup, so half of the policy has none.
  const policy = [...campusRules(150, seed), ...mixedRules(seed)];
  const firewall = resolvedOf({ interfaces: BENCH_INTERFACES, policy, branches: { inner: campusRules(20, seed) } });
  const { artifact, passes } = emit(firewall, { ...nftables, processors }, true);
  expect(artifact.files[0].content).toMatch(/ \. .* vmap \{/);
  for (const each of passes) verifyProcessed(each[0].before, each.at(-1)!.after, { file: 'policy', line: 1 });
});

it.each(['nftables', 'iptables'])('writes a run of rules that name no path once for %s, with a proof', (target) => {
  const common = Array.from({ length: 40 }, (_, n) => `      - { accept: tcp/${1000 + n}, from: 10.0.${n}.0/24 }`);
  const text = [
    'glacis: 1',
    'firewalls:',
    '  gw:',
    '    rules:',
    '      - { deny: tcp/1003, to: firewall }',
    ...common,
  ];
  const { policy } = readPolicy(Buffer.from(text.join('\n')), 'policy.yaml');
  const copies = (optimize: boolean) => {
    const { artifact, diagnostics } = compileFirewall(policy!, 'gw', { target, optimize, verify: true });
    expect(diagnostics).toEqual([]);
    return artifact!.files.flatMap(({ content }) => content.match(/dport 1020 /g) ?? []).length;
  };
  expect([copies(false), copies(true)]).toEqual([3, 1]);
});

it("looks up the firewall's own end of its traffic first", () => {
  const policy = policyOf({ interfaces: BENCH_INTERFACES, policy: campusRules(300) });
  const { content } = compileFirewall(policy, 'gw', { target: 'nftables' }).artifact!.files[0];
  const firstKey = (hook: string) => /^\t\t(\w+ \w+) .*vmap/m.exec(content.split(`chain policy_${hook}_v4`)[1])![1];
  expect(['input', 'output'].map(firstKey)).toEqual(['ip daddr', 'ip saddr']);
});

it('keeps the chains of iptables few, and its top list short', () => {
  const policy = policyOf({ interfaces: BENCH_INTERFACES, policy: campusRules(2000) });
  const { content } = compileFirewall(policy, 'gw').artifact!.files.find(({ name }) => name === 'rules.v4')!;
  expect(content.match(/^:/gm)!.length).toBeLessThan(1000);
  expect(content.match(/^-A GLACIS-0-FORWARD /gm)!.length).toBeLessThan(60);
});

it.each(['acl', 'fw', 'ipc'] as const)('bounds the growth of heavily overlapping %s rules', (style) => {
  const policy = policyOf({ interfaces: BENCH_INTERFACES, policy: overlappingRules(style, 1000) });
  const [plain, optimized] = [false, true].map(
    (optimize) => compileFirewall(policy, 'gw', { target: 'nftables', optimize }).artifact!.files[0].content,
  );
  const rules = (text: string) => text.match(/comment "Policy rule/g)!.length;
  expect(optimized).toContain(' vmap {');
  expect(rules(optimized)).toBeLessThanOrEqual(rules(plain) * (MOST_GROWTH + 1));
});
