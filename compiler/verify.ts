import { exampleText } from './analysis/describe/text.js';
import { findCounterexample } from './analysis/equivalence.js';
import { AnalysisLimitError } from './analysis/sets/nodes.js';
import { PolicyError, type SourcePosition } from './diagnostic.js';
import { isolateLimits, nameProtocols, separateEffects } from './processors/actions.js';
import { splitByHook } from './processors/hooks.js';
import { deferSourceTranslation } from './processors/nat-order.js';
import type { FamilyRules } from './resolve/resolved.js';

/** The proof goes hook by hook, takes limits for tests and compares actions whole, so it starts from the policy restated in those terms. */
const RESTATEMENTS = [deferSourceTranslation, splitByHook, isolateLimits, separateEffects(() => true), nameProtocols];

/** Proves that the processors changed nothing for any packet: no verdict, translation, mark, counter, log or limit. */
export function verifyProcessed(resolved: FamilyRules, processed: FamilyRules, at: SourcePosition): void {
  try {
    const found = findCounterexample(
      RESTATEMENTS.reduce((rules, processor) => processor.run(rules), resolved),
      processed,
    );
    if (!found) return;
    const packet = exampleText(found.example);
    throw new PolicyError(
      found.origin?.at ?? at,
      `the generated rules differ from the policy, which is a fault in Glacis: ${found.difference} (${packet})`,
    );
  } catch (error) {
    if (error instanceof AnalysisLimitError)
      throw new PolicyError(at, `cannot verify the generated rules: ${error.message}`);
    throw error;
  }
}
