/** Much that the model lets a rule do on the way, pf does only for the rule that decides. */
import type { Node } from '../../analysis/sets/nodes.js';
import { all, interfaceIs, not } from '../../conditions/build.js';
import { ALWAYS } from '../../conditions/condition.js';
import { eachPoint } from '../../processors/interfaces/points.js';
import { Reasoner, withinLimits } from '../../processors/interfaces/reasoner.js';
import { FORWARD } from '../../processors/interfaces/scene.js';
import { everyStep, joined, mapSteps, untilFinal, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { derived, unsupported, type Processor } from '../../processors/processor.js';
import { endsStage, type Effect, type Rule } from '../../resolve/resolved.js';
import type { Context } from './context.js';

/** A label has room for three counters' names. */
const MOST_CARRIED_COUNTS = 2;
const MOST_COPIED = 50_000;

const isCount = ({ kind }: Effect): boolean => kind === 'count';
const isRoute = (effect: Effect): boolean =>
  effect.kind === 'copy' || (effect.kind === 'mark' && effect.of === 'packet');

/** The packets of a rule that goes on get their own copy of the later rules, which carry its effects. */
export function carryEffects(context: Context): Processor {
  const { dialect, uncounted, loopbacks, firewall } = context;
  return eachPoint('carry effects', (steps, point, rules) => {
    if (point === 'dnat' || point === 'snat') return steps;
    const reasoner = new Reasoner(rules, loopbacks);
    // Only a packet that leaves the machine has a route to change.
    const routed = point === 'in' ? FORWARD : not(interfaceIs('out', loopbacks));
    let copied = 0;

    /** Of a run of rules that classify, the last decides. Turned round, the first does, and the others need no copies. */
    const runs = new Map<Effect, readonly Step[]>();
    const lastClassFirst = (list: readonly Step[]): Step[] => {
      const result: Step[] = [];
      let run: Step[] = [];
      for (const step of list) {
        const goesOn = step.action.kind === 'continue' && !dialect.modern;
        if (!goesOn && run.length > 0) {
          result.push(...run);
          run = [];
        }
        const classes = goesOn
          ? step.effects.filter(({ kind }) => kind === 'classify').map((effect) => ({ ...effect }))
          : [];
        for (const effect of classes) runs.set(effect, run);
        if (classes.length > 0) run.unshift({ ...step, effects: classes });
        const effects = goesOn ? step.effects.filter(({ kind }) => kind !== 'classify') : step.effects;
        if (!goesOn || effects.length > 0)
          result.push({ ...step, effects, body: step.body && lastClassFirst(step.body) });
      }
      return [...result, ...run];
    };
    const isMoot = (effect: Effect, held: Effect): boolean =>
      effect.kind === 'classify'
        ? runs.has(effect) && runs.get(effect) === runs.get(held)
        : effect.kind === held.kind &&
          (effect.kind === 'copy' ? held.kind === 'copy' && effect.replies === held.replies : !isCount(effect));

    /** The effects that must be carried, each kind as a rule that goes on, and then what is left of the rule. */
    const separate = (step: Step): Step[] => {
      if (step.action.kind === 'custom' || (endsStage(step.action) && !step.body)) return [step];
      const going = (effects: Effect[], match = step.match): Step[] =>
        effects.length > 0 ? [derived(step, match, { kind: 'continue' }, effects)] : [];
      const isCarried = (effect: Effect): boolean => !isCount(effect) || step.origin.action === 'accounting';
      const own = step.effects.filter((effect) => !isRoute(effect) && (dialect.modern || isCarried(effect)));
      if (step.effects.some(isCount) && !own.some(isCount)) uncounted.add(step.origin.id);
      const route = [
        ...going(
          step.effects.filter((effect) => isRoute(effect) && effect.kind === 'mark'),
          all([step.match, routed]),
        ),
        ...going(step.effects.filter(({ kind }) => kind === 'copy')),
      ];
      return [...going(own), ...route, ...(step.body ? [{ ...step, effects: [] }] : [])];
    };

    const carry = (list: readonly Step[], after: () => readonly Step[], among: Node, held: readonly Rule[]): Step[] =>
      list.flatMap((step, index): readonly Step[] => {
        const later = (): Step[] => [...list.slice(index + 1), ...after()];
        if (step.body) return [{ ...step, body: carry(step.body, later, reasoner.and(among, step.match), held) }];
        if (endsStage(step.action)) return [held.length > 0 ? { ...step, carried: held } : step];
        const stays = step.effects.every(
          (effect) => effect.kind === 'clampMss' || (dialect.modern && !isRoute(effect)),
        );
        if (stays || step.action.kind === 'custom') return [step];
        let { effects } = step;
        if (effects.every((effect) => held.some((rule) => rule.effects.some((other) => isMoot(effect, other)))))
          return [];
        if (effects.some(isCount) && held.filter((rule) => rule.effects.some(isCount)).length >= MOST_CARRIED_COUNTS) {
          warnAbout(
            context,
            step.origin,
            'it is not counted, because this pf has room for only two Accounting rules on a packet',
          );
          uncounted.add(step.origin.id);
          effects = effects.filter((effect) => !isCount(effect));
          if (effects.length === 0) return [];
        }
        const theirs = reasoner.and(among, step.match);
        const rest = reasoner.restrict(later(), theirs);
        if ((copied += everyStep(rest).length) > MOST_COPIED)
          throw unsupported(
            step.origin,
            'too many rules that log, count, classify or route and then go on overlap for this pf',
          );
        return joined(
          step,
          step.match,
          carry(rest, () => [], theirs, [...held, derived(step, ALWAYS, step.action, effects)]),
        );
      });
    return withinLimits(firewall.firewall.at, () =>
      reachable(carry(lastClassFirst(mapSteps(steps, separate)), () => [], reasoner.everything, [])),
    );
  });
}

function reachable(steps: readonly Step[]): Step[] {
  return untilFinal(steps).map((step) => (step.body ? { ...step, body: reachable(step.body) } : step));
}
