/** Brings the lists of NAT rules into lines that ipnat can hold, in an order that it keeps. */
import { firstPackets } from '../../analysis/walk/universe.js';
import { all, interfaceIs, isValue, valueIn } from '../../conditions/build.js';
import { conjuncts, type Test } from '../../conditions/condition.js';
import { addressField, FIELDS, portField, type End } from '../../conditions/fields.js';
import { span } from '../../model/ranges.js';
import { pathByAddress } from '../../processors/interfaces/headers.js';
import type { LineGrammar } from '../../processors/interfaces/negations.js';
import { eachInterface, eachRange, eachValue } from '../../processors/interfaces/pieces.js';
import { listsOf, stepsOf } from '../../processors/interfaces/points.js';
import { loopbacksOf, SENT, type Scene } from '../../processors/interfaces/scene.js';
import { spellOut } from '../../processors/interfaces/spell-out.js';
import { inline, rewriteSteps, sameSteps, translationOf, type Step } from '../../processors/interfaces/steps.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { structuralKey, unsupported } from '../../processors/processor.js';
import { describeOrigin, type Origin, type Translation } from '../../resolve/resolved.js';
import { cannotAsk } from '../jumps/checks.js';
import { heading } from '../jumps/heading.js';
import { deviceName } from './matches.js';
import { natLines, type NatLine } from './nat-lines.js';
import type { Pools } from './pools.js';

const SIDES = { destination: 'in', source: 'out' } as const;

/** The part of ipnat.conf for one family. */
export function printNat(scene: Scene, pools: Pools): string[] {
  const seen = new Set<string>();
  return (['destination', 'source'] as const).flatMap((end) => {
    const steps = spelledOut(scene, end);
    const pooled = needingPools(scene, steps, end);
    const printed = steps.map((step) => ({ step, lines: natLines(scene, step, end, pools, pooled.has(step)) }));
    const texts = exemptLoopback(scene, end === 'destination' ? printed.flatMap(({ lines }) => lines) : []);
    let last: Origin | undefined;
    for (const { step, lines } of printed) {
      // The kernel refuses a rule that it has already, and ipnat stops there.
      const fresh = lines.map(({ text }) => text).filter((text) => !seen.has(text) && seen.add(text));
      if (fresh.length === 0) continue;
      texts.push(...(step.origin.id === last?.id ? [] : [heading(step.origin)]), ...fresh);
      last = step.origin;
    }
    return texts;
  });
}

function spelledOut(scene: Scene, end: End): Step[] {
  const { reasoner, rules, firewall, at } = scene;
  const point = end === 'source' ? 'snat' : 'dnat';
  const written = inline(stepsOf(rules, point)).filter((step) => {
    const { origin, action, effects, limits } = step;
    if (limits.length > 0 || action.kind === 'custom')
      throw unsupported(origin, 'ipnat has no limits and no custom actions');
    if (effects.some(({ kind }) => kind === 'log')) warnAbout(scene, origin, 'ipnat cannot log for one rule');
    return action.kind !== 'continue';
  });
  const leaving = reasoner.space.or(scene.forwarded, reasoner.and(scene.seen, SENT));
  const among = reasoner.space.and(end === 'source' ? leaving : scene.arrived, firstPackets(reasoner.space, 'new'));
  const steps = rewriteSteps(
    reasoner.restrict(
      written.flatMap((step) => bySimplerTargets(scene, step, end)),
      among,
    ),
    (test, { origin }) => {
      if (isValue(test, 'path')) return pathByAddress(test, SIDES[end], firewall, rules.family);
      if (test.kind === 'interface' && test.side !== SIDES[end])
        throw unsupported(origin, 'where ipnat translates a source, it does not know the inbound interface');
      if (partOf(test) === undefined) throw cannotAsk('ipnat', test, origin);
      return test;
    },
  );
  return stepsOf(spellOut(at, () => grammarOf(end)).run(listsOf(rules.family, { [point]: steps })), point);
}

