import type { Node } from '../../analysis/sets/nodes.js';
import { all, any, interfaceIs, not, pathIs, stateIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../../conditions/condition.js';
import type { SourcePosition } from '../../diagnostic.js';
import type { FamilyRules } from '../../resolve/resolved.js';
import { derived } from '../processor.js';
import type { Setting } from './platform.js';
import { isOnSide } from './questions.js';
import { Reasoner } from './reasoner.js';
import { everyStep, mapSteps, type Step } from './steps.js';

export const FORWARD = pathIs('forward');
export const SENT = pathIs('output');

/** What is known of the packets that meet each list. */
export interface Scene extends Setting {
  readonly rules: FamilyRules;
  readonly reasoner: Reasoner;
  readonly at: SourcePosition;
  /** All that meet any rule. */
  readonly seen: Node;
  readonly arrived: Node;
  readonly forwarded: Node;
  readonly sent: Node;
  readonly opening: Condition;
}

/** What happens to a packet after destination NAT. */
export interface Program {
  /** It ends with a rule that takes every packet. */
  readonly filter: readonly Step[];
  /** The marking rules for accepted packets that leave. */
  readonly leaving: readonly Step[];
  readonly snat: readonly Step[];
}

export function loopbacksOf({ firewall, platform }: Omit<Setting, 'warn'>): string[] {
  const listed = firewall.devices.flatMap(({ name, loopback }) => (loopback && name !== 'lo' ? name : []));
  return listed.length > 0 || platform.loopback === undefined ? listed : [platform.loopback];
}

export function sceneOf(setting: Setting, rules: FamilyRules): Scene {
  const { firewall, platform } = setting;
  const loopbacks = loopbacksOf(setting);
  const reasoner = new Reasoner(rules, [...loopbacks, ...firewall.devices.map(({ name }) => name)]);
  const [looped, looping] = [interfaceIs('in', loopbacks), interfaceIs('out', loopbacks)];
  const seen = reasoner.and(
    reasoner.everything,
    all([
      platform.keepsState ? all([stateIs('new', 'invalid', 'untracked'), not({ kind: 'reply' })]) : ALWAYS,
      any([pathIs('input'), interfaceIs('out', ['*'])]),
      platform.loopback === undefined ? not(any([looped, looping])) : not(all([FORWARD, any([looped, looping])])),
      not(all([pathIs('input'), interfaceIs('out', ['*'])])),
    ]),
  );
  return {
    ...setting,
    rules,
    reasoner,
    at: firewall.firewall.at,
    seen,
    arrived: reasoner.minus(seen, SENT),
    forwarded: reasoner.and(seen, FORWARD),
    sent: reasoner.and(seen, SENT),
    opening: stateIs('new'),
  };
}

/** The policy with `leaving` run for each packet that it accepts. */
export function onAccept(filter: readonly Step[], leaving: readonly Step[]): readonly Step[] {
  if (leaving.length === 0) return filter;
  const mayStop = everyStep(leaving).some(({ action }) => action.kind !== 'continue' && action.kind !== 'branch');
  return mapSteps(filter, (step) => {
    if (step.action.kind !== 'accept') return step;
    const [first, last] = mayStop ? [step.effects, []] : [[], step.effects];
    const body = [...leaving, derived(step, ALWAYS, step.action, last)];
    return { ...step, effects: first, action: { kind: 'branch', list: '' }, body };
  });
}

/** The condition with each test of one side's interface answered in its favour, or against it. */
export function bounded(condition: Condition, side: 'in' | 'out', favoured: boolean, has: Condition): Condition {
  if (condition.kind === 'not') return not(bounded(condition.of, side, !favoured, has));
  if (condition.kind !== 'all' && condition.kind !== 'any')
    return isOnSide(side, condition) ? (favoured ? has : NEVER) : condition;
  const parts = condition.of.map((part) => bounded(part, side, favoured, has));
  return condition.kind === 'all' ? all(parts) : any(parts.filter((part) => part !== NEVER));
}

/** For packets that have arrived: those that match wherever they leave, and those that may. */
export function outboundBounds(
  { reasoner }: Scene,
  match: Condition,
  among: Node,
): { surely: Condition; perhaps: Condition } {
  const bound = (favoured: boolean): Condition => reasoner.simplify(bounded(match, 'out', favoured, FORWARD), among);
  return { surely: bound(false), perhaps: bound(true) };
}
