// A chain that no packet enters. Its comments change in the same transaction as what they describe, so a later
// process can trust them after any crash.
import { randomBytes } from 'node:crypto';
import { namesOf, type Listing } from './listing.js';
import { OWN, TABLE } from './nft.js';

export const RECORD_CHAIN = `${OWN}record`;
const LIFE_PREFIX = `${OWN}life_`;

export interface TableRecord {
  readonly generation: string;
  readonly digest: string;
}

/**
 * A random name that lasts as long as the table and its counters do. It is a counter's name because those outlive
 * `flush table`.
 */
export function lifeOf(listing: Listing): string | undefined {
  return namesOf(listing, 'counter').find((name) => name.startsWith(LIFE_PREFIX));
}

export function newLife(): string {
  return LIFE_PREFIX + randomBytes(8).toString('hex');
}

export interface KernelRecord {
  /** Absent if the record is. */
  readonly serial?: bigint;
  /** Of the chains in force. */
  readonly generation: string;
  readonly tables: ReadonlyMap<string, TableRecord>;
}

export function writeRecord(life: string, { serial, generation, tables }: KernelRecord): string[] {
  const rule = `add rule ${TABLE} ${RECORD_CHAIN}`;
  return [
    `add counter ${TABLE} ${life}`,
    `add chain ${TABLE} ${RECORD_CHAIN}`,
    `flush chain ${TABLE} ${RECORD_CHAIN}`,
    `${rule} counter name ${life} comment "serial ${serial} generation ${generation}"`,
    ...[...tables].map(([key, table]) => `${rule} continue comment "table ${key} ${table.generation} ${table.digest}"`),
  ];
}

export function readRecord(listing: Listing): KernelRecord {
  const text = listing.items.get(`chain ${RECORD_CHAIN}`)?.lines.join('\n') ?? '';
  const [, serial, generation = ''] = /"serial (\d+) generation (\w+)"/.exec(text) ?? [];
  const tables = [...text.matchAll(/"table (\w+) (\w+) (\w+)"/g)].map(
    ([, key = '', generation = '', digest = '']) => [key, { generation, digest }] as const,
  );
  return { serial: serial === undefined ? undefined : BigInt(serial), generation, tables: new Map(tables) };
}