/** The same rule as several, each with a target that one line can name. */
function bySimplerTargets({ firewall, rules: { family } }: Scene, step: Step, end: End): Step[] {
  const translation = translationOf(step);
  if (!translation) return [step];
  const variant = (when: Step['match'], changed: Partial<Translation>): Step => {
    const made = { ...translation, ...changed };
    const sources = end === 'source' ? [{ when: all([]), translation: made }] : [];
    return {
      ...step,
      match: all([step.match, when]),
      action: { kind: 'translate', sources, ...(end === 'destination' && { destination: made }) },
    };
  };
  const { to, ports } = translation;
  if (to.kind === 'interface') {
    const known = firewall.devices.flatMap(({ name, addresses, dynamic, loopback }) => {
      const own = dynamic || loopback ? undefined : addresses.find((each) => each.family === family)?.address;
      return own === undefined
        ? []
        : variant(interfaceIs(SIDES[end], [name]), { to: { kind: 'pool', range: [own, own] } });
    });
    return [...known, step];
  }
  if (end === 'source' || !ports || ports.range[0] === ports.range[1]) return [step];
  // A port that is within the range stays as it is.
  const stays = variant(valueIn(portField(end, ports.transport), span(...ports.range)), { ports: undefined });
  return [stays, step];
}

function partOf(test: Test): string | undefined {
  if (test.kind === 'interface') return 'interface';
  if (test.kind === 'set') return test.end;
  if (test.kind !== 'value') return undefined;
  if (FIELDS[test.field].family) return test.field.slice(0, -1);
  return test.field === 'protocol' || test.field.endsWith('Port') ? test.field : undefined;
}

function grammarOf(end: End): LineGrammar {
  return {
    nests: false,
    split(test) {
      if (test.kind === 'interface') return eachInterface(test);
      if (test.kind !== 'value' || FIELDS[test.field].family) return undefined;
      return test.field === 'protocol' ? eachValue(test) : eachRange(test);
    },
    canNegate: (test) => test.kind === 'set' && test.end !== end,
    occupies: (test) => ({ [partOf(test) ?? '']: test }),
  };
}

/**
 * ipnat hashes its rules by the address that they translate, and tries the longest mask first, whatever their order.
 * Rules that name that address by a pool share one list. So those get a pool that overlap a rule with another address.
 */
function needingPools({ reasoner, rules: { family } }: Scene, steps: readonly Step[], end: End): Set<Step> {
  const keyOf = (step: Step): unknown => conjuncts(step.match).find((part) => isValue(part, addressField(end, family)));
  const actions = steps.map(({ action }) => structuralKey(action));
  const sets = steps.map(({ match }) => reasoner.of(match));
  const groups = steps.map((step) => [step]);
  for (const [index, step] of steps.entries()) {
    for (const [before, earlier] of steps.slice(0, index).entries()) {
      if (actions[before] === actions[index] || !reasoner.space.meets(sets[before] ?? 0, sets[index] ?? 0)) continue;
      if (end === 'destination' && rotates(earlier)) {
        const other = step.origin.position < 0 ? 'a later rule' : describeOrigin(step.origin);
        throw unsupported(
          earlier.origin,
          `ipnat moves a rule for a pool of servers behind ${other}, which matches some of the same packets`,
        );
      }
      const [one = [], other = []] = [groups[before], groups[index]];
      if (one === other) continue;
      one.push(...other);
      for (const [at, group] of groups.entries()) if (group === other) groups[at] = one;
    }
  }
  const isInOrder = (group: readonly Step[]): boolean =>
    group.length === 1 ||
    group.every(
      (step) => translationOf(step)?.to.kind !== 'network' && sameSteps(keyOf(step), keyOf(group[0] as Step)),
    );
  return new Set([...new Set(groups)].filter((group) => !isInOrder(group)).flat());
}

function rotates(step: Step): boolean {
  const to = translationOf(step)?.to;
  return to?.kind === 'pool' && to.range[0] < to.range[1];
}

/** What the firewall sends to itself comes in again, and is not to be redirected then. */
function exemptLoopback(scene: Scene, lines: readonly NatLine[]): string[] {
  const everyone = scene.rules.family === 4 ? 'any' : '::/0';
  const exemptions = lines.flatMap(({ key, device, origin }) =>
    device === '*'
      ? loopbacksOf(scene).map((name) => `no rdr ${deviceName(name, origin)} from ${everyone} to ${key};`)
      : [],
  );
  return exemptions.length > 0 ? ["# The firewall's own packets", ...new Set(exemptions)] : [];
}
