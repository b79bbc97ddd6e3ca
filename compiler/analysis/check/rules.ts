import { FAMILIES } from '../../model/ip.js';
import type { NatRuleSet, PolicyRuleSet } from '../../model/rules.js';
import { originOf } from '../../resolve/lists.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import type { Budget } from '../sets/algebra.js';
import { isNat, stops } from '../walk/journey.js';
import { findingOf, Related, type Details, type Finding, type FindingKind } from './finding.js';
import { isRemovable } from './redundancy.js';
import { findRelations } from './relations.js';
import { Relevance } from './relevance.js';
import { describeShadow, reachOf } from './shadowing.js';
import { forEachFreeing, placeRules, Study, type Place, type PlacedRule } from './study.js';

type Verdict = readonly [FindingKind, Details] | undefined;

/** The findings about one firewall's own rules. `ruleSets`: those that its packets can get to. */
export function checkRules(
  firewall: ResolvedFirewall,
  ruleSets: readonly (PolicyRuleSet | NatRuleSet)[],
  budget: Budget,
  only?: ReadonlySet<string>,
): Finding[] {
  const studies = FAMILIES.flatMap((family) => (firewall.families[family] ? new Study(firewall, family, budget) : []));
  const relevances = studies.map((study) => new Relevance(study));
  const rules = placeRules(studies);
  const findings: Finding[] = [];
  const written = ruleSets.flatMap((ruleSet) =>
    [...ruleSet.rules].flatMap((rule) => (rule.disabled || only?.has(rule.id) === false ? [] : { rule, ruleSet })),
  );

  forEachFreeing(studies, written, ({ rule, ruleSet }) => {
    const placed = rules.get(rule.id) ?? { origin: originOf(rule, ruleSet, ''), places: [] };
    const relevance = judgeRelevance(placed, relevances);
    // What NAT keeps from a rule explains all else that is wrong with it.
    const order =
      relevance?.[0] === 'hidden-by-nat' ? undefined : judgeOrder(placed, !rule.source && !rule.destination);
    for (const verdict of [relevance, order])
      if (verdict) findings.push(findingOf(verdict[0], firewall.name, placed.origin, verdict[1]));
  });
  return [...withCautions(findings), ...findRelations(firewall.name, studies, rules.values(), only)];
}

/** Of two equal rules the first is redundant and the second shadowed, and yet one of them is needed. */
function withCautions(findings: readonly Finding[]): Finding[] {
  const shadowed = new Set(findings.flatMap(({ kind, id }) => (kind === 'shadowed' ? id : [])));
  return findings.map((finding) =>
    finding.kind === 'redundant' && finding.relatedRules.some(({ id }) => shadowed.has(id))
      ? { ...finding, message: `${finding.message} (remove this rule or the shadowed one, not both)` }
      : finding,
  );
}

function judgeRelevance(rule: PlacedRule, relevances: readonly Relevance[]): Verdict {
  if (!relevances.some((each) => each.matchesArrivals(rule))) {
    const hiding = relevances.map((each) => each.hiding(rule)).find(Boolean);
    if (hiding) return ['hidden-by-nat', hiding];
  }
  const crossings = relevances.map((each) => each.crossing(rule));
  if (crossings.includes('crossing')) return undefined;
  if (crossings.includes('bypassing')) {
    const example = rule.places.map((each) => each.study.examples.of(each.study.offered(each))).find(Boolean);
    const text = 'matches only traffic between hosts behind the same interface, which does not cross the firewall';
    return ['irrelevant', { severity: 'note', text, example }];
  }
  const related = new Related();
  for (const { entry } of rule.places) if (entry.caller) related.add(entry.caller.rule.origin);
  const text =
    related.size > 0 ? `matches none of the packets that come to it from ${related.names}` : 'matches no packet';
  return ['irrelevant', { severity: 'note', text, related }];
}

/** `isCatchAll`: the rule names no source and no destination. */
function judgeOrder({ origin, places }: PlacedRule, isCatchAll: boolean): Verdict {
  const reach = new Map(places.map((place) => [place, reachOf(place)]));
  const those = (kind: ReturnType<typeof reachOf>): Place[] => places.filter((place) => reach.get(place) === kind);
  const [shadowed, reached] = [those('shadowed'), those('reached')];
  if (reached.length === 0) return shadowed.length > 0 ? ['shadowed', describeShadow(shadowed)] : undefined;

  const heirs = new Related();
  const removable = (place: Place): boolean => {
    const { space, universe } = place.study;
    return isRemovable(place, space.meets(place.entry.set, universe.real) ? universe.real : universe.possible, heirs);
  };
  if (![...reached, ...shadowed].every(removable)) return undefined;
  const overtaken = origin.action === 'no-nat' ? lateExemption([...reached, ...shadowed]) : undefined;
  if (overtaken) return ['shadowed', overtaken];

  const [{ study, walk, index, entry }] = reached as [Place];
  const byDefault = heirs.size > 0 && heirs.rules.every(({ id }) => id === 'glacis:default');
  // A last rule that spells the default out is good practice.
  if (byDefault && isCatchAll && stops(entry)) return undefined;
  let reason = `without it, ${heirs.names} would do the same`;
  if (heirs.size === 0) reason = 'it changes nothing for the packets that reach it';
  if (byDefault && isNat(walk.stage)) reason = 'no later rule would translate its packets';
  const example = study.examples.of(entry.asked, walk.list.takers(entry.asked, index));
  return [
    'redundant',
    { severity: byDefault ? 'note' : 'warning', text: `is redundant: ${reason}`, related: heirs, example },
  ];
}

/**
 * An exemption from NAT stands in both of its stages, and source NAT often holds for one outbound interface only. So one
 * that does nothing counts as shadowed if, in one stage, it gets no packet that goes where the routes say.
 */
function lateExemption(places: readonly Place[]): Details | undefined {
  const asRouted = places.map((place) => ({ ...place, among: place.study.universe.leavesAsRouted }));
  const stages = [...new Set(places.map(({ walk }) => walk.stage))].map((stage) =>
    asRouted.filter((place) => place.walk.stage === stage && reachOf(place) !== 'absent'),
  );
  const stage = stages.find((those) => those.length > 0 && those.every((place) => reachOf(place) === 'shadowed'));
  return stage && describeShadow(stage);
}
