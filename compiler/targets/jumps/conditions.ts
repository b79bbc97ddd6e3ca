import { all, any, not, protocolIs, stateIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import type { Path } from '../../conditions/fields.js';
import type { Rejection } from '../../model/rules.js';
import { PROTOCOL } from '../../model/services.js';
import { withoutLinuxHabits } from '../../processors/interfaces/prepare.js';
import { assignedMarks, Walk } from '../../processors/interfaces/program.js';
import { onPath } from '../../processors/interfaces/questions.js';
import { Reasoner } from '../../processors/interfaces/reasoner.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { inline, sameSteps, type Step } from '../../processors/interfaces/steps.js';
import type { Action, FamilyRules, Stage } from '../../resolve/resolved.js';

/** The rules of some stages as one flat list, for packets of known connections. */
export function forEstablished(scene: Scene, stages: readonly Stage[], see?: (test: Test) => Condition): Step[] {
  const rules = withoutLinuxHabits(scene, scene.firewall.families[scene.rules.family] as FamilyRules);
  const reasoner = new Reasoner(rules);
  const among = reasoner.and(reasoner.everything, stateIs('established'));
  const walk = new Walk(rules, reasoner, among, assignedMarks(rules));
  // A rule cannot tell a reply from a request, so one that counts replies counts whatever looks like them.
  const seeing = (test: Test): Condition => (test.kind === 'reply' ? ALWAYS : (see?.(test) ?? test));
  return reasoner.restrict(inline(stages.flatMap((stage) => walk.stage(stage, seeing))), among, false);
}

/** The condition for packets that are either forwarded or, if `isLocal` holds, on the path `local`. */
export function byPath(condition: Condition, local: Path, isLocal: Condition): Condition {
  return either(isLocal, onPath(condition, local), onPath(condition, 'forward'));
}

export function either(question: Condition, yes: Condition, no: Condition): Condition {
  if (question === ALWAYS || sameSteps(yes, no)) return yes;
  return any([all([question, yes]), all([not(question), no])].filter((option) => option !== NEVER));
}

/** The answers of a rule that rejects, in order, each with its packets. Only TCP can be reset. */
export function answersOf(
  { reasoner, seen }: Scene,
  match: Condition,
  { icmp, resetTcp }: Extract<Action, { kind: 'reject' }>,
): [Rejection, Condition][] {
  if (!resetTcp) return [[icmp, match]];
  const tcp = protocolIs(PROTOCOL.tcp);
  const reset: [Rejection, Condition] = ['tcp-reset', all([match, tcp])];
  return reasoner.simplify(tcp, reasoner.and(seen, match)) === ALWAYS ? [reset] : [reset, [icmp, match]];
}
