import { isolateLimits, nameProtocols, separateEffects } from '../../processors/actions.js';
import { splitTests, toConjunctions, type Grammar } from '../../processors/conjunctions.js';
import { splitByHook } from '../../processors/hooks.js';
import { deferSourceTranslation } from '../../processors/nat-order.js';
import { shareCommonRules } from '../../processors/optimize/common-rules.js';
import { removeDeadRules } from '../../processors/optimize/dead-rules.js';
import { buildLookups, type LookupShape } from '../../processors/optimize/lookups.js';
import { mergeNeighbours } from '../../processors/optimize/merge.js';
import type { Processor } from '../../processors/processor.js';
import { inlineTails, orderTests } from '../../processors/tidy.js';
import type { Rule } from '../../resolve/resolved.js';

/** How one Linux packet filter differs from the other. */
export interface Dialect {
  readonly grammar: Grammar;
  /** Whether a rule's effects and action can be written as one rule. */
  readonly fitsOneRule: (rule: Rule) => boolean;
  readonly lookups: LookupShape;
}

export function linuxProcessors({ grammar, fitsOneRule, lookups }: Dialect): Processor[] {
  return [
    deferSourceTranslation,
    splitByHook,
    shareCommonRules,
    removeDeadRules,
    isolateLimits,
    splitTests(grammar),
    toConjunctions(grammar),
    orderTests,
    buildLookups(lookups),
    mergeNeighbours,
    separateEffects(fitsOneRule),
    nameProtocols,
    inlineTails(grammar),
  ];
}
