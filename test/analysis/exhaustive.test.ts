/** The analyses against the interpreter, on every packet of a small world. */
import { expect, test } from 'vitest';
import { checkPolicy, diffFirewalls, findPacket, queryFirewall } from '../../compiler/analysis/index.js';
import { all, valueIn } from '../../compiler/conditions/build.js';
import { parseCidr, networkOf, parseIp } from '../../compiler/model/ip.js';
import { span } from '../../compiler/model/ranges.js';
import { Random, seeds } from '../support/random.js';
import { fateOf, isOpening, observe, PACKETS, smallFirewall, smallRule } from './small-world.js';
import { deciderOf, runnerOf, subjectOf } from './support.js';

const SEEDS = seeds(30);
const outcomesOf = (spec) => PACKETS.map(runnerOf(subjectOf(spec).firewall));
const mapRules = (spec, change) => ({
  ...spec,
  policy: spec.policy.map((rule, position) => change(rule, `Policy ${position}`)),
  branches: { side: spec.branches.side.map((rule, position) => change(rule, `side ${position}`)) },
});
const nameOf = ({ ruleSet, position }) => `${ruleSet} ${position}`;

/** The indices of the opening packets that a rule applies to. */
function reaching(outcomes, name: string): number[] {
  return outcomes.flatMap(({ steps }, index) =>
    isOpening(PACKETS[index]) && steps.some(({ rule }) => nameOf(rule.origin) === name) ? index : [],
  );
}

test('check finds exactly the shadowed, redundant, generalizing and correlated rules', () => {
  const seen = new Set();
  for (const seed of SEEDS) {
    const spec = smallFirewall(seed);
    const { firewall, policy } = subjectOf(spec);
    const { findings } = checkPolicy(policy, { firewalls: ['gw'] });
    const outcomes = outcomesOf(spec);
    const unhindered = outcomesOf(mapRules(spec, (rule) => (rule.branch ? rule : { ...rule, action: 'Continue' })));
    const rules = [];
    mapRules(spec, (rule, name) => rules.push({ ...rule, name, matched: reaching(unhindered, name) }));

    for (const { name, matched, src, dst, action } of rules) {
      const label = `seed ${seed}, ${name}`;
      const [shadowed, redundant] = ['shadowed', 'redundant'].map((kind) =>
        findings.find((each) => each.kind === kind && nameOf(each) === name),
      );
      const isReached = reaching(outcomes, name).length > 0;
      expect(shadowed !== undefined, label).toBe(matched.length > 0 && !isReached);
      if (shadowed && name.startsWith('Policy')) {
        const deciders = matched.map((index) => deciderOf(outcomes[index]).origin);
        expect(new Set(shadowed.relatedRules.map(nameOf)), label).toEqual(new Set(deciders.map(nameOf)));
        if (action !== 'Reject')
          expect(shadowed.actionDiffers, label).toBe(deciders.some((each) => each.action !== action.toLowerCase()));
        expect(shadowed.relatedRules.map(nameOf), label).toContain(
          nameOf(deciderOf(runnerOf(firewall)(shadowed.example)).origin),
        );
      }
      if (!isReached) continue;
      const without = outcomesOf(mapRules(spec, (rule, other) => ({ ...rule, disabled: other === name })));
      const isNeeded = without.some((outcome, index) => observe(outcome) !== observe(outcomes[index]));
      const spellsOutDefault = action === 'Deny' && !src && !dst && !redundant;
      if (!spellsOutDefault) expect(redundant !== undefined, label).toBe(!isNeeded);
      if (redundant)
        expect(
          runnerOf(firewall)(redundant.example).steps.map(({ rule }) => nameOf(rule.origin)),
          label,
        ).toContain(name);
    }

    const deciding = rules.filter(
      ({ name, action }) => name.startsWith('Policy') && ['Accept', 'Deny', 'Reject'].includes(action),
    );
    for (const [index, later] of deciding.entries()) {
      const expected = { generalization: [], correlation: [] };
      for (const earlier of deciding
        .slice(0, index)
        .filter(({ action }) => (action === 'Accept') !== (later.action === 'Accept'))) {
        const shared = earlier.matched.filter((packet) => later.matched.includes(packet)).length;
        if (shared > 0 && shared < later.matched.length)
          expected[shared === earlier.matched.length ? 'generalization' : 'correlation'].push(earlier.name);
      }
      for (const [kind, names] of Object.entries(expected)) {
        const found =
          findings.find((each) => each.kind === kind && nameOf(each) === later.name)?.relatedRules.map(nameOf) ?? [];
        expect(
          found.filter((name) => name.startsWith('Policy')),
          `seed ${seed}, ${kind} of ${later.name}`,
        ).toEqual(names);
      }
    }
    for (const { kind } of findings) seen.add(kind);
  }
  expect([...seen]).toEqual(expect.arrayContaining(['shadowed', 'redundant', 'generalization', 'correlation']));
});

