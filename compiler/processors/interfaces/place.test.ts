import { describe, expect, test } from 'vitest';
import { portable } from '../../../test/platforms/support/agreement.js';
import { randomFirewall, resolvedOf } from '../../../test/support/random-policy.js';
import { seeds } from '../../../test/support/random.js';
import { isValue } from '../../conditions/build.js';
import { conjuncts } from '../../conditions/condition.js';
import { FIELDS } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import { pathByAddress, stateByHeader } from './headers.js';
import type { LineGrammar } from './negations.js';
import { eachInterface } from './pieces.js';
import { placeAtInterfaces } from './place.js';
import type { Platform } from './platform.js';
import { eachPoint } from './points.js';
import { verifyPlaced } from './proof.js';
import { spellOut } from './spell-out.js';
import { rewriteSteps } from './steps.js';

const usual = { name: 'it', loopback: 'lo0', keepsState: true, destination: 'translated', source: 'original' } as const;
const PLATFORMS: Record<string, Platform> = {
  'notes, and NAT before both filters': { ...usual, source: 'translated', outbound: 'noted' },
  'the inbound interface known on the way out': { ...usual, outbound: 'late' },
  'each interface alone': { ...usual, outbound: 'routed' },
  'filtering before NAT': { ...usual, loopback: undefined, destination: 'original', outbound: 'routed' },
};

const grammar = (nests: boolean): LineGrammar => ({
  nests,
  split: (test) => (test.kind === 'interface' ? eachInterface(test) : undefined),
  canNegate: (test) => test.kind === 'set' || test.kind === 'interface',
  occupies: (test) => (nests && test.kind === 'value' && FIELDS[test.field].family ? { [test.field]: test } : {}),
});

function place(spec, platform: Platform, warnings: string[] = []) {
  const firewall = resolvedOf(spec);
  const job = { firewall, warn: (_, message) => warnings.push(message) };
  const nests = platform.outbound === 'noted';
  const processors = [
    placeAtInterfaces(job, platform),
    eachPoint('by header', (steps, point, { family }) =>
      rewriteSteps(steps, (test) => {
        if (isValue(test, 'state')) return stateByHeader(test, family);
        const side = point === 'dnat' || point === 'in' ? 'in' : 'out';
        return isValue(test, 'path') && !nests ? pathByAddress(test, side, firewall, family) : test;
      }),
    ),
    spellOut(firewall.firewall.at, () => grammar(nests)),
  ];
  return { firewall, placed: processors.reduce((rules, processor) => processor.run(rules), firewall.families[4]!) };
}

describe.each(Object.entries(PLATFORMS))('with %s', (_, platform) => {
  test.each(['split', 'before-policy'] as const)(
    'random policies keep their meaning under the NAT order %s',
    (natOrder) => {
      let proved = 0;
      for (const seed of seeds(Number(process.env.GLACIS_POLICIES ?? 3))) {
        let result;
        try {
          result = place({ ...portable(randomFirewall(seed, { natOrder, rules: 6 })), ipv6: false }, platform);
        } catch (error) {
          if (error instanceof PolicyError && /cannot tell|own packets|chooses only later/.test(error.message))
            continue;
          throw error;
        }
        expect(() => verifyPlaced(result.firewall, result.placed, platform), `seed ${seed}`).not.toThrow();
        const parts = [...result.placed.lists.values()].flat().flatMap(({ match }) => conjuncts(match));
        expect(parts.filter(({ kind }) => kind === 'any' || kind === 'all')).toEqual([]);
        proved++;
      }
      expect(proved).toBeGreaterThan(0);
    },
  );
});

const CROSSED = {
  interfaces: { eth0: '192.0.2.1/24', eth1: '10.1.0.1/24', eth2: '10.2.0.1/24' },
  policy: [{ itf: 'eth1', dir: 'Inbound' }, { itf: 'eth0', dir: 'Outbound', action: 'Deny' }, {}],
};

test('a policy that depends on both interfaces at once gets a warning where each decides alone', () => {
  const warnings = [];
  place(CROSSED, { ...usual, outbound: 'routed' }, warnings);
  expect(warnings).toEqual([expect.stringMatching(/Policy rule 1: .*inferred from the destination/)]);
});

test('the proof fails when a list loses a rule', () => {
  const platform: Platform = { ...usual, outbound: 'late' };
  const { firewall, placed } = place(CROSSED, platform);
  const lists = new Map(placed.lists).set(
    'out',
    placed.lists.get('out')!.filter(({ origin }) => origin.position !== 1),
  );
  expect(() => verifyPlaced(firewall, { family: 4, lists }, platform)).toThrow(/differ from the policy/);
});
