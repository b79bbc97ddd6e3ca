import { all, any, not, pathIs } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../conditions/condition.js';
import { PolicyError } from '../diagnostic.js';
import type { Direction, PolicyRule } from '../model/rules.js';
import type { Addresses } from './addresses.js';
import { chooseInterfaces, interfaceCondition } from './interfaces.js';
import { partOfAny } from './placement.js';

export const MARKING_STAGES = ['mark-in', 'mark-through', 'mark-out'] as const;
export type MarkingStage = (typeof MARKING_STAGES)[number];

/** `verdict` is the action of a rule in a marking-only rule set. */
export type Work = 'tag' | 'classify' | 'route' | 'branch' | 'verdict';

type PathsByStage = Partial<Record<MarkingStage, Condition>>;

const SENT = pathIs('output');
const ARRIVED = not(SENT);

/** The addresses, interfaces and paths for which a rule does this work in this stage. */
export function placeMarking(
  addresses: Addresses,
  rule: PolicyRule,
  work: Work,
  stage: MarkingStage,
  top: boolean,
): Condition {
  const choice = rule.interface && chooseInterfaces(addresses.scope, rule.interface);
  if (choice && work === 'route' && rule.direction === 'out') {
    throw new PolicyError(
      rule.at,
      'Route chooses the outbound interface, so it cannot also be matched; use the inbound one',
    );
  }
  const directions = choice && rule.direction === 'both' ? (['in', 'out'] as const) : [rule.direction];
  const ways = directions.map((direction) => {
    const paths =
      work === 'classify'
        ? classifyPaths(direction)
        : top
          ? topPaths(addresses, rule, work, direction)
          : branchPaths(work);
    const via =
      choice && direction !== 'both' ? all([interfaceCondition(choice, direction), knowing(direction, stage)]) : ALWAYS;
    return all([via, paths[stage] ?? NEVER]);
  });
  const where = any(ways);
  return where === NEVER
    ? NEVER
    : all([where, addresses.match(rule.source, 'source'), addresses.match(rule.destination, 'destination')]);
}

/** Before routing, only the firewall's own packets have an outbound interface. After it, the inbound one is gone. */
function knowing(side: 'in' | 'out', stage: MarkingStage): Condition {
  if (side === 'out') return stage === 'mark-in' ? SENT : ALWAYS;
  return stage === 'mark-out' ? NEVER : ALWAYS;
}

/** A class matters only to a packet that leaves, so it is set as late as the rule's interface allows. */
function classifyPaths(direction: Direction): PathsByStage {
  return direction === 'in' ? { 'mark-through': pathIs('forward') } : { 'mark-out': ALWAYS };
}

/** The branching rule has chosen the stage, though a route can be chosen only before routing. */
function branchPaths(work: Work): PathsByStage {
  return work === 'route' ? { 'mark-in': ALWAYS } : { 'mark-in': ALWAYS, 'mark-through': ALWAYS, 'mark-out': ALWAYS };
}

function topPaths(addresses: Addresses, rule: PolicyRule, work: Work, direction: Direction): PathsByStage {
  if (direction === 'in') return { 'mark-in': ARRIVED };
  const ownPlaces =
    rule.source?.negated === false
      ? addresses.places(rule.source).filter((place) => addresses.roleOf(place) === 'own')
      : [];
  const ownSource = addresses.condition(ownPlaces, 'source');
  const anySource = (!rule.source || rule.source.negated) && partOfAny(addresses, rule);
  const sent = all([SENT, anySource ? ALWAYS : ownSource]);

  if (work === 'route') return { 'mark-in': any([sent, ARRIVED]) };
  if (work === 'branch') return { 'mark-in': direction === 'both' ? any([sent, ARRIVED]) : sent, 'mark-out': ALWAYS };
  if (direction === 'out') return { 'mark-in': sent, 'mark-out': not(ownSource) };
  if (work === 'tag') return { 'mark-in': any([sent, ARRIVED]) };

  const delivered = !rule.destination && partOfAny(addresses, rule) ? pathIs('input') : NEVER;
  if (rule.action.kind === 'accept') return { 'mark-in': any([sent, ARRIVED]), 'mark-through': delivered };
  return { 'mark-in': sent, 'mark-through': any([pathIs('forward'), delivered]) };
}
