import { dirname, resolve } from 'node:path';
import { decodeText, MAX_TABLE_BYTES, rangesOf, readTable } from '../../compiler/address-list/index.js';
import { addTo } from '../../compiler/collections.js';
import type { RunTimeSet } from '../../compiler/conditions/condition.js';
import { usualGuess, type RunTime } from '../../compiler/interpreter/answer.js';
import { Network } from '../../compiler/interpreter/network.js';
import { parseCidr, type Cidr, type Family } from '../../compiler/model/ip.js';
import type { Range, Ranges } from '../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import type { TableOptions } from '../../compiler/targets/artifact.js';
import { listSlots } from '../../compiler/targets/inventory.js';
import { readLimited } from '../files.js';

const MAX_INTERFACES_BYTES = 1 << 20;

export interface SurroundingFlags {
  readonly address?: readonly string[];
  readonly interfaces?: string;
  readonly set?: readonly string[];
}

/** What the policy leaves to the host, as far as the person has said. `assumed` gathers what had to be guessed. */
export interface Surroundings extends RunTime {
  readonly network: Network;
  readonly assumed: Set<string>;
}

type Content = Record<Family, Range[]>;

/** `fleet`: the firewalls that `--set` may speak of. */
export function surroundingsOf(
  firewall: ResolvedFirewall,
  flags: SurroundingFlags,
  fleet = [firewall] as readonly ResolvedFirewall[],
): Surroundings {
  const actual = flags.interfaces === undefined ? new Map<string, Cidr[]>() : readInterfaces(flags.interfaces);
  const [outside] = actual.keys();
  for (const [device, text] of pairs(flags.address, '--address eth0=192.0.2.1/24')) addTo(actual, device, cidr(text));
  const network = new Network(firewall, actual, outside);
  const contents = readSets(firewall, flags.set, fleet);
  const assumed = new Set<string>();

  return {
    network,
    assumed,
    addresses(set: RunTimeSet, family: Family): Ranges {
      if (set.kind === 'interface' || set.kind === 'networks') {
        const ranges = network.interfaceSet(set, family);
        if (ranges.length === 0)
          assumed.add(
            `${set.source} has no IPv${family} address (give one with --address ${set.source}=ADDRESS/PREFIX)`,
          );
        return ranges;
      }
      if (!contents.has(set.name)) assumed.add(`"${set.label}" is empty (fill it with --set)`);
      return contents.get(set.name)?.[family] ?? [];
    },
    guess: (test) => usualGuess(test, assumed),
  };
}

function pairs(given: readonly string[] | undefined, example: string): [string, string][] {
  return (given ?? []).map((text) => {
    const at = text.lastIndexOf('=');
    if (at < 1) throw new Error(`"${text}" is not of the form ${example}`);
    return [text.slice(0, at), text.slice(at + 1)];
  });
}

function cidr(text: unknown): Cidr {
  const parsed = typeof text === 'string' ? parseCidr(text.trim()) : undefined;
  if (!parsed) throw new Error(`${JSON.stringify(text)} is not an address with a prefix length`);
  return parsed;
}

function readInterfaces(path: string): Map<string, Cidr[]> {
  const bytes = readLimited(path, MAX_INTERFACES_BYTES);
  try {
    if ('error' in bytes) throw new Error(bytes.error);
    const entries = Object.entries(JSON.parse(decodeText(bytes)) as Record<string, unknown>);
    return new Map(
      entries.map(([device, addresses]) => [device, (Array.isArray(addresses) ? addresses : [addresses]).map(cidr)]),
    );
  } catch (error) {
    throw new Error(
      `${path} does not give addresses by interface, as in {"eth0": ["192.0.2.1/24"]}: ${(error as Error).message}`,
      { cause: error },
    );
  }
}

function tablesOf(firewall: ResolvedFirewall): ReturnType<typeof listSlots> {
  return listSlots(firewall).filter(({ kind }) => kind === 'table' || kind === 'dns');
}

/** A table that is a file beside the policy is read; any other set is known only if it is given. */
function readSets(
  firewall: ResolvedFirewall,
  flags: readonly string[] | undefined,
  fleet: readonly ResolvedFirewall[],
): Map<string, Content> {
  const slots = tablesOf(firewall);
  const contents = new Map<string, Content>();
  for (const [label, text] of pairs(flags, '--set blocklist=192.0.2.0/24,198.51.100.7')) {
    const isNamed = (slot: (typeof slots)[number]): boolean => slot.label === label || slot.source === label;
    if (!fleet.some((each) => tablesOf(each).some(isNamed)))
      throw new Error(
        `${fleet.length > 1 ? 'no firewall uses a' : 'the firewall uses no'} run-time table or DNS name "${label}"`,
      );
    for (const { name } of slots.filter(isNamed))
      contents.set(name, contentOf(Buffer.from(text.replaceAll(',', '\n')), label));
  }
  for (const { name, kind, source, table } of slots) {
    if (kind !== 'table' || contents.has(name)) continue;
    const bytes = readLimited(resolve(dirname(firewall.file), source), MAX_TABLE_BYTES);
    if (!('error' in bytes)) contents.set(name, contentOf(bytes, source, table));
  }
  return contents;
}

function contentOf(bytes: Uint8Array, name: string, options?: TableOptions): Content {
  const content: Content = { 4: [], 6: [] };
  try {
    const { addresses } = readTable(bytes, options);
    for (const { family, first, last } of rangesOf(addresses)) content[family].push([first, last]);
  } catch (error) {
    throw new Error(`${name}: ${(error as Error).message}`, { cause: error });
  }
  return content;
}
