import { expect } from 'vitest';
import { compileFirewall } from '../../compiler/index.js';
import { isExpected } from '../../compiler/interpreter/expectation.js';
import { writeOutcome } from '../../compiler/interpreter/packet-form.js';
import { inLab, LOG_GROUP } from '../lab/packet-lab.js';
import { fwb, policyOf } from '../support/fwb.js';
import {
  HOST,
  interpreterOf,
  randomFirewall,
  randomPackets,
  resolvedOf,
  TABLES,
  type Features,
} from '../support/random-policy.js';

export const BACK_ENDS = {
  nftables: { target: 'nftables', flags: [] },
  'iptables-nft': { target: 'iptables', flags: ['--iptables-backend', 'nft'] },
  'iptables-legacy': { target: 'iptables', flags: ['--iptables-backend', 'legacy'] },
};

/** About one random policy in a hundred nests deeper than Linux allows, and is refused for it. The next one stands in. */
function loadableFirewall(seed: number, features: Features) {
  const spec = randomFirewall(seed, features);
  const isTooDeep = (target) =>
    compileFirewall(policyOf(spec), 'gw', { target }).diagnostics.some(({ message }) =>
      message.includes('chains over'),
    );
  return ['nftables', 'iptables'].some(isTooDeep) ? loadableFirewall(seed + 5000, features) : spec;
}

/** Loads a random policy into the kernel, and holds each packet's fate, mark and log lines against the interpreter's. */
export async function expectAgreement(
  seed: number,
  backEnd: keyof typeof BACK_ENDS,
  features: Features,
): Promise<void> {
  const random = loadableFirewall(seed, features);
  const spec = {
    ...random,
    options: { ...random.options, use_ULOG: true, ulog_nlgroup: LOG_GROUP, log_prefix: '%R %N' },
  };
  const { target, flags } = BACK_ENDS[backEnd];
  const trace = interpreterOf(resolvedOf(spec));
  const packets = randomPackets(seed, 600);
  const seen = await inLab(HOST, async (lab) => {
    await lab.apply(fwb(spec), target, { files: TABLES, flags });
    return lab.send(packets);
  });

  const differences = packets.flatMap((packet, index) => {
    const outcome = trace(packet);
    const logged = outcome.steps.flatMap(({ rule }) =>
      rule.effects.flatMap((effect) => (effect.kind === 'log' ? [effect.prefix] : [])),
    );
    const kernel = seen[index];
    const mark = outcome.verdict === 'pass' ? (outcome.packet.mark ?? 0) : undefined;
    const agrees = isExpected(outcome, kernel.fate) && kernel.mark === mark && kernel.logged.join() === logged.join();
    const rules = outcome.steps.map(({ stage, rule }) => `${stage} ${rule.origin.id}`);
    return agrees
      ? []
      : [JSON.stringify({ packet, kernel, interpreter: { ...writeOutcome(outcome), mark, logged, rules } })];
  });
  expect(differences.slice(0, 2), `seed ${seed}: ${differences.length} packets differ`).toEqual([]);
}
