import type { Node } from '../../analysis/sets/nodes.js';
import { all, stateIs } from '../../conditions/build.js';
import { ALWAYS } from '../../conditions/condition.js';
import { noteAskedBy } from '../../processors/interfaces/platform.js';
import { listsOf, stepsOf } from '../../processors/interfaces/points.js';
import { Reasoner, withinLimits } from '../../processors/interfaces/reasoner.js';
import { inline, joined, withoutIdleEnd, type Step } from '../../processors/interfaces/steps.js';
import { derived, type Processor } from '../../processors/processor.js';
import { endsStage } from '../../resolve/resolved.js';
import type { Context } from './context.js';

/** OpenBSD can translate a source in the rule that passes the packet, so the policy sees the original one. */
export function translateOnAccept({ firewall }: Context): Processor {
  return {
    name: 'translate on accept',
    run: (rules) =>
      withinLimits(firewall.firewall.at, () => {
        const reasoner = new Reasoner(rules);
        const snat = stepsOf(rules, 'snat');
        const byNote = new Map(snat.map(({ match, body }) => [noteAskedBy(match), body ?? []]));
        const usual = snat.filter(({ match }) => noteAskedBy(match) === undefined);
        const opening = stateIs('new');

        const extend = (steps: readonly Step[], nat: readonly Step[], among: Node): Step[] =>
          steps.flatMap((step): readonly Step[] => {
            const here = reasoner.and(among, step.match);
            if (step.body) return [{ ...step, body: extend(step.body, nat, here) }];
            if (step.action.kind !== 'accept' || !reasoner.meets(here, opening)) return [step];
            const met = inline(reasoner.restrict(nat, reasoner.and(here, opening)));
            const lines = withoutIdleEnd(met).map((rule): Step => {
              const match = all([step.match, opening, rule.match]);
              if (!endsStage(rule.action)) return { ...rule, match };
              return {
                ...step,
                match,
                action: rule.action,
                carried: [...(step.carried ?? []), derived(rule, ALWAYS, rule.action, rule.effects)],
              };
            });
            return [...lines, step];
          });
        const out = stepsOf(rules, 'out').flatMap((step) => {
          const note = noteAskedBy(step.match);
          const nat = (note === undefined ? undefined : byNote.get(note)) ?? usual;
          if (note === undefined) return extend([step], nat, reasoner.everything);
          const body = extend(step.body ?? [{ ...step, match: ALWAYS }], nat, reasoner.everything);
          return joined(step, step.match, body);
        });
        return listsOf(rules.family, { dnat: stepsOf(rules, 'dnat'), in: stepsOf(rules, 'in'), snat: [], out });
      }),
  };
}
