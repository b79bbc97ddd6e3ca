/** ipfw, as FreeBSD has it from 12.2. */
import { sceneOf } from '../../processors/interfaces/scene.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { eachRule, withMatch } from '../../processors/processor.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import { placing, platformOf, printed, reportIgnoredOptions } from '../jumps/artifact.js';
import type { Target } from '../target.js';
import { checkApproximations, withoutCodes } from './approximations.js';
import { Filter } from './filter.js';
import { Layout } from './layout.js';
import { STAGING_SET } from './listing.js';
import { Tables } from './tables.js';

const NAME = 'ipfw';

export const ipfw: Target = {
  ...placing(NAME),
  print(firewall, families, job) {
    if (firewall.firewall.hostOs === 'macosx')
      warnOfFirewall(job, "the rules are for FreeBSD's ipfw; that of Mac OS X cannot load them");
    reportIgnoredOptions(job, NAME);
    for (const rules of Object.values(firewall.families)) checkApproximations(job, rules);
    const tables = new Tables();
    const setting = { ...job, platform: platformOf(NAME, firewall) };
    const filters = families.map((rules) => new Filter(sceneOf(setting, approximated(rules))));
    const rules = new Layout(job, filters, tables).lines();
    const { lines, sets } = tables.usedBy(rules);
    const commands = [
      '# The rules are built in a set that is switched off, and take effect together in the last step.',
      `set disable ${STAGING_SET}`,
      `set ${STAGING_SET} flush`,
      ...lines,
      ...filters.flatMap(({ nat }) => nat.configuration),
      ...rules,
      '',
      'disable one_pass',
      `set swap 0 ${STAGING_SET}`,
    ];
    return printed(job, NAME, { 'ipfw.rules': commands }, sets);
  },
};

function approximated(rules: FamilyRules): FamilyRules {
  return eachRule('without ICMP codes', (rule) => withMatch(rule, withoutCodes(rule.match, rules.family))).run(rules);
}
