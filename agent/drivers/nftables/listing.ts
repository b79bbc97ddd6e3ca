import { run, runListing } from '../../system/run.js';
import { TABLE } from './nft.js';

/** A chain, set, map, counter or other named thing in our table. */
export interface Item {
  readonly kind: string;
  readonly name: string;
  readonly lines: readonly string[];
}

export interface Listing {
  readonly exists: boolean;
  readonly dormant: boolean;
  /** By `<kind> <name>`. */
  readonly items: ReadonlyMap<string, Item>;
}

const SPARE_ROOM = { share: 1.25, bytes: 16 * 1024 };
let expectedBytes = 0;

/** The next listing will have about this much more text than the last. */
export function expectLongerListing(bytes: number): void {
  expectedBytes += bytes;
}

/** Every other way to list a table, a chain or a counter first fetches all the elements of all its sets. */
export async function listTable(): Promise<Listing> {
  const command = ['nft', '--terse', '--numeric', 'list', 'ruleset', 'inet'];
  const text = await (expectedBytes > 0
    ? runListing(command, Math.ceil(expectedBytes * SPARE_ROOM.share) + SPARE_ROOM.bytes)
    : run(command));
  expectedBytes = Buffer.byteLength(text);
  return parseListing(text);
}

export function parseListing(ruleset: string): Listing {
  const items = new Map<string, Item>();
  const start = `\n${ruleset}`.indexOf(`\ntable ${TABLE} {`);
  if (start < 0) return { exists: false, dormant: false, items };
  let dormant = false;
  let lines: string[] = [];
  for (const line of ruleset.slice(start, ruleset.indexOf('\n}', start)).split('\n')) {
    if (line.startsWith('\t\t')) {
      lines.push(line.trim());
      continue;
    }
    const [, kind, name] = /^\t([a-z ]+) (\S+) \{$/.exec(line) ?? [];
    if (kind && name) items.set(`${kind} ${name}`, { kind, name, lines: (lines = []) });
    else if (/^\tflags .*dormant/.test(line)) dormant = true;
  }
  return { exists: true, dormant, items };
}

export function namesOf({ items }: Listing, kind: string): string[] {
  return [...items.values()].filter((item) => item.kind === kind).map(({ name }) => name);
}

/** An item's text without the numbers that traffic changes. */
export function steadyText({ lines }: Item): string {
  return lines.join('\n').replace(/packets \d+ bytes \d+| used (never|\d+ \w*bytes|\w+)| # count \d+/g, '');
}

/** Rules go first, then maps, and chains last, since each may name the next. */
export function deleteItems(items: readonly Item[]): string[] {
  const chains = items.filter(({ kind }) => kind === 'chain');
  const maps = items.filter(({ kind }) => kind === 'map');
  const others = items.filter(({ kind }) => kind !== 'chain' && kind !== 'map');
  return [
    ...chains.map(({ name }) => `flush chain ${TABLE} ${name}`),
    ...[...maps, ...others, ...chains].map(({ kind, name }) => `delete ${kind} ${TABLE} ${name}`),
  ];
}
