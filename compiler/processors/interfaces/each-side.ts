/**
 * On some platforms, Firewall Builder's rules ask the policy about a forwarded packet at each interface, and both must
 * accept. In the model the first rule that matches at either decides. This finds the packets that pass only here.
 */
import { exampleText } from '../../analysis/describe/text.js';
import { exampleAt, Examples } from '../../analysis/example.js';
import { DecisionList } from '../../analysis/sets/decision-list.js';
import { AnalysisLimitError, EMPTY, type Node } from '../../analysis/sets/nodes.js';
import { namesIn, Space } from '../../analysis/sets/space.js';
import { flatten, lastEntry, type Entry } from '../../analysis/walk/flatten.js';
import { journeyOf, type Journey, type StageWalk } from '../../analysis/walk/journey.js';
import { isOwn } from '../../analysis/walk/routing.js';
import { networks } from '../../analysis/walk/surroundings.js';
import { synIfTcp, universeOf, type Universe } from '../../analysis/walk/universe.js';
import { plainView, type View } from '../../analysis/walk/view.js';
import { ALWAYS, NEVER, type Side, type Test } from '../../conditions/condition.js';
import type { Direction, RuleSet } from '../../model/rules.js';
import type { FamilyRules, Rule } from '../../resolve/resolved.js';
import type { EachSide, Job } from '../../targets/target.js';
import { isOnSide } from './questions.js';
import { bounded } from './scene.js';
import { testsOf } from './steps.js';
import { warnAbout, warnOfFirewall } from './warnings.js';

const MOST_NAMED = 20;
/** These stand for the address of a dynamic interface, so that rules against private sources do not meet it. */
const PUBLIC = ['11.0.0.1', '2400::1'];
const HABIT =
  "Firewall Builder asks the policy again at a packet's other interface, and here one rule decides for both";

const accepts = ({ rule }: Entry): boolean => rule.action.kind === 'accept';

/** How the policy was asked, and the direction of each rule by its id. */
interface Habit extends EachSide {
  readonly directions: ReadonlyMap<string, Direction>;
}

/**
 * `eachSide` is that of the firewall's own platform, whatever it is compiled for. `ruleSets`: those that its rules may be
 * written in. Where two have a rule of one id, the later counts.
 */
export function warnOfOneSidedAccepts(
  job: Job,
  eachSide: EachSide | undefined,
  ruleSets: () => readonly RuleSet[],
): void {
  if (!eachSide || job.firewall.firewall.semantics !== 'fwbuilder') return;
  const written = ruleSets().flatMap((ruleSet) => (ruleSet.kind === 'policy' ? ruleSet.rules : []));
  const habit = { ...eachSide, directions: new Map(written.map(({ id, direction }) => [id, direction])) };
  const named = new Set<string>();
  try {
    for (const rules of Object.values(job.firewall.families)) {
      for (const { rule, side, example } of widened(job, rules, habit)) {
        if (named.has(rule.origin.id)) continue;
        if (named.add(rule.origin.id).size > MOST_NAMED)
          return warnOfFirewall(job, `more than these ${MOST_NAMED} rules pass what Firewall Builder's rules stop`);
        warnAbout(
          job,
          rule.origin,
          `it passes packets that Firewall Builder's rules stop as they ${side === 'in' ? 'arrive' : 'leave'}, such as ` +
            `${example}. ${HABIT}; narrow the rule, or deny them before it`,
        );
      }
    }
  } catch (error) {
    if (!(error instanceof AnalysisLimitError)) throw error;
    warnOfFirewall(job, `${HABIT}; the policy is too intricate to tell whether more passes for that`);
  }
}

/** A rule that denies at one interface stops the same packets either way. */
function mayWiden({ lists }: FamilyRules, { directions }: Habit): boolean {
  const isSided = (test: Test): boolean => isOnSide('in', test) || isOnSide('out', test);
  return [...lists.values()].flat().some(({ origin, match, action }) => {
    if (action.kind === 'translate') return action.sources.length > 0;
    if (origin.position < 0 || action.kind === 'drop' || action.kind === 'reject') return false;
    return (directions.get(origin.id) ?? 'both') !== 'both' || testsOf(match, isSided).length > 0;
  });
}

