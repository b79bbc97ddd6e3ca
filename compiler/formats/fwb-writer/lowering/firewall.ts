import type { Diagnostics } from '../../../diagnostic.js';
import type { Firewall } from '../../../model/firewall.js';
import { FAMILIES } from '../../../model/ip.js';
import { lowerNat } from './nat.js';
import { lowerPolicy } from './policy.js';
import { cannotSay, Workshop, type GrowingPolicy } from './workshop.js';

/** A firewall of the semantics `glacis`, said in Firewall Builder's terms. `policy` gains the objects that this needs. */
export function lowerFirewall(policy: GrowingPolicy, firewall: Firewall, diagnostics: Diagnostics): Firewall {
  const { options } = firewall;
  if (options.ipv4Unmanaged) throw cannotSay(firewall, 'that IPv4 is unmanaged');
  if (options.natOrder !== 'split')
    throw cannotSay(firewall, 'the NAT order before-policy, except under "semantics: fwbuilder"');
  const workshop = new Workshop(policy, firewall, diagnostics);
  const families = options.ipv6Unmanaged ? ([4] as const) : FAMILIES;
  lowerPolicy(workshop, families);
  lowerNat(workshop, families);
  const ruleSets = workshop.ruleSets.map((ruleSet) => ({
    ...ruleSet,
    families: ruleSet.families.filter((family) => family === 4 || !options.ipv6Unmanaged),
  }));
  return {
    ...firewall,
    semantics: 'fwbuilder',
    ruleSets: [
      ...ruleSets.map((ruleSet) => (ruleSet.families.length > 0 ? ruleSet : { ...ruleSet, rules: [] })),
      ...firewall.ruleSets.filter(({ kind }) => kind === 'routing'),
    ],
    options: {
      ...options,
      localNat: !firewall.ruleSets.some((set) => set.kind === 'nat' && set.rules.some(({ paths }) => paths)),
      dropNewWithoutSyn: false,
      acceptNeighbourDiscovery: false,
      dropInvalid: false,
      logInvalid: false,
    },
  };
}
