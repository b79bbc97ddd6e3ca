/** Follows all packets at once through the four lists, and holds the result against their journey through the stages. */
import { exampleText } from '../../analysis/describe/text.js';
import { exampleAt } from '../../analysis/example.js';
import { DecisionList } from '../../analysis/sets/decision-list.js';
import { EMPTY, FULL, type Node } from '../../analysis/sets/nodes.js';
import { namesIn, namesInRules, Space } from '../../analysis/sets/space.js';
import { flatten, lastEntry, type Entry } from '../../analysis/walk/flatten.js';
import { journeyOf, type Journey } from '../../analysis/walk/journey.js';
import { keyOf } from '../../analysis/walk/key.js';
import { outcomeOf, withOneOutcomeEach } from '../../analysis/walk/outcomes.js';
import { isOwn, route } from '../../analysis/walk/routing.js';
import { unlistedSources } from '../../analysis/walk/surroundings.js';
import { translate, type Translated } from '../../analysis/walk/translate.js';
import { firstPackets, universeOf } from '../../analysis/walk/universe.js';
import { plainView, setOf, type View } from '../../analysis/walk/view.js';
import { bitsAre, stateIs } from '../../conditions/build.js';
import type { End } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import { WHOLE_MARK } from '../../resolve/marks.js';
import type { FamilyRules, ResolvedFirewall } from '../../resolve/resolved.js';
import { deferSourceTranslation } from '../nat-order.js';
import { interfacesApart } from './headers.js';
import { isListedSource } from './own-sources.js';
import { hasNote, type Platform, type Point } from './platform.js';
import { withoutLinuxHabits } from './prepare.js';
import { withinLimits } from './reasoner.js';
import { loopbacksOf } from './scene.js';
import { testsOf, translationOf } from './steps.js';

/** The packets that each thing happens to: an outcome, or a translation of one end. */
type Deeds = Map<string, Node>;

/** Proves that each packet which meets the rules gets the policy's verdict and translations. For `Target.verify`. */
export function verifyPlaced(resolved: ResolvedFirewall, placed: FamilyRules, platform: Platform): void {
  const { family } = placed;
  const { at } = resolved.firewall;
  const setting = { firewall: resolved, platform };
  const staged = withoutLinuxHabits(setting, deferSourceTranslation.run(resolved.families[family] as FamilyRules));
  const loopbacks = loopbacksOf(setting).map((name) => ({
    name,
    addresses: [],
    dynamic: false,
    loopback: true,
    securityLevel: 100,
    label: '',
    unprotected: false,
    trunk: false,
    zone: [],
  }));
  const firewall = { ...resolved, families: { [family]: staged }, devices: [...loopbacks, ...resolved.devices] };
  withinLimits(at, () => {
    const space = new Space(family, [...namesIn(firewall, family), ...namesInRules(placed.lists.values())]);
    const journey = journeyOf(firewall, plainView(space));
    const differences = (region: Node): [string, Node][] => {
      const [wanted, got] = [deedsOfStages(journey, region), deedsOfLists(journey, placed, platform, region)];
      return [...new Set([...wanted.keys(), ...got.keys()])].flatMap((deed): [string, Node][] => {
        const [one = EMPTY, other = EMPTY] = [wanted.get(deed), got.get(deed)];
        return one === other ? [] : [[deed, space.choose(one, space.not(other), other)]];
      });
    };
    const region = regionOf(journey, platform);
    let [found] = differences(region);
    if (found && (platform.outbound === 'routed' || platform.outbound === 'inferred'))
      [found] = differences(space.and(region, universeOf(journey).leavesAsRouted));
    if (found && platform.source === 'translated') {
      // What compiling may have assumed, and has warned of.
      const { first } = journey;
      const listed = [...staged.lists.values()].flat().flatMap(({ match }) => testsOf(match, isListedSource));
      const doubtful = space.any([
        space.not(first.source.in(journey.around.own)),
        ...listed.map((test) => setOf(first, test)),
      ]);
      const own = space.all([first.paths.output, doubtful, space.any(journey.translated.source.map(({ set }) => set))]);
      const apart = [first, journey.routed].map((view) => setOf(view, interfacesApart(firewall, staged)));
      [found] = differences(space.minus(space.all([region, ...apart]), own));
    }
    if (!found) return;
    const packet = exampleText(exampleAt(space, space.pick(found[1], space.usual), true));
    throw new PolicyError(
      at,
      `the generated rules differ from the policy, which is a fault in Glacis: only one of them says ${found[0]} (${packet})`,
    );
  });
}

