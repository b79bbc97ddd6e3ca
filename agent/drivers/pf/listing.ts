// Reads what pfctl prints. FreeBSD and OpenBSD differ in the rules' wording, but not in anything that is read here.
import { messageOf } from '../../system/errors.js';
import { run } from '../../system/run.js';

/** A call of an empty anchor, at the end of the ruleset. It does nothing, but its name says whose the ruleset is. */
export interface Marker {
  readonly serial: bigint;
  /** Random. Each load starts every counter again, and has a life of its own. */
  readonly life: string;
  /** pf was disabled before there were any rules of ours. */
  readonly wasOff: boolean;
}

export const markerName = ({ serial, life, wasOff }: Marker): string =>
  `glacis_${serial}_${life}${wasOff ? '_off' : ''}`;

/** Other programs, such as ftp-proxy, keep rules of their own in anchors that the policy calls. */
export const isCompiledAnchor = (path: string): boolean => path.split('/').every((name) => /^g[46]_\w/.test(name));

export interface Listing {
  readonly marker?: Marker;
  /** The rules of each ruleset of ours, by the path of its anchor. The main one has none. */
  readonly rules: ReadonlyMap<string, string[]>;
  /** By counter name, summed over every rule that has it in its label. */
  readonly counts: ReadonlyMap<string, { packets: bigint; bytes: bigint }>;
}

export const pfctl = (args: readonly string[], input?: string): Promise<string> => run(['pfctl', ...args], { input });

export const isEnabled = async (): Promise<boolean> => /^Status: Enabled/m.test(await pfctl(['-s', 'info']));

/** Unlike `-s labels`, this goes into anchors on every release, and only into those that are still called. */
export async function listRules(): Promise<Listing> {
  return parseRules(await pfctl(['-a', '*', '-v', '-s', 'rules']));
}

export function parseRules(text: string): Listing {
  const rules = new Map<string, string[]>();
  const counts = new Map<string, { packets: bigint; bytes: bigint }>();
  const path: string[] = [];
  let names: string[] = [];
  let marker: Marker | undefined;
  for (const line of text.split('\n').map((each) => each.trim())) {
    const [, packets, bytes = 0] = /^\[ Evaluations: \d+\s+Packets: (\d+)\s+Bytes: (\d+)/.exec(line) ?? [];
    for (const name of packets ? names : []) {
      const sum = counts.get(name) ?? { packets: 0n, bytes: 0n };
      counts.set(name, { packets: sum.packets + BigInt(packets!), bytes: sum.bytes + BigInt(bytes) });
    }
    if (line === '}') path.pop();
    if (line === '' || line === '}' || line.startsWith('[')) continue;
    const [, serial, life, off] = /^anchor "glacis_(\d+)_([\da-f]+)(_off)?"/.exec(line) ?? [];
    if (serial && life && path.length === 0) marker = { serial: BigInt(serial), life, wasOff: off !== undefined };
    names = / label "([^"]*)"/.exec(line)?.[1]?.match(/\bc_[\da-f]{16}\b/g) ?? [];
    // Some releases say how many addresses a table or an interface has now.
    const steady = line.replace(/^@\d+ |:(\d+|\*)(?=[>)])/g, '');
    const where = path.join('/');
    if ((where === '' || isCompiledAnchor(where)) && !rules.get(where)?.push(steady)) rules.set(where, [steady]);
    if (line.endsWith('{')) path.push(/^anchor "([^"]*)"/.exec(line)?.[1] ?? '_');
  }
  return { marker, rules, counts };
}

/** Since OpenBSD 4.7, translations are among the other rules. */
export function listTranslations(): Promise<string> {
  return pfctl(['-s', 'nat']).catch((error: unknown) => {
    if (!/Unknown show modifier/.test(messageOf(error))) throw error;
    return '';
  });
}

/** How many addresses each table of the main ruleset has. */
export async function listTables(): Promise<Map<string, number>> {
  return parseTableSizes(await pfctl(['-vv', '-s', 'Tables']));
}

export function parseTableSizes(text: string): Map<string, number> {
  return new Map([...text.matchAll(/^[a-zC-]+\s+(\S+)\n\s+Addresses:\s+(\d+)/gm)].map((it) => [it[1]!, Number(it[2])]));
}

export async function listAnchors(): Promise<string[]> {
  return (await pfctl(['-v', '-s', 'Anchors'])).match(/\S+/g) ?? [];
}
