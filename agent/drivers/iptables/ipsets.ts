import { run } from '../../system/run.js';
import { feedInRuns } from '../elements.js';

export const PREFIX = 'glacis_';

/** Empty, or matches every packet of both families. */
export const SWITCH_SET = `${PREFIX}switch`;
const SWITCH_ON = `${SWITCH_SET}_on`;
const EVERYTHING = { inet: ['0.0.0.0/1', '128.0.0.0/1'], inet6: ['::/1', '8000::/1'] };

/** Where a set's next content is built. */
const SPARE_SET = `${PREFIX}spare`;
const LINES_PER_RUN = 100_000;

/** How many entries each set of ours has. */
export type SetSizes = ReadonlyMap<string, number>;

export async function listSets(): Promise<SetSizes> {
  const blocks = (await run(['ipset', 'list', '-terse'])).split(/^Name: /m);
  return new Map(
    blocks
      .filter((block) => block.startsWith(PREFIX))
      .map((block) => [block.slice(0, block.indexOf('\n')), Number(/^Number of entries: (\d+)/m.exec(block)?.[1])]),
  );
}

export async function listNames(): Promise<string[]> {
  return (await run(['ipset', 'list', '-name'])).split('\n').filter((name) => name.startsWith(PREFIX));
}

/** Runs commands in order. They are not one transaction. */
export function restore(commands: Iterable<string>): Promise<void> {
  const runIpset = (lines: string[]): Promise<string> =>
    run(['ipset', '-exist', 'restore'], { input: `${lines.join('\n')}\n` });
  return feedInRuns(commands, LINES_PER_RUN, (lines) => lines, runIpset);
}

/** Builds a set aside, and puts it in place in one step. */
export function* replaceSet(
  name: string,
  type: string,
  entries: Iterable<string>,
  sizes: Map<string, number>,
): Generator<string> {
  if (sizes.delete(SPARE_SET)) yield `destroy ${SPARE_SET}`;
  yield `create ${SPARE_SET} ${type}`;
  for (const entry of entries) yield `add ${SPARE_SET} ${entry}`;
  if (sizes.has(name)) yield* [`swap ${SPARE_SET} ${name}`, `destroy ${SPARE_SET}`];
  else yield `rename ${SPARE_SET} ${name}`;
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
  const commands = [...lists.map((name) => `flush ${name}`), ...names.map((name) => `destroy ${name}`)];
  for (let attempt = 1; ; attempt++) {
    try {
      return await restore(commands);
    } catch (error) {
      if (attempt === 10) throw error;
      await new Promise((resolve) => setTimeout(resolve, 20 * attempt));
      const left = new Set(await listNames());
      commands.splice(0, Infinity, ...commands.filter((command) => left.has(command.split(' ')[1]!)));
    }
  }
}
