/**
 * The kernel commits one table of one family at a time, but a policy spans several, and half of one with half of
 * another can pass or drop what neither would. So each built-in chain jumps to a dispatcher of ours, which goes to the
 * current generation of chains. A new generation is built beside it, behind a test of one ipset. Swapping that set
 * moves every table and both families at once; the dispatchers are then rewritten without the test.
 */
import { SWITCH_SET } from './ipsets.js';
import { dispatcherOf, jumpTo, placementIn } from './placement.js';
import { HOOKS, targetOf, type Chains, type Tables } from './saved.js';
import { Script } from './script.js';

const COMPILED_PREFIX = 'GLACIS-0-';
const WHEN_SWITCHED = `-m set --match-set ${SWITCH_SET} src `;

export const generationOf = (chain: string): string | undefined => /^GLACIS-([0-9a-z])-/.exec(chain)?.[1];

export interface Generation {
  readonly letter: string;
  /** Random. It marks the generation's counters, since letters come round again. */
  readonly life: string;
  readonly serial: bigint;
}

export function freeLetter(families: Iterable<Tables>): string {
  const chains = [...families].flatMap((tables) => [...tables.values()].flatMap((table) => [...table.keys()]));
  const used = new Set(chains.map(generationOf));
  const letter = [...'abcdefghijklmnopqrstuvwxyz'].find((candidate) => !used.has(candidate));
  if (!letter) throw new Error('too many old generations of our chains cannot be deleted');
  return letter;
}

/** The rules of a dispatcher that lead to a generation unconditionally. */
export function settledRules(chains: Chains, hook: string): string[] {
  return (chains.get(dispatcherOf(hook)) ?? [])
    .map(({ text }) => text)
    .filter((text) => /^-m comment --comment "?serial_\d+"? -g GLACIS-\S+$/.test(text));
}

function switchRule(chains: Chains, hook: string): string | undefined {
  return chains.get(dispatcherOf(hook))?.find(({ text }) => text.startsWith(WHEN_SWITCHED))?.text;
}

export function isSwitching(tables: Tables): boolean {
  return [...tables.values()].some((chains) => HOOKS.some((hook) => switchRule(chains, hook)));
}

/** Adds the compiled chains as a new generation, which packets reach only once the switch is on. */
export function buildAside(current: Tables, compiled: Tables, { letter, life, serial }: Generation): Script {
  const script = new Script();
  const rename = (text: string): string =>
    text
      .replaceAll(COMPILED_PREFIX, `GLACIS-${letter}-`)
      .replace(/"(?:[^"\\]|\\.)*"|--comment "?(c_[0-9a-f]{16})"?(?= |$)/g, (match, name?: string) =>
        name ? `--comment ${name}.${life}` : match,
      );
  for (const table of new Set([...compiled.keys(), ...current.keys()])) {
    const [before, after]: [Chains, Chains] = [current.get(table) ?? new Map(), compiled.get(table) ?? new Map()];
    for (const [chain, rules] of after) {
      if (HOOKS.includes(chain)) continue;
      if (!chain.startsWith(COMPILED_PREFIX)) throw new Error(`the chain ${JSON.stringify(chain)} is not ours`);
      script.build(
        table,
        rename(chain),
        rules.map(({ text }) => rename(text)),
      );
    }
    for (const hook of HOOKS) {
      const entry = entryOf(after, hook);
      const dispatcher = dispatcherOf(hook);
      if (!entry && !before.has(dispatcher)) continue;
      script.reset(table, dispatcher);
      const next = entry ? `-m comment --comment serial_${serial} -g ${rename(entry)}` : '-j RETURN';
      for (const rule of [WHEN_SWITCHED + next, ...settledRules(before, hook)]) {
        script.add(table, `-A ${dispatcher} ${rule}`);
      }
      const { isRight, position } = placementIn(before, hook);
      if (isRight) continue;
      deleteJumps(script, table, before, hook);
      script.add(table, `-I ${hook} ${position + 1} ${jumpTo(hook)}`);
    }
  }
  return script;
}

/** The compiled chain that a hook starts in. */
function entryOf(compiled: Chains, hook: string): string | undefined {
  const [first, second] = compiled.get(hook) ?? [];
  if (!first) return undefined;
  const name = targetOf(first)?.name;
  if (second || first.text !== `-j ${name}` || !name?.startsWith(COMPILED_PREFIX)) {
    throw new Error(`the ruleset puts more in ${hook} than one jump to a chain of ours`);
  }
  return name;
}

/** Rewrites the dispatchers to do, with no test, what they do now. This finishes a switch, or undoes it. */
export function settle(tables: Tables, switched: boolean): Script {
  const script = new Script();
  for (const [table, chains] of tables) {
    for (const hook of HOOKS) {
      const next = switchRule(chains, hook)?.slice(WHEN_SWITCHED.length);
      if (next === undefined) continue;
      const rules = switched ? [next].filter((rule) => rule !== '-j RETURN') : settledRules(chains, hook);
      script.reset(table, dispatcherOf(hook));
      for (const rule of rules) script.add(table, `-A ${dispatcherOf(hook)} ${rule}`);
      if (rules.length > 0) continue;
      deleteJumps(script, table, chains, hook);
      script.add(table, `-X ${dispatcherOf(hook)}`);
    }
  }
  return script;
}

/** Deletes the chosen chains of ours, and with a dispatcher the jumps to it. */
export function deleteChains(tables: Tables, chosen: (chain: string) => boolean): Script {
  const script = new Script();
  for (const [table, chains] of tables) {
    for (const hook of HOOKS) if (chosen(dispatcherOf(hook))) deleteJumps(script, table, chains, hook);
    for (const chain of chains.keys()) {
      const isOurs = generationOf(chain) !== undefined || HOOKS.some((hook) => chain === dispatcherOf(hook));
      if (isOurs && chosen(chain)) script.discard(table, chain);
    }
  }
  return script;
}

function deleteJumps(script: Script, table: string, chains: Chains, hook: string): void {
  for (let left = placementIn(chains, hook).jumps; left > 0; left--) script.add(table, `-D ${hook} ${jumpTo(hook)}`);
}
