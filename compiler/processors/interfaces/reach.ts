import { stateIs } from '../../conditions/build.js';
import type { Test } from '../../conditions/condition.js';
import { ROUTE_BITS } from '../../resolve/marks.js';
import { unsupported } from '../processor.js';
import { Walk } from './program.js';
import { FORWARD, type Scene } from './scene.js';
import { inline, isFinal, testsOf, type Step } from './steps.js';
import { warnAbout } from './warnings.js';

/** Refuses, or warns of, what no list of such a platform gets to see. */
export function checkReach(scene: Scene, dnat: readonly Step[]): void {
  const { reasoner, rules, platform, firewall, sent, arrived, opening } = scene;
  const { name } = platform;
  for (const { origin, match, action } of inline(dnat)) {
    if (action.kind !== 'translate' || !reasoner.meets(reasoner.and(sent, opening), match)) continue;
    const problem = `${name} does not translate the destination of the firewall's own packets`;
    if (!reasoner.meets(arrived, match)) throw unsupported(origin, problem);
    warnAbout(scene, origin, `${problem}, so the rule applies only to those that arrive`);
  }
  const delivered = rules.lists
    .get('snat-input')
    ?.find(({ match }) => reasoner.meets(reasoner.minus(arrived, FORWARD), match));
  if (delivered) {
    const problem = `${name} does not translate the source of packets for the firewall itself`;
    if (firewall.firewall.options.natOrder === 'split') throw unsupported(delivered.origin, problem);
    warnAbout(scene, delivered.origin, `${problem}, though the policy judges them as if it did`);
  }

  const written = [...rules.lists.values()].flat();
  const asked = written.flatMap(({ match }) => testsOf(match, (test) => test.kind === 'bits' && test.field === 'mark'));
  for (const { origin, effects } of written) {
    const isLost = effects.some(
      (effect) =>
        effect.kind === 'mark' &&
        effect.of === 'packet' &&
        effect.mask !== ROUTE_BITS.mask &&
        !asked.some((test: Test) => test.kind === 'bits' && test.value === effect.value),
    );
    if (isLost)
      warnAbout(scene, origin, `no rule asks for its tag, and on ${name} a tag does not reach other programs`);
  }
  if (platform.keepsState) checkEstablished(scene);
}

/** Such a platform passes the later packets of a connection whatever the rules say of them. */
function checkEstablished(scene: Scene): void {
  const { reasoner, rules, platform } = scene;
  let left = reasoner.and(reasoner.everything, stateIs('established', 'related'));
  const walk = new Walk(rules, reasoner, left, []);
  const steps = (['raw', 'mark-in', 'mark-through', 'policy'] as const).flatMap((stage) => walk.stage(stage));
  if (rules.family === 6 && rules.lists.get('policy')?.some(({ origin }) => origin.id === 'glacis:ipv6-loopback'))
    return;
  for (const step of inline(reasoner.restrict(steps, left)).filter(isFinal)) {
    if (step.action.kind === 'accept') left = reasoner.minus(left, step.match);
    else if (reasoner.meets(left, step.match))
      return warnAbout(
        scene,
        step.origin,
        `${platform.name} passes the later packets of accepted connections without asking this rule`,
      );
  }
}
