import { interfaceIs, isValue, rewrite } from '../../conditions/build.js';
import { ALWAYS, nameMatches, type Condition } from '../../conditions/condition.js';
import type { FamilyRules, Origin } from '../../resolve/resolved.js';
import { eachRule, withMatch } from '../processor.js';
import type { Setting } from './platform.js';
import { loopbacksOf } from './scene.js';

/** Takes out what the resolver says only for the sake of Linux. */
export function withoutLinuxHabits(setting: Omit<Setting, 'warn'>, rules: FamilyRules): FamilyRules {
  const devices = setting.firewall.devices.map(({ name }) => name);
  // A wildcard that is not itself an interface of the firewall stands for those that it lists.
  const named = (name: string): string[] => {
    if (name === 'lo') return loopbacksOf(setting);
    if (name === '*' || !name.endsWith('*') || devices.includes(name)) return [name];
    return devices.filter((device) => nameMatches(name, device));
  };
  const restate = (condition: Condition, { id }: Origin): Condition =>
    rewrite(condition, (test) => {
      if (test.kind === 'interface') return interfaceIs(test.side, test.names.flatMap(named));
      // The host itself discards neighbour discovery that a router has passed on.
      return id === 'glacis:neighbour-discovery' && isValue(test, 'hopLimit') ? ALWAYS : test;
    });
  return eachRule('without habits of Linux', (rule) => withMatch(rule, restate(rule.match, rule.origin))).run(rules);
}
