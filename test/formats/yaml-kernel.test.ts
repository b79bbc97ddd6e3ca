import { describe, expect, it } from 'vitest';
import { isExpected } from '../../compiler/interpreter/expectation.js';
import { writeOutcome } from '../../compiler/interpreter/packet-form.js';
import { inLab } from '../lab/packet-lab.js';
import { HOST, interpreterOf, randomPackets, TABLES } from '../support/random-policy.js';
import { seeds } from '../support/random.js';
import { randomYaml } from './support/random-yaml.js';
import { resolved } from './support/yaml.js';

describe.each(['nftables', 'iptables'])('%s agrees with the interpreter', (target) => {
  it.each(seeds(Number(process.env.N ?? 3)))('on random YAML policy %i', async (seed) => {
    const text = randomYaml(seed);
    const trace = interpreterOf(resolved(text).firewall);
    const packets = randomPackets(seed, 500);
    const seen = await inLab(
      HOST,
      async (lab) => (await lab.apply(text, target, { files: TABLES }), lab.send(packets)),
    );
    const differences = packets.flatMap((packet, index) => {
      const [outcome, kernel] = [trace(packet), seen[index]];
      const mark = outcome.verdict === 'pass' ? (outcome.packet.mark ?? 0) : undefined;
      const agrees = isExpected(outcome, kernel.fate) && kernel.mark === mark;
      return agrees ? [] : [JSON.stringify({ packet, kernel, interpreter: writeOutcome(outcome), mark })];
    });
    expect(differences.slice(0, 2), text).toEqual([]);
  });
});
