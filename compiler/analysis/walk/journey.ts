/** The interpreter, for all packets at once. It takes the same steps in the same order. */
import { pathIs, stateIs } from '../../conditions/build.js';
import type { Condition } from '../../conditions/condition.js';
import type { End } from '../../conditions/fields.js';
import { STAGE_PATHS, STAGES, type ResolvedFirewall, type Rule, type Stage } from '../../resolve/resolved.js';
import { DecisionList } from '../sets/decision-list.js';
import { EMPTY, FULL, type Node } from '../sets/nodes.js';
import { flatten, lastEntry, type Entry } from './flatten.js';
import { withOneOutcomeEach } from './outcomes.js';
import { route, routedInterface } from './routing.js';
import { surroundingsOf, type Surroundings } from './surroundings.js';
import { translate, type Translated } from './translate.js';
import { setOf, type View } from './view.js';

export interface StageWalk {
  readonly stage: Stage;
  readonly view: View;
  readonly seen: Node;
  /** What earlier stages but the policy stop, then the stage's own entries, then its default. */
  readonly list: DecisionList<Entry>;
  /** The index of its first own entry. */
  readonly start: number;
}

export interface Journey {
  readonly firewall: ResolvedFirewall;
  readonly around: Surroundings;
  /** The stages that have rules, and the policy. */
  readonly stages: readonly StageWalk[];
  /** Its first entry that has a packet, and ends, has the action that settles the packet's fate. */
  readonly fate: DecisionList<Entry>;
  readonly translated: Readonly<Record<End, readonly Translated[]>>;
  /** The packet as it appears, once it is routed, and as it leaves or is delivered. */
  readonly first: View;
  readonly routed: View;
  readonly last: View;
}

export interface JourneyOptions {
  /** Packets go where the policy's addresses and routes send them. Otherwise they may leave by any interface. */
  readonly followRoutes?: boolean;
  /** Conditions that will be asked of its views. The interface addresses that they name are the firewall's. */
  readonly asked?: readonly Condition[];
  /** Which of the rules to walk. */
  readonly keep?: (rule: Rule, stage: Stage) => boolean;
}

export function isNat(stage: Stage): boolean {
  return stage.includes('nat');
}

export function stops({ rule: { action } }: Entry): boolean {
  return action.kind === 'drop' || action.kind === 'reject' || action.kind === 'queue';
}

export function journeyOf(
  firewall: ResolvedFirewall,
  first: View,
  { followRoutes, asked, keep }: JourneyOptions = {},
): Journey {
  const { space } = first;
  const lists = firewall.families[space.family]?.lists;
  const around = surroundingsOf(firewall, space.family, asked);
  const stages: StageWalk[] = [];
  const translated: Record<End, Translated[]> = { source: [], destination: [] };
  const stopped: Entry[] = [];
  let sourceRules: Entry[] = [];

  const routing = (view: View): Pick<View, 'paths' | 'out'> =>
    followRoutes
      ? route(view, around, routedInterface(view, firewall, around), EMPTY)
      : route(view, around, first.out, space.is('misplaced', 1));
  const sent = first.paths.output;
  const sentBy = routing(first).out;
  const unrouted = { input: EMPTY, forward: space.not(sent), output: sent };
  let view: View = { ...first, paths: unrouted, out: (patterns) => space.and(sent, sentBy(patterns)) };

  const run = (stage: Stage): void => {
    const rules = (lists?.get(stage) ?? []).filter((rule) => keep?.(rule, stage) ?? true);
    if (rules.length === 0 && stage !== 'policy') return;
    const seen = space.and(
      setOf(view, pathIs(...STAGE_PATHS[stage])),
      isNat(stage) ? setOf(view, stateIs('new')) : FULL,
    );
    const walked = flatten(lists ?? new Map(), rules, view, seen);
    const start = stopped.length;
    const last = lastEntry(stage === 'policy' && lists ? 'drop' : 'accept');
    const entries = walked.entries.flatMap((entry) => withOneOutcomeEach(space, entry));
    const list = new DecisionList(space, [...stopped, ...entries, last]);
    stages.push({ stage, view, seen, list, start });
    view = walked.view;
    if (stage === 'policy') return;

    const reached = (wanted: (entry: Entry) => boolean): Entry[] =>
      entries.flatMap((entry, index) =>
        wanted(entry) ? { ...entry, set: list.reach(start + index), box: undefined } : [],
      );
    stopped.push(...reached(stops));
    const translating = reached(({ rule }) => rule.action.kind === 'translate');
    const destinations = translating.flatMap(({ rule, set }) => {
      const translation = rule.action.kind === 'translate' ? rule.action.destination : undefined;
      return translation ? { rule, set, translation } : [];
    });
    translated.destination.push(...destinations);
    view = translate(view, 'destination', destinations, firewall, around);
    if (translating.length === 0) return;
    const taken = sourceRules.length > 0 ? space.any(translating.map(({ set }) => set)) : EMPTY;
    sourceRules = [...sourceRules.map((entry) => ({ ...entry, set: space.minus(entry.set, taken) })), ...translating];
  };

  const translateSource = (): View => {
    translated.source = sourceRules.flatMap(({ rule, set: left }) =>
      (rule.action.kind === 'translate' ? rule.action.sources : []).map(({ when, translation }) => {
        const set = space.and(left, setOf(view, when));
        left = space.minus(left, set);
        return { rule, set, translation };
      }),
    );
    return translate(view, 'source', translated.source, firewall, around);
  };

  const [routedAt, policyAt] = [STAGES.indexOf('mark-through'), STAGES.indexOf('policy')];
  STAGES.slice(0, routedAt).forEach(run);
  const { paths, out } = routing(view);
  const routed = { ...view, paths, out };
  // The policy sees the interface that the firewall's own packet had before NAT sent it elsewhere.
  view = { ...routed, out: (patterns) => space.choose(sent, sentBy(patterns), out(patterns)) };
  STAGES.slice(routedAt, policyAt).forEach(run);
  view = translateSource();
  run('policy');
  const early = stopped.length;
  view = { ...view, source: routed.source, sourcePort: routed.sourcePort, out };
  STAGES.slice(policyAt + 1).forEach(run);
  const last = translateSource();

  const { list } = stages.find(({ stage }) => stage === 'policy')!;
  return { firewall, around, stages, fate: withLateStops(list, stopped.slice(early)), translated, first, routed, last };
}

/** What the policy accepts, a later stage may still stop. */
function withLateStops(policy: DecisionList<Entry>, late: readonly Entry[]): DecisionList<Entry> {
  if (late.length === 0) return policy;
  const { space } = policy;
  const within = (accepted: Node): Entry[] =>
    late
      .map((stop) => ({ ...stop, set: space.and(stop.set, accepted), box: undefined }))
      .filter(({ set }) => set !== EMPTY);
  return new DecisionList(
    space,
    policy.items.flatMap((entry) => (entry.ends && !stops(entry) ? [...within(entry.set), entry] : entry)),
  );
}
