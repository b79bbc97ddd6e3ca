import { describe, expect, test } from 'vitest';
import { namesIn, Space } from '../../compiler/analysis/sets/space.js';
import { journeyOf } from '../../compiler/analysis/walk/journey.js';
import { plainView } from '../../compiler/analysis/walk/view.js';
import { interpret } from '../../compiler/interpreter/interpreter.js';
import { Network } from '../../compiler/interpreter/network.js';
import { readPacket } from '../../compiler/interpreter/packet-form.js';
import { networkOf, parseCidr } from '../../compiler/model/ip.js';
import { contains, normalize, span } from '../../compiler/model/ranges.js';
import { randomFirewall, randomPackets, resolvedOf, TABLES } from '../support/random-policy.js';
import { seeds } from '../support/random.js';
import { pointOf } from './support.js';

const DYNAMIC = { 4: '100.64.0.2/24', 6: '2001:db8:64::2/64' };

function addresses(set, family) {
  const own = set.source === 'ppp0' ? [parseCidr(DYNAMIC[family])] : [];
  if (set.kind === 'interface') return own.flatMap(({ address }) => span(address));
  const entries = set.kind === 'networks' ? own : TABLES[set.source].map(parseCidr);
  return normalize(entries.filter((entry) => entry.family === family).map(networkOf));
}

describe.each(['split', 'before-policy'] as const)('with the NAT order %s', (natOrder) => {
  test('the sets agree with the interpreter on verdict, rules, translation, route and mark', () => {
    const seen = new Set();
    for (const seed of seeds(25)) {
      const firewall = resolvedOf(randomFirewall(seed, { natOrder, circumstances: true }));
      const host = new Map([
        ['ppp0', Object.values(DYNAMIC).map((text) => ({ ...parseCidr(text), prefix: text.includes(':') ? 128 : 32 }))],
      ]);
      const network = new Network(firewall, host);
      const journeys = Object.fromEntries(
        ([4, 6] as const).map((family) => [
          family,
          journeyOf(firewall, plainView(new Space(family, namesIn(firewall, family))), { followRoutes: true }),
        ]),
      );
      for (const [index, form] of randomPackets(seed, 150, true).entries()) {
        const packet = readPacket(form, 0);
        const reached = index % 3 === 0;
        const guess = (asked) => (asked.kind === 'limit' ? asked.limit.over === reached : reached);
        const outcome = interpret(firewall, packet, network, { addresses, guess });
        // The sets leave the address of a dynamic interface open, where the interpreter is told it.
        const toDynamic = (end, device) => outcome.translations[end]?.to.kind === 'interface' && device === 'ppp0';
        if (toDynamic('destination', packet.in) || toDynamic('source', outcome.packet.out)) continue;

        const { fate, stages, last, routed } = journeys[packet.family];
        const { space } = fate;
        const point = pointOf(space, packet, ({ test: asked, translated }) =>
          asked.kind === 'set'
            ? contains(addresses(asked.set, packet.family), (translated ? outcome.packet : packet)[asked.end])
            : reached,
        );
        const label = `seed ${seed}, ${JSON.stringify(form)}`;
        const applied = stages.flatMap(({ stage, list, start }) => {
          if (outcome.verdict !== 'pass' && !outcome.steps.some((step) => step.stage === stage)) return [];
          const having = list.items.slice(start, -1).filter(({ set }) => space.has(set, point));
          const end = having.findIndex(({ ends }) => ends);
          return having.slice(0, end < 0 ? undefined : end + 1).map(({ rule }) => `${stage} ${rule.origin.id}`);
        });
        expect(applied, label).toEqual(outcome.steps.map(({ stage, rule }) => `${stage} ${rule.origin.id}`));
        expect(fate.decide(point).rule.action.kind === 'accept', label).toBe(outcome.verdict === 'pass');
        seen.add(outcome.verdict);
        if (outcome.verdict !== 'pass') continue;

        const parts = ['source', 'destination', 'sourcePort', 'destinationPort'].filter(
          (part) => outcome.packet[part] !== undefined,
        );
        const facts = [
          ...parts.map((part) => last[part].in(span(outcome.packet[part]))),
          routed.paths[outcome.path],
          ...(outcome.packet.out ? [last.out([outcome.packet.out])] : []),
          ...[0, 1].map((bit) =>
            ((outcome.packet.mark ?? 0) >> bit) & 1 ? last.mark[bit] : space.not(last.mark[bit]),
          ),
        ];
        expect(
          facts.map((set) => space.has(set, point)),
          label,
        ).toEqual(facts.map(() => true));
        for (const end of ['source', 'destination']) if (outcome.packet[end] !== packet[end]) seen.add(end);
      }
    }
    expect(seen).toEqual(new Set(['pass', 'drop', 'reject', 'source', 'destination']));
  });
});