/** The packets that the platform shows to its rules, without those that compiling has warned about. */
function regionOf(journey: Journey, platform: Platform): Node {
  const { first, routed, around, translated } = journey;
  const { space } = first;
  const { possible, sent, looped } = universeOf(journey);
  const states = (['new', 'invalid', 'untracked'] as const).map((state) => firstPackets(space, state));
  const unlisted = unlistedSources(space.family);
  const own = isOwn(first, 'source', around);
  const toldByAddress = space.minus(
    space.choose(sent, own, space.not(own)),
    space.any([space.is('misplaced', 1), first.source.in(unlisted), first.destination.in(unlisted)]),
  );
  return space.all([
    possible,
    setOf(first, hasNote(0)),
    setOf(first, bitsAre('mark', { mask: WHOLE_MARK, value: 0 })),
    platform.keepsState ? space.minus(space.any(states), space.is('reply', 1)) : FULL,
    platform.loopback === undefined ? space.not(space.or(looped, routed.out(around.loopbacks))) : FULL,
    platform.outbound === 'noted' ? FULL : toldByAddress,
    space.not(space.and(sent, space.any(translated.destination.map(({ set }) => set)))),
  ]);
}

function add(deeds: Deeds, space: Space, deed: string, set: Node): void {
  if (set !== EMPTY) deeds.set(deed, space.or(deeds.get(deed) ?? EMPTY, set));
}

function addOutcomes(deeds: Deeds, list: DecisionList<Entry>, region: Node): void {
  for (const outcome of new Set(list.items.filter(({ ends }) => ends).map(outcomeOf)))
    add(
      deeds,
      list.space,
      outcome,
      list.select(region, (entry) => outcomeOf(entry) === outcome),
    );
}

function addTranslations(deeds: Deeds, { space, paths }: View, translated: Journey['translated']): Deeds {
  const passed = deeds.get('accept') ?? EMPTY;
  for (const end of ['source', 'destination'] as const) {
    const among = end === 'source' ? space.minus(passed, paths.input) : passed;
    for (const { set, translation } of translated[end])
      add(deeds, space, `the ${end} becomes ${keyOf(translation)}`, space.and(among, set));
  }
  return deeds;
}

function deedsOfStages({ fate, routed, translated }: Journey, region: Node): Deeds {
  const deeds: Deeds = new Map();
  addOutcomes(deeds, fate, region);
  return addTranslations(deeds, routed, translated);
}

function deedsOfLists(
  { firewall, around, first }: Journey,
  { lists }: FamilyRules,
  platform: Platform,
  region: Node,
): Deeds {
  const { space } = first;
  const sent = first.paths.output;
  const opening = setOf(first, stateIs('new'));
  const deeds: Deeds = new Map();
  let view = first;

  /** Only the notes of `view` move on from list to list. */
  const run = (point: Point, sees: View, seen: Node): DecisionList<Entry> => {
    const walked = flatten(lists, lists.get(point) ?? [], { ...sees, connectionMark: view.connectionMark }, seen);
    view = { ...view, connectionMark: walked.view.connectionMark };
    const entries = walked.entries.flatMap((entry) => withOneOutcomeEach(space, entry));
    return new DecisionList(space, [...entries, lastEntry(point.endsWith('nat') ? 'accept' : 'drop')]);
  };
  const nat = (point: Point, sees: View, seen: Node, end: End): [View, Translated[]] => {
    const found = translationsIn(run(point, sees, space.and(seen, opening)));
    return [translate(sees, end, found, firewall, around), found];
  };
  const nowhere = (): Node => EMPTY;

  const unrouted = { ...first, paths: { input: EMPTY, forward: space.not(sent), output: sent }, out: nowhere };
  const [redirected, destination] = nat('dnat', unrouted, space.not(sent), 'destination');
  const routed = { ...redirected, ...route(redirected, around, first.out, space.is('misplaced', 1)) };
  const arriving = {
    ...(platform.destination === 'translated' ? routed : { ...first, paths: routed.paths }),
    out: nowhere,
  };
  addOutcomes(deeds, run('in', arriving, space.not(sent)), space.minus(region, sent));

  const admitted = deeds.get('accept') ?? EMPTY;
  deeds.set('accept', space.and(admitted, routed.paths.input));
  const leaving = space.not(routed.paths.input);
  const [renamed, source] = nat('snat', routed, leaving, 'source');
  const sees = platform.source === 'translated' ? renamed : routed;
  const out = run('out', platform.outbound === 'late' ? sees : { ...sees, in: nowhere }, leaving);
  // A platform that translates the source last does so in the rule that accepts.
  const accepting = out.items.map((entry): Entry =>
    entry.rule.action.kind === 'translate' ? { ...entry, rule: { ...entry.rule, action: { kind: 'accept' } } } : entry,
  );
  addOutcomes(
    deeds,
    new DecisionList(space, accepting),
    space.or(space.and(admitted, leaving), space.and(region, sent)),
  );
  return addTranslations(deeds, routed, { source: [...source, ...translationsIn(out)], destination });
}

function translationsIn(list: DecisionList<Entry>): Translated[] {
  return list.items.flatMap(({ rule }, index) => {
    const translation = translationOf(rule);
    return translation ? { rule, translation, set: list.reach(index) } : [];
  });
}
