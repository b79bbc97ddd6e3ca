import type { Family } from '../../../compiler/address-list/index.js';
import type { Artifact } from '../../plan.js';
import type { Problem } from '../../problems.js';
import { digest } from '../../system/digest.js';
import type { Observed, Reading } from '../driver.js';
import { generationOf, isSwitching, settledRules } from './generations.js';
import { dispatcherOf, placementIn } from './placement.js';
import { HOOKS, targetOf, type Chains, type Tables } from './saved.js';

export type Families = ReadonlyMap<Family, Tables>;

/** The generations that some dispatcher leads to. */
export function liveGenerations(families: Families): Set<string | undefined> {
  const rules = [...families.values()]
    .flatMap((tables) => [...tables.values()])
    .flatMap((chains) => HOOKS.flatMap((hook) => chains.get(dispatcherOf(hook)) ?? []));
  return new Set(rules.map((rule) => generationOf(targetOf(rule)?.name ?? '')).filter(Boolean));
}

export function observe(
  families: Families,
  artifact: Artifact | undefined,
): Omit<Observed, 'sweep'> & { parts: Map<string, string> } {
  const live = liveGenerations(families);
  const [parts, faults, problems] = [new Map<string, string>(), [] as string[], [] as Problem[]];
  const readings: Reading[][] = [];
  let serial = 0n;
  for (const [family, tables] of families) {
    if (isSwitching(tables)) faults.push('a change of rules was left unfinished');
    // This also shows when IPv6 has been loaded into the kernel since the rules were.
    const isManaged = artifact?.files.some(({ name }) => name === `rules.v${family}`);
    if (isManaged && !tables.get('filter')?.has(dispatcherOf('INPUT')))
      faults.push(`our IPv${family} rules were missing`);
    for (const [table, chains] of tables) {
      const place = `IPv${family} ${table}`;
      const dispatched = HOOKS.filter((hook) => chains.has(dispatcherOf(hook)));
      for (const [chain, rules] of chains) {
        if (!live.has(generationOf(chain)) && !dispatched.some((hook) => chain === dispatcherOf(hook))) continue;
        parts.set(`${place} chain ${chain}`, rules.map(({ text }) => text).join('\n'));
      }
      for (const hook of dispatched) {
        const { jumps, isRight, bypassed } = placementIn(chains, hook);
        if (!isRight) faults.push(`the jump to us from ${place} ${hook} was ${jumps ? 'displaced' : 'deleted'}`);
        if (bypassed[0] && table === 'filter') {
          const detail = `the rule "${bypassed[0].text}" stands behind one that accepts, so it never sees what the policy accepts`;
          problems.push({ kind: 'foreign-rule-bypassed', subject: `${place} ${hook}`, detail });
        }
        serial = BigInt(/serial_(\d+)/.exec(settledRules(chains, hook)[0] ?? '')?.[1] ?? serial);
      }
      readings.push(readCounters(place, chains, live));
    }
  }
  return { parts, faults, problems, serial, readings: readings.flat() };
}

/** Each rule is a counter of its own, so that deleting one of a policy rule's several cannot look like a reset. */
function readCounters(place: string, chains: Chains, live: ReadonlySet<string | undefined>): Reading[] {
  const readings: Reading[] = [];
  for (const [chain, rules] of chains) {
    if (generationOf(chain) === undefined) continue;
    const repeats = new Map<string, number>();
    for (const { text, packets, bytes } of rules) {
      const repeat = repeats.get(text) ?? 0;
      repeats.set(text, repeat + 1);
      const name = packets > 0n ? /--comment "?(c_[0-9a-f]{16})\.[0-9a-f]{8}/.exec(text)?.[1] : undefined;
      if (!name) continue;
      const key = digest(`${place} ${chain} ${repeat} ${text}`);
      readings.push({ key, name, packets, bytes, retired: !live.has(generationOf(chain)) });
    }
  }
  return readings;
}