function* widened(
  { firewall }: Job,
  rules: FamilyRules,
  habit: Habit,
): Generator<{ rule: Rule; side: Side; example: string }> {
  if (!mayWiden(rules, habit)) return;
  const space = new Space(rules.family, namesIn(firewall, rules.family));
  const journey = journeyOf(firewall, plainView(space));
  const universe = universeOf(journey);
  const passed = journey.fate.select(crossing(journey, universe), accepts);
  const admitted = passedAt('in', journey, rules, habit, passed);
  let left = space.minus(passed, passedAt('out', journey, rules, habit, admitted));
  const examples = new Examples(space, universe);
  for (const { rule, set, ends } of journey.fate.items) {
    const own = ends ? space.and(left, set) : EMPTY;
    const point = own === EMPTY ? undefined : examples.point(own);
    if (!point) continue;
    left = space.minus(left, own);
    const { assuming = [], ...packet } = exampleAt(space, point, true);
    const given = assuming.filter((text) => !text.startsWith('NAT picks'));
    const example = exampleText({ ...packet, ...(given.length > 0 && { assuming: given }) });
    yield { rule, side: space.has(admitted, point) ? 'out' : 'in', example };
  }
}

/** Connections of other hosts that cross the firewall by its routes. They turn back only if NAT sends them. */
function crossing({ firewall, first, routed, last, around, translated }: Journey, universe: Universe): Node {
  const { space } = first;
  const redirected = space.any(translated.destination.map(({ set }) => set));
  const ways = firewall.devices
    .filter(({ loopback, trunk }) => !loopback && !trunk)
    .map(({ name }) => space.minus(first.in([name]), space.minus(routed.out([name]), redirected)));
  const masqueraded = space.any(around.dynamic.map((set) => last.source.member(set, last.host)));
  const unlikely = space.minus(masqueraded, last.source.in(networks(space.family, ...PUBLIC)));
  return space.minus(
    space.all([universe.opening, synIfTcp(space), routed.paths.forward, universe.leavesAsRouted, space.any(ways)]),
    space.any([isOwn(first, 'source', around), routed.out(around.loopbacks), unlikely]),
  );
}

/** The packets, of these, that the rules for one side accept by themselves. */
function passedAt(
  side: Side,
  journey: Journey,
  { lists }: FamilyRules,
  { directions, passesWithoutRules }: Habit,
  packets: Node,
): Node {
  const { space } = journey.first;
  const { devices } = journey.firewall;
  const other = side === 'in' ? 'out' : 'in';
  const here = (rule: Rule): Rule => ({
    ...rule,
    match: directions.get(rule.origin.id) === other ? NEVER : bounded(rule.match, other, false, ALWAYS),
  });
  const own = new Map([...lists].map(([name, rules]) => [name, rules.map(here)]));
  const view = viewAt(side, journey);
  const { entries } = flatten(own, own.get('policy') ?? [], view);

  const hasRules = (name: string): boolean =>
    entries.some(({ rule, set }) => rule.origin.position >= 0 && space.meets(set, view[side]([name])));
  const open = devices.filter(({ name, unprotected }) => unprotected || (passesWithoutRules && !hasRules(name)));
  return space.or(
    space.and(packets, view[side](open.map(({ name }) => name))),
    new DecisionList(space, [...entries, lastEntry('drop')]).select(packets, accepts),
  );
}

/** A leaving packet has its new source. If that is the firewall's, it meets the rules for the firewall's own packets. */
function viewAt(side: Side, { stages, routed, last, around }: Journey): View {
  const { view } = stages.find(({ stage }) => stage === 'policy') as StageWalk;
  const { source, sourcePort } = side === 'in' ? routed : last;
  const output = side === 'in' ? EMPTY : isOwn(last, 'source', around);
  return { ...view, source, sourcePort, paths: { input: EMPTY, forward: view.space.not(output), output } };
}
