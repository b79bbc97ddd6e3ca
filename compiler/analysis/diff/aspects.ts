/** Each respect in which a packet's treatment can change, as a decision list whose items say what they do. */
import type { End } from '../../conditions/fields.js';
import type { Origin, Rule } from '../../resolve/resolved.js';
import { translationText } from '../describe/text.js';
import { describeLimit } from '../example.js';
import { DecisionList, type Item } from '../sets/decision-list.js';
import { EMPTY, FULL } from '../sets/nodes.js';
import { limitsOf, type Entry } from '../walk/flatten.js';
import type { Journey } from '../walk/journey.js';
import { outcomeOf } from '../walk/outcomes.js';
import { markRoutesOf } from '../walk/routing.js';

export interface Deed extends Item {
  readonly does: string;
  readonly origin?: Origin;
  /** The verdict that comes with it, if it is a side effect of a rule that has one. */
  readonly verdict?: string;
}

export type Aspect = DecisionList<Deed>;

function deed(entry: Entry, does: string): Deed {
  const { set, box, rule, ends } = entry;
  return { set, box, ends: true, does, origin: rule.origin, verdict: ends ? outcomeOf(entry) : undefined };
}

export function verdicts({ fate }: Journey): Aspect {
  const deciding = fate.items.filter(({ ends, set }) => ends && set !== EMPTY);
  return new DecisionList(
    fate.space,
    deciding.map((entry) => deed(entry, outcomeOf(entry))),
  );
}

export function translations({ translated, fate: { space } }: Journey, end: End): Aspect {
  const deeds = translated[end].flatMap(({ rule, set, translation }) => {
    if (set === EMPTY || (translation.to.kind === 'same' && !translation.ports)) return [];
    const how = (['random', 'persistent'] as const).filter((flag) => translation[flag]);
    const mapped = translation.to.kind === 'network' ? ['host for host'] : [];
    const does = [translationText(end, translation, space.family), ...mapped, ...how].join(', ');
    return { set, ends: true, does, origin: rule.origin };
  });
  return new DecisionList<Deed>(space, [...deeds, { set: FULL, ends: true, does: `${end} unchanged` }]);
}

export function routes({ routed, firewall }: Journey): Aspect {
  const deeds = markRoutesOf(routed, firewall).map(({ set, hop }) => ({
    set,
    ends: true,
    does: ['routed', hop.gateway && `via ${hop.gateway}`, hop.device && `by ${hop.device}`].filter(Boolean).join(' '),
  }));
  return new DecisionList(routed.space, [...deeds, { set: FULL, ends: true, does: 'routed as usual' }]);
}

/** What a rule does besides deciding, counting and marking. Each reads well after "not". */
function sideEffectsOf({ origin, effects, action }: Rule): string[] {
  const texts = effects.flatMap((effect) => {
    if (effect.kind === 'log') return 'logged';
    if (effect.kind === 'count' && origin.action === 'accounting')
      return origin.accountingName ? `accounted for as "${origin.accountingName}"` : 'accounted for';
    if (effect.kind === 'classify') return `put in the class ${effect.trafficClass}`;
    if (effect.kind === 'copy') return `copied to ${effect.gateway} ${effect.device}`.trimEnd();
    return effect.kind === 'clampMss' ? `given the segment size ${effect.size ?? 'of its route'}` : [];
  });
  return action.kind === 'custom' ? [...texts, `given the custom action "${action.code}"`] : texts;
}

export function isRecord(sideEffect: string): boolean {
  return sideEffect === 'logged' || sideEffect.startsWith('accounted for');
}

export interface Effects {
  readonly all: ReadonlySet<string>;
  /** Which packets get one of them. */
  readonly aspect: (effect: string) => Aspect;
}

export function sideEffects(journey: Journey): Effects {
  return effectsBy(journey, (entry) => [{ entry, has: sideEffectsOf(entry.rule) }]);
}

/** A packet that a limit is asked about leaves less of it for others, whatever becomes of that packet. */
export function allowances(journey: Journey): Effects {
  return effectsBy(journey, (entry) => [
    ...limitsOf(entry.rule).map(({ limit }) => ({
      entry: { ...entry, set: entry.asked, ends: false, box: undefined },
      has: [`counted against ${describeLimit(limit)}`],
    })),
    { entry, has: [] },
  ]);
}

function effectsBy({ stages, fate }: Journey, label: (entry: Entry) => { entry: Entry; has: string[] }[]): Effects {
  const elsewhere = stages.flatMap(({ stage, list, start }) =>
    list.items.flatMap((item, index) =>
      (stage === 'policy' || index < start ? [] : label(item)).flatMap(({ entry, has }) =>
        has.length > 0
          ? { has, entry: { ...entry, set: list.arriving(index, entry.set), ends: false, box: undefined } }
          : [],
      ),
    ),
  );
  const entries = [...elsewhere, ...fate.items.flatMap(label)];
  const aspect = (effect: string): Aspect =>
    new DecisionList(
      fate.space,
      entries.flatMap(({ entry, has }) =>
        has.includes(effect) ? deed(entry, effect) : entry.ends ? deed(entry, `not ${effect}`) : [],
      ),
    );
  return { all: new Set(entries.flatMap(({ has }) => has)), aspect };
}