function covers(traffic, packet): boolean {
  const has = (texts: string[], address: bigint) =>
    texts.some((text) => {
      const [first, last] = text.includes('-')
        ? text.split('-').map((end) => parseIp(end).address)
        : networkOf(parseCidr(text));
      return first <= address && address <= last;
    });
  const isService = (text: string) => {
    const [, name, first, last = first] = /^(\w+)(?:\/(\d+)(?:-(\d+))?)?$/.exec(text);
    if (name === 'ip') return +first <= packet.protocol && packet.protocol <= +last;
    return (
      { tcp: 6, udp: 17, gre: 47 }[name] === packet.protocol &&
      (!first || (+first <= packet.destinationPort && packet.destinationPort <= +last))
    );
  };
  const chosen = ({ of, except }, fits) => (of.length === 0 || of.some(fits)) && !except.some(fits);
  return (
    traffic.conditions.length === 0 &&
    has(traffic.sources, packet.source) &&
    has(traffic.destinations, packet.destination) &&
    chosen(traffic.service, isService) &&
    chosen(traffic.in, (name) => name === packet.in)
  );
}

test('diff finds exactly the pairs of rules that treat a packet differently, and describes their traffic', () => {
  const seen = new Set();
  for (const seed of SEEDS) {
    const random = new Random(seed + 1000);
    const old = smallFirewall(seed);
    const [at, roll] = [random.int(0, old.policy.length - 2), random.next()];
    const edited =
      roll < 0.3
        ? [old.policy[at + 1], old.policy[at]]
        : roll < 0.6
          ? [old.policy[at]]
          : [smallRule(random), old.policy[at + 1]];
    const now = { ...old, policy: old.policy.toSpliced(at, 2, ...edited) };
    const [one, other] = [old, now].map((spec) => ({ firewall: subjectOf(spec).firewall }));
    const { equal, changes } = diffFirewalls(one, other);
    const [before, after] = [old, now].map(outcomesOf);
    const pairAt = (index) => [before, after].map((outcomes) => deciderOf(outcomes[index]).origin.id).join();
    const differing = PACKETS.flatMap((_, index) => (fateOf(before[index]) === fateOf(after[index]) ? [] : index));

    const fates = changes.filter(({ kind }) => kind !== 'recorded');
    const pairOf = (change) => [change.before.rule.id, change.after.rule.id].join();
    expect(equal, `seed ${seed}`).toBe(differing.length === 0);
    expect(new Set(fates.map(pairOf)), `seed ${seed}`).toEqual(new Set(differing.map(pairAt)));
    for (const { example } of fates)
      expect(fateOf(runnerOf(one.firewall)(example))).not.toBe(fateOf(runnerOf(other.firewall)(example)));
    for (const [index, packet] of PACKETS.entries()) {
      if (!isOpening(packet)) continue;
      const lines = fates.flatMap(({ traffic }) => traffic).filter((traffic) => covers(traffic, packet));
      if (differing.includes(index)) expect(lines.length, `seed ${seed}, packet ${index}`).toBeGreaterThan(0);
      else
        expect(
          lines.filter(({ exact }) => exact),
          `seed ${seed}, packet ${index}`,
        ).toEqual([]);
    }
    seen.add(equal);
  }
  expect(seen.size).toBe(2);
});

test('a query lists exactly the packets that pass', () => {
  for (const seed of SEEDS) {
    const { firewall } = subjectOf(smallFirewall(seed));
    const run = runnerOf(firewall);
    const { destination } = PACKETS.at(-1 - ((seed * 48) % 192));
    const question = { match: valueIn('destination4', span(destination)), spoofed: true };
    const lines = queryFirewall({ firewall }, question).answers.flatMap(({ traffic }) => traffic);
    const asked = PACKETS.filter((packet) => isOpening(packet) && packet.destination === destination);
    for (const packet of asked)
      expect(
        lines.some((line) => covers(line, packet)),
        `seed ${seed}`,
      ).toBe(run(packet).verdict === 'pass');

    const web = { ...question, match: all([question.match, valueIn('tcpDestinationPort', span(1))]) };
    const verdicts = asked
      .filter(({ protocol, destinationPort }) => protocol === 6 && destinationPort === 1)
      .map((packet) => run(packet).verdict);
    const passing = findPacket(firewall, web, true);
    expect(passing && run(passing.packet).verdict, `seed ${seed}`).toBe(verdicts.includes('pass') ? 'pass' : undefined);
    expect(run(findPacket(firewall, web, false).packet).verdict).not.toBe('pass');
  }
});
