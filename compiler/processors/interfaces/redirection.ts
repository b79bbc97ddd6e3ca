/** Packets and rules on either side of destination NAT. */
import type { Node } from '../../analysis/sets/nodes.js';
import { all, isValue, valueIn } from '../../conditions/build.js';
import { ALWAYS, NEVER } from '../../conditions/condition.js';
import { addressField, portField } from '../../conditions/fields.js';
import { span } from '../../model/ranges.js';
import { describeOrigin, type Translation } from '../../resolve/resolved.js';
import { testBeforeTranslation } from '../nat-order.js';
import { unsupported } from '../processor.js';
import { pathByAddress } from './headers.js';
import { hasPath } from './questions.js';
import type { Scene } from './scene.js';
import { rewriteSteps, type Step } from './steps.js';

/** What some packets become, and perhaps more. */
export function afterTranslation({ reasoner, rules }: Scene, packets: Node, { to, ports }: Translation): Node {
  return reasoner.and(
    reasoner.forget(packets, 'destination', ports !== undefined),
    all([
      'range' in to ? valueIn(addressField('destination', rules.family), [to.range]) : ALWAYS,
      ports ? valueIn(portField('destination', ports.transport), span(...ports.range)) : ALWAYS,
    ]),
  );
}

/** Rules for the packets that `rule` has translated, as they must be for a list that sees them before. */
export function untranslated(
  { firewall, rules }: Scene,
  filter: readonly Step[],
  rule: Step,
  translation: Translation,
): Step[] {
  const redirected = translation.to.kind === 'interface';
  const byAddress = rewriteSteps(filter, (test) => {
    if (!isValue(test, 'path')) return test;
    if (redirected) return hasPath(test, 'input') ? ALWAYS : NEVER;
    return pathByAddress(test, 'in', firewall, rules.family);
  });
  return rewriteSteps(byAddress, (test, { origin }) => {
    const before = testBeforeTranslation(test, 'destination', { rule, when: ALWAYS, translation }, rules.family);
    if (before) return before;
    // An address that the policy translates to is not one that the firewall is given at run time.
    if (test.kind === 'set' && test.set.kind === 'interface' && 'range' in translation.to) return NEVER;
    throw unsupported(
      origin,
      `whether it matches depends on a destination that ${describeOrigin(rule.origin)} chooses only later`,
    );
  });
}
