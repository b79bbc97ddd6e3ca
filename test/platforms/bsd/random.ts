import { test } from 'vitest';
import { agreeOnRandom } from '../support/agreement.js';
import { IPFILTER, IPFW } from './subjects.js';

const BOTH = 'cannot match mark|cannot tell the packets that it translates|firewall.s own packets';
const REFUSALS = {
  ipfilter: `${BOTH}|traffic class of an IPv6|ipnat (maps a network|cannot match|cannot exempt|moves a rule)|cannot ask both|does not know the inbound`,
  ipfw: `${BOTH}|codes of ICMP|whole TOS byte|by itself|source port|only IPv4|fixed address|takes turns`,
};

export function testRandomPolicies(first: number, count: number, rules: number) {
  const seeds = Array.from({ length: count }, (_, index) => first + index);
  for (const subject of [IPFILTER, IPFW]) {
    test.each(seeds)(`${subject.target} agrees with the interpreter on random policy %i`, (seed) => {
      agreeOnRandom(subject, seed, {
        rules,
        natOrder: seed % 3 === 0 ? 'before-policy' : 'split',
        classic: seed % 2 === 0,
        verify: seed % 4 === 1,
        refusals: new RegExp(REFUSALS[subject.target]),
      });
    });
  }
}
