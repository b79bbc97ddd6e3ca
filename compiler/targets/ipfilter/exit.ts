/** At its exit, ipfilter no longer knows where a packet came in. All that the entry can tell it is whether it made state. */
import { AnalysisLimitError, EMPTY, FULL, type Node } from '../../analysis/sets/nodes.js';
import { all, any, not } from '../../conditions/build.js';
import { NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { routedThrough } from '../../processors/interfaces/apart.js';
import { isOnSide } from '../../processors/interfaces/questions.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { plumbing, rewriteSteps, testsOf, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { structuralKey } from '../../processors/processor.js';
import { endsStage } from '../../resolve/resolved.js';
import {
  asksAbout,
  casesOf,
  cross,
  onEvery,
  onSome,
  reachable,
  type Crossing,
  type Decision,
} from '../jumps/crossing.js';

export interface Situation {
  readonly scene: Scene;
  readonly isOutput: Condition;
  /** Some of the firewall's addresses are known only at run time, so the exit is to need them as little as it can. */
  readonly isDynamic: boolean;
}

export function crossApart(situation: Situation, rules: readonly Step[], keepsState: boolean, among: Node): Crossing {
  const { scene, isOutput, isDynamic } = situation;
  const { reasoner, at } = scene;
  const late = rules.filter(({ match }) => asksAbout(match, 'out'));
  const region = reasoner.and(reasoner.minus(among, isOutput), any(late.map(({ match }) => onSome(match, 'out'))));
  const halves = cross(rules, { keepsState });
  // An exit that repeats the whole policy still passes a connection whose route has changed since it was opened.
  const exits = (isDynamic ? [true] : [false, true]).map((lean) => blind(halves.exit, lean));
  const exit = exits.find((each) => passesAlike(scene, rules, { ...halves, exit: each }, region));
  if (exit) warnOfRejections(scene, halves.entry, late);
  const chosen = exit ? { ...halves, exit } : byRoutes(scene, rules, late, halves, keepsState);

  const first = chosen.entry.findIndex(({ defers }) => defers);
  // At the exit these would be taken for the firewall's own.
  const forged = first < 0 ? [] : [plumbing(at, 'forged-source', 'drop', isOutput)];
  const entry = chosen.entry.toSpliced(Math.max(first, 0), 0, ...forged);
  const passing = entry.filter(({ action }) => action.kind === 'accept' || action.kind === 'custom');
  const isNeeded = passing.some((rule) => !rule.keepsState || !isDynamic);
  return { entry, exit: isNeeded ? tidy(scene, chosen.exit, among) : [] };
}

function tidy({ reasoner, at }: Scene, rules: readonly Decision[], among: Node): Decision[] {
  return reasoner.restrict([...rules, plumbing(at, 'default', 'drop')], among);
}

/** The exit's rules with the benefit of the doubt about the entry. A `lean` one leaves out what has state by then. */
function blind(exit: readonly Decision[], lean: boolean): Decision[] {
  const matchOf = ({ match, action, settled, keepsState }: Decision): Condition => {
    if (endsStage(action) && action.kind !== 'accept') return onEvery(match, 'in');
    const cases = casesOf(match, 'in');
    return any(lean && settled && keepsState ? cases.filter((each) => asksAbout(each, 'out')) : cases);
  };
  return reachable(exit.map((rule) => ({ ...rule, match: matchOf(rule) })));
}

/** Whether the two halves together pass exactly what the policy accepts, whichever way each packet leaves. */
function passesAlike({ reasoner }: Scene, rules: readonly Step[], { entry, exit }: Crossing, region: Node): boolean {
  const { space } = reasoner;
  const accepted = (list: readonly Decision[], counts: (rule: Decision) => boolean = () => true): Node =>
    list.reduceRight((later, rule) => {
      if (!endsStage(rule.action)) return later;
      return space.choose(
        reasoner.and(region, rule.match),
        rule.action.kind === 'accept' && counts(rule) ? FULL : EMPTY,
        later,
      );
    }, EMPTY);
  try {
    const withState = accepted(entry, ({ keepsState }) => keepsState === true);
    return accepted(rules) === space.or(withState, space.and(accepted(entry), accepted(exit)));
  } catch (error) {
    if (error instanceof AnalysisLimitError) return false;
    throw error;
  }
}

function warnOfRejections(scene: Scene, entry: readonly Decision[], late: readonly Step[]): void {
  const { reasoner } = scene;
  let deferred = EMPTY;
  const silenced = late.filter(({ action }) => action.kind === 'reject');
  for (const rule of entry) {
    if (rule.defers && late.some(({ origin }) => origin === rule.origin))
      deferred = reasoner.space.or(deferred, reasoner.of(rule.match));
    if (rule.action.kind === 'reject' && reasoner.meets(deferred, rule.match)) silenced.push(rule);
  }
  for (const { origin } of silenced)
    warnAbout(scene, origin, 'ipfilter sends no answer for a forwarded packet that it can refuse only as it leaves');
}

/** The entry takes each packet to leave as the policy's routes say, and the exit drops those that do not. */
function byRoutes(
  scene: Scene,
  rules: readonly Step[],
  late: readonly Step[],
  halves: Crossing,
  keepsState: boolean,
): Crossing {
  const expected = (test: Test): Condition =>
    test.kind === 'interface' && test.side === 'out' ? routedThrough(scene, test.names) : test;
  warnAbout(
    scene,
    (late[0] as Step).origin,
    "the policy depends on both of a packet's interfaces at once, and ipfilter sees one at a time; so the outbound one " +
      "is inferred from the interfaces' networks and the policy's routes, and packets that leave otherwise are dropped",
  );

  const routed = rewriteSteps(rules, expected);
  const unsettled = new Set(halves.entry.flatMap(({ defers, origin }) => (defers ? origin : [])));
  const entry = routed.map((rule): Decision =>
    rule.action.kind !== 'accept'
      ? rule
      : { ...rule, ...(unsettled.has(rule.origin) ? { defers: true } : { keepsState }) },
  );
  const guards = late.flatMap(({ match, origin }) =>
    testsOf(match, (test) => isOnSide('out', test)).map((test) => {
      const astray = any([all([test, not(expected(test))]), all([not(test), expected(test)])]);
      return {
        ...plumbing(scene.at, 'unexpected-route', 'drop', all([astray, onSome(onSome(match, 'in'), 'out')])),
        origin,
      };
    }),
  );
  const distinct = new Map(
    guards.flatMap((guard) => (guard.match === NEVER ? [] : [[structuralKey(guard.match), guard]])),
  );
  const exit = blind(cross(routed, { keepsState }).exit, false);
  return { entry: reachable(entry), exit: [...distinct.values(), ...exit] };
}
