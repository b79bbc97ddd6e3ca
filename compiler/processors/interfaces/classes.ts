import type { Node } from '../../analysis/sets/nodes.js';
import { ALWAYS, type Condition } from '../../conditions/condition.js';
import type { Rule } from '../../resolve/resolved.js';
import { unsupported } from '../processor.js';
import type { Reasoner } from './reasoner.js';
import { within, type Step } from './steps.js';

/** For one rule. */
const MAX_CLASSES = 20_000;

/**
 * A later list cannot ask everything that this one can. So a rule is split until each of its classes of packets gives
 * one answer to every such question. `examine` names a question that is still open, or gives the rules for the class.
 */
export function byClass(
  reasoner: Reasoner,
  rule: Rule,
  packets: Node,
  examine: (among: Node) => Condition | readonly Step[],
): Step[] {
  let count = 0;
  const split = (among: Node): Step[] => {
    const steps: Step[] = [];
    for (;;) {
      if (++count > MAX_CLASSES)
        throw unsupported(rule.origin, `later rules tell over ${MAX_CLASSES} kinds of its packets apart`);
      const found = examine(among);
      if (!('kind' in found)) return [...steps, ...found];
      if (reasoner.simplify(found, among) === ALWAYS) throw new Error('a settled question was asked again');
      steps.push(...within(rule, found, split(reasoner.and(among, found))));
      among = reasoner.minus(among, found);
    }
  };
  return split(packets);
}
