import { findDeadRules } from '../../analysis/dead-rules.js';
import { ALWAYS } from '../../conditions/condition.js';
import { endsStage } from '../../resolve/resolved.js';
import { eachList, type Processor } from '../processor.js';

/** Steps of the packet-set algebra for one list. Past them some dead rules stay, which costs a packet next to nothing. */
const MOST_WORK = 400_000;
/** With more rules than this, the work would all go into stating them. */
export const MOST_RULES_EXAMINED = 2000;

/** Removes the rules that no packet reaches, even where it takes several earlier rules to stop them all. */
export const removeDeadRules: Processor = {
  ...eachList('remove dead rules', (rules, _, family) => {
    const end = rules.findIndex(
      ({ match, limits, action }) => match === ALWAYS && limits.length === 0 && endsStage(action),
    );
    const reached = end < 0 ? rules : rules.slice(0, end + 1);
    const dead = new Set(
      reached.length > 1 && reached.length <= MOST_RULES_EXAMINED ? findDeadRules(reached, family, MOST_WORK) : [],
    );
    return reached.filter((_, index) => !dead.has(index));
  }),
  optimizes: true,
};
