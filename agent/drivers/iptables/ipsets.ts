import { setTimeout as sleep } from 'node:timers/promises';
import { run } from '../../system/run.js';
import type { SlotSet } from '../elements.js';

export const PREFIX = 'glacis_';

export const nameOf = ({ key }: SlotSet): string => PREFIX + key;

/** Empty, or matches every packet of both families. */
export const SWITCH_SET = `${PREFIX}switch`;
const SWITCH_ON = `${SWITCH_SET}_on`;
const EVERYTHING = { inet: ['0.0.0.0/1', '128.0.0.0/1'], inet6: ['::/1', '8000::/1'] };

/** Where a set's next content is built. */
export const SPARE_SET = `${PREFIX}spare`;

/** How many entries each set of ours has. */
export type SetSizes = ReadonlyMap<string, number>;

export async function listSets(): Promise<SetSizes> {
  return parseSizes(await run(['ipset', 'list', '-terse']));
}

export function parseSizes(text: string): SetSizes {
  return new Map(
    text
      .split(/^Name: /m)
      .filter((block) => block.startsWith(PREFIX))
      .map((block) => [block.slice(0, block.indexOf('\n')), Number(/^Number of entries: (\d+)/m.exec(block)?.[1])]),
  );
}

export async function listEntries(set: string): Promise<string[]> {
  return parseEntries(await run(['ipset', 'save', set]));
}

export function parseEntries(text: string): string[] {
  return Array.from(text.matchAll(/^add \S+ (\S+)$/gm), (found) => found[1]!);
}

export async function listNames(): Promise<string[]> {
  return (await run(['ipset', 'list', '-name'])).split('\n').filter((name) => name.startsWith(PREFIX));
}

/** Runs commands in order. They are not one transaction. */
export async function restore(commands: readonly string[]): Promise<void> {
  if (commands.length > 0) await run(['ipset', '-exist', 'restore'], { input: `${commands.join('\n')}\n` });
}

/** The commands that make the spare set, and those that, once it is full, put it in place in one step. */
export function viaSpare(name: string, type: string, existing: readonly string[]): [start: string[], end: string[]] {
  return [
    [...(existing.includes(SPARE_SET) ? [`destroy ${SPARE_SET}`] : []), `create ${SPARE_SET} ${type}`],
    existing.includes(name) ? [`swap ${SPARE_SET} ${name}`, `destroy ${SPARE_SET}`] : [`rename ${SPARE_SET} ${name}`],
  ];
}

export async function armSwitch(): Promise<void> {
  const commands = [SWITCH_SET, SWITCH_ON].flatMap((name) => [`create ${name} list:set`, `flush ${name}`]);
  for (const [family, halves] of Object.entries(EVERYTHING)) {
    const name = `${SWITCH_SET}_${family}`;
    commands.push(`create ${name} hash:net family ${family} hashsize 64`);
    commands.push(...halves.map((half) => `add ${name} ${half}`), `add ${SWITCH_ON} ${name}`);
  }
  await restore(commands);
}

export async function throwSwitch(): Promise<void> {
  await run(['ipset', 'swap', SWITCH_ON, SWITCH_SET]);
}

export const isSwitched = (sizes: SetSizes): boolean => (sizes.get(SWITCH_SET) ?? 0) > 0;

/** The nft back end lets go of a deleted rule's sets a moment after the commit, so this tries more than once. */
export async function destroySets(names: readonly string[]): Promise<void> {
  const lists = names.filter((name) => name === SWITCH_SET || name === SWITCH_ON);
  let commands = [...lists.map((name) => `flush ${name}`), ...names.map((name) => `destroy ${name}`)];
  for (let attempt = 1; ; attempt++) {
    try {
      return await restore(commands);
    } catch (error) {
      if (attempt === 10) throw error;
      await sleep(20 * attempt);
      const left = new Set(await listNames());
      commands = commands.filter((command) => left.has(command.split(' ')[1]!));
    }
  }
}
