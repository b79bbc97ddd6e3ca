import { expect, test } from 'vitest';
import { readPolicy } from '../../../compiler/index.js';
import { randomYaml } from '../../formats/support/random-yaml.js';
import { seeds } from '../../support/random.js';
import { agreeOnRandom, disagreements } from '../support/agreement.js';
import { readPf } from './reader.js';
import { compiled, REFUSALS, SUBJECT, SYSTEMS } from './support.js';

const COUNT = Number(process.env.GLACIS_POLICIES ?? 10);

test.each(SYSTEMS.flatMap((os) => ['split', 'before-policy'].map((natOrder) => [os, natOrder])))(
  'random policies on %s, under the NAT order %s, are proved and agree with the interpreter',
  (os, natOrder) => {
    const refused = seeds(COUNT).filter((seed) => {
      const options = { natOrder, refusals: REFUSALS, verify: seed % 3 === 0, optimize: seed % 4 > 0, rules: 8 };
      return agreeOnRandom(SUBJECT, seed + 100, { ...options, adapt: (spec) => ({ ...spec, os }) } as never).length > 0;
    });
    expect(refused.length).toBeLessThan(COUNT / 2);
  },
  COUNT * 20_000,
);

test.each(SYSTEMS)(
  'random YAML policies on %s, with jumps and all the marking stages, agree with the interpreter',
  (os) => {
    const agreeing = seeds(COUNT).filter((seed) => {
      const text = randomYaml(seed).replace(/^ {4}interfaces:/m, `    os: ${os}\n$&`);
      const { artifact, host, errors } = compiled(readPolicy(Buffer.from(text), 'policy.yaml').policy, {
        target: 'pf',
      });
      expect(errors.filter((error) => !REFUSALS.test(error))).toEqual([]);
      if (!artifact) return false;
      expect(disagreements(readPf, artifact, host, host.packets(seed, 400)).slice(0, 2), `seed ${seed}`).toEqual([]);
      return true;
    });
    expect(agreeing.length).toBeGreaterThan(COUNT / 2);
  },
);
