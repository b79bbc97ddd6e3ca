import { all, any, isValue, not, rewrite, stateIs } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Test } from '../../conditions/condition.js';
import { PATHS, type Path } from '../../conditions/fields.js';
import { printable } from '../../diagnostic.js';
import { formatCidr, formatIp, ADDRESS_BITS, LAST_ADDRESS, toCidrs, type Family } from '../../model/ip.js';
import { complement, contains, type Ranges } from '../../model/ranges.js';
import { describeCondition } from '../../processors/explain.js';
import { warnAbout, withoutLinuxHabits } from '../../processors/interfaces/prepare.js';
import { assignedMarks, Walk } from '../../processors/interfaces/program.js';
import { Reasoner } from '../../processors/interfaces/reasoner.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { inline, sameSteps, type Step } from '../../processors/interfaces/steps.js';
import { unsupported } from '../../processors/processor.js';
import type { FamilyRules, Origin, Stage } from '../../resolve/resolved.js';
import { provenance } from '../linux/text.js';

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
  const on = (path: Path): Condition =>
    rewrite(condition, (test) =>
      !isValue(test, 'path') ? test : contains(test.values, BigInt(PATHS.indexOf(path))) ? ALWAYS : NEVER,
    );
  return either(isLocal, on(local), on('forward'));
}

export function either(question: Condition, yes: Condition, no: Condition): Condition {
  if (question === ALWAYS || sameSteps(yes, no)) return yes;
  return any([all([question, yes]), all([not(question), no])].filter((option) => option !== NEVER));
}

export function sizeOf(ranges: Ranges): bigint {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1n, 0n);
}

/** The networks of some addresses or, where those are fewer, of all others. */
export function networksOf(values: Ranges, family: Family, mayNegate = true): { networks: string[]; negated: boolean } {
  const list = (ranges: Ranges): string[] =>
    ranges
      .flatMap((range) => toCidrs(range, family))
      .map((cidr) => (cidr.prefix === ADDRESS_BITS[family] ? formatIp(cidr.address, family) : formatCidr(cidr)));
  const networks = list(values);
  const isWide = values[0]?.[0] === 0n || values.at(-1)?.[1] === LAST_ADDRESS[family];
  const others = mayNegate && isWide ? list(complement(values, LAST_ADDRESS[family])) : networks;
  return others.length < networks.length ? { networks: others, negated: true } : { networks, negated: false };
}

export function cannotAsk(platform: string, test: Test, origin: Origin): Error {
  if (test.kind === 'value' && ['time', 'weekday', 'daytime'].includes(test.field))
    return unsupported(origin, `${platform} cannot match the time`);
  return unsupported(origin, `${platform} cannot match ${describeCondition(test)}`);
}

/** Custom code goes into the file as it is, so it must stay within its rule. */
export function customText(code: string, origin: Origin): string {
  const stray = /[#;$\\]|\p{Cc}/u.exec(code.replaceAll('\t', ' ').trim());
  if (stray)
    throw unsupported(origin, `custom code is part of one rule, so it cannot have ${JSON.stringify(stray[0])}`);
  return code.trim().replace(/\s+/g, ' ');
}

/** A comment that says which rule of the policy the next lines come from. */
export function heading(origin: Origin): string {
  const comment = origin.position < 0 ? '' : printable(origin.comment.trim().split(/\r?\n|\\n/, 1)[0] ?? '');
  return `# ${provenance(origin)}${comment && `: ${comment.replaceAll('\\', '_').slice(0, 120)}`}`;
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
