/** Generalization and correlation, which Al-Shaer and Hamed define for pairs of rules whatever lies between them. */
import { encloses, type Box } from '../sets/boxes.js';
import { EMPTY, type Node } from '../sets/nodes.js';
import type { Entry } from '../walk/flatten.js';
import { stops } from '../walk/journey.js';
import { findingOf, MAX_RELATED, Related, type Details, type Finding } from './finding.js';
import { Shortlist } from './shortlist.js';
import { forEachFreeing, type Place, type PlacedRule, type Study } from './study.js';

/** A rule of the policy stage that decides, with the opening packets that it matches in each family. */
interface Figure {
  readonly rule: PlacedRule;
  readonly sets: readonly Node[];
  readonly boxes: readonly Box[];
  readonly stops: boolean;
}

function isDeciding({ entry, walk }: Place): boolean {
  return entry.ends && walk.stage === 'policy';
}

/** The entries of the figures that stop, or of those that pass. Of equal figures, a finding can tell of only so many. */
function deciders({ journey }: Study, figureOf: ReadonlyMap<Entry, Figure>, stopping: boolean): Shortlist {
  const equals = new Map<string, Set<Figure>>();
  return new Shortlist(journey.stages.find(({ stage }) => stage === 'policy')!.list, (entry) => {
    const figure = figureOf.get(entry);
    if (figure?.stops !== stopping) return false;
    const key = [entry.set, ...figure.sets].join();
    const seen = equals.get(key) ?? new Set<Figure>();
    equals.set(key, seen.add(figure));
    return seen.size <= MAX_RELATED + 1;
  });
}

export function findRelations(
  firewall: string,
  studies: readonly Study[],
  rules: Iterable<PlacedRule>,
  only?: ReadonlySet<string>,
): Finding[] {
  const figureOf = new Map<Entry, Figure>();
  for (const rule of rules) {
    const places = rule.places.filter(isDeciding);
    const sets = studies.map((study) => {
      const offered = places.flatMap((place) => (place.study === study ? study.offered(place) : []));
      return study.space.and(study.space.any(offered), study.universe.opening);
    });
    const boxes = studies.map(({ space }, n) => space.boxes.around(sets[n]!));
    const figure = { rule, sets, boxes, stops: places.some(({ entry }) => stops(entry)) };
    for (const { entry } of places) figureOf.set(entry, figure);
  }
  const opponents = new Map(
    studies.map((study) => [
      study,
      { ofStopping: deciders(study, figureOf, false), ofPassing: deciders(study, figureOf, true) },
    ]),
  );
  const isWithin = (inner: Figure, outer: Figure): boolean =>
    studies.every(({ space }, n) => space.within(inner.sets[n]!, outer.sets[n]!));

  const findings: Finding[] = [];
  forEachFreeing(studies, new Set(figureOf.values()), (figure) => {
    if (only?.has(figure.rule.origin.id) === false) return;
    const found = { generalization: new Related(), correlation: new Related() };
    const examples: Partial<Record<keyof typeof found, Details['example']>> = {};
    for (const { study, index } of figure.rule.places.filter(isDeciding)) {
      const n = studies.indexOf(study);
      const { space } = study;
      const set = figure.sets[n]!;
      if (set === EMPTY) continue;
      const box = figure.boxes[n]!;
      for (const entry of opponents.get(study)![figure.stops ? 'ofStopping' : 'ofPassing'].takers(box, index)) {
        const other = figureOf.get(entry)!;
        // Once there are correlations enough, a rule matters only if it may lie within this one.
        if (found.correlation.more && (found.generalization.more || !encloses(box, other.boxes[n]!))) continue;
        if (!space.meets(set, other.sets[n]!) || isWithin(figure, other)) continue;
        const kind = isWithin(other, figure) ? 'generalization' : 'correlation';
        found[kind].add(other.rule.origin);
        examples[kind] ??= study.examples.of(space.and(set, other.sets[n]!));
      }
    }
    for (const kind of ['generalization', 'correlation'] as const) {
      const related = found[kind];
      if (related.size === 0) continue;
      const text =
        kind === 'generalization'
          ? `generalizes ${related.names}, with another action`
          : `overlaps in part with ${related.names}, with another action, so the order matters`;
      findings.push(
        findingOf(kind, firewall, figure.rule.origin, { severity: 'note', text, related, example: examples[kind] }),
      );
    }
  });
  return findings;
}
