import { decodeText } from '../../address-list/index.js';
import { PolicyError } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import { parseDevices, type Devices } from './devices.js';
import { parseDump, type Table } from './dump.js';
import { parseIpSets, type IpSets } from './ipsets.js';

export interface Source {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface Host {
  /** Only the families that there is a dump of. Each has a filter table. */
  readonly tables: ReadonlyMap<Family, readonly Table[]>;
  readonly sets: IpSets;
  readonly devices: Devices;
}

/** Tells each file's kind by its content. `family` is that of a dump that gives no sign of its own. */
export function readSources(sources: readonly Source[], family?: Family): Host {
  const host = { tables: new Map<Family, Table[]>(), sets: new Map() as IpSets, devices: new Map() as Devices };
  const dumps: Table[][] = [];
  for (const { path, bytes } of sources) {
    const text = decodeText(bytes);
    if (/^\s*\[\s*[{\]]/.test(text)) parseDevices(text, path, host.devices);
    else if (firstWord(text) === 'create' || (text.trim() === '' && sources.length > 1))
      parseIpSets(text, path, host.sets);
    else dumps.push(...splitDumps(parseDump(text, path)));
  }
  const signs = dumps.map(signOf);
  for (const [index, tables] of dumps.entries()) {
    const { at } = tables[0] as Table;
    const named = /(v|ip)6[^/\\]*$/i.test(at.file) ? 6 : undefined;
    const chosen =
      signs[index] ?? family ?? named ?? (signs.includes(4) || (dumps.length === 2 && host.tables.has(4)) ? 6 : 4);
    const earlier = host.tables.get(chosen) ?? [];
    const twice = tables.find(({ name }) => earlier.some((other) => other.name === name));
    if (twice) throw new PolicyError(twice.at, `there is already a table ${twice.name} for IPv${chosen}`);
    host.tables.set(chosen, [...earlier, ...tables]);
  }
  if (dumps.length === 0)
    throw new PolicyError(
      { file: sources[0]?.path ?? '', line: 1 },
      'none of the files is the output of iptables-save',
    );
  for (const tables of host.tables.values()) {
    const { at } = tables[0] as Table;
    // With no filter table, the kernel filters nothing.
    if (!tables.some(({ name }) => name === 'filter')) tables.push(...parseDump('*filter\nCOMMIT', at.file));
  }
  return host;
}

/** Later lines prove nothing: they may be part of a rule's comment. */
function firstWord(text: string): string | undefined {
  return /^[ \t]*([^#\s]\S*)/m.exec(text)?.[1];
}

/** One file may hold both families, one after the other. */
function splitDumps(tables: readonly Table[]): Table[][] {
  const dumps: Table[][] = [];
  for (const table of tables) {
    const last = dumps.at(-1);
    if (last?.every(({ name, family }) => name !== table.name && family === table.family)) last.push(table);
    else dumps.push([table]);
  }
  return dumps;
}

function signOf(tables: readonly Table[]): Family | undefined {
  if (tables[0]?.family) return tables[0].family;
  for (const { words } of tables.flatMap(({ chains }) => [...chains.values()].flatMap(({ lines }) => lines))) {
    for (const [index, word] of words.entries()) {
      const option = words[index - 1] ?? '';
      if (
        /^(-[sd]|--(source|destination|(src|dst)-range|to(-source|-destination)?))$/.test(option) &&
        /^[\da-f[:]/i.test(word)
      ) {
        if (/:.*:/.test(word)) return 6;
        if (/^\d+\.\d/.test(word)) return 4;
      }
      if (/^(-p|-m|--reject-with)$/.test(option) && /icmp/.test(word)) return /6/.test(word) ? 6 : 4;
    }
  }
  return undefined;
}
