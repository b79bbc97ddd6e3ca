/** What neither ipfilter nor ipfw can do. */
import type { Test } from '../../conditions/condition.js';
import { describeCondition } from '../../processors/explain.js';
import { isTime } from '../../processors/interfaces/questions.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import type { Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';

export function cannotAsk(platform: string, test: Test, origin: Origin): Error {
  return unsupported(origin, `${platform} cannot match ${isTime(test) ? 'the time' : describeCondition(test)}`);
}

/** Custom code goes into the file as it is, so it must stay within its rule. */
export function customText(code: string, origin: Origin): string {
  const stray = /[#;$\\]|\p{Cc}/u.exec(code.replaceAll('\t', ' ').trim());
  if (stray)
    throw unsupported(origin, `custom code is part of one rule, so it cannot have ${JSON.stringify(stray[0])}`);
  return code.trim().replace(/\s+/g, ' ');
}

/** Refuses the limits and effects that neither platform has. `classifies`: the target sees to that effect elsewhere. */
export function checkEffects(scene: Scene, { origin, limits, effects }: Step, classifies = false): void {
  const { name } = scene.platform;
  if (limits.length > 0)
    throw unsupported(origin, `${name} has no limit after which a packet goes on to the next rule`);
  for (const effect of effects) {
    if (effect.kind === 'log' && (effect.rate ?? effect.group) !== undefined)
      warnAbout(scene, origin, `${name} has no log groups and no limit on the rate of logging, so it logs each packet`);
    if (effect.kind === 'mark' || effect.kind === 'copy')
      throw unsupported(origin, `Route is not compiled for ${name}; use a static route`);
    if (effect.kind === 'clampMss') throw unsupported(origin, `${name} cannot lower a segment size to suit the route`);
    if (effect.kind === 'classify' && !classifies) throw unsupported(origin, `${name} has no traffic classes`);
  }
}
