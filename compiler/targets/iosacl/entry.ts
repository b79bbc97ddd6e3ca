import { formatIp, LAST_ADDRESS, type Family } from '../../model/ip.js';
import { contains, covers, members, type Ranges } from '../../model/ranges.js';
import { TCP_FLAG, type Masked } from '../../model/services.js';
import { cidrsOf, valuesWith } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Entry, Width } from '../cisco/entries.js';
import {
  combine,
  icmpPhrases,
  networkPhrase,
  portPhrase,
  protocolPhrases,
  questions,
  unsayableService,
  usualWidth,
} from '../cisco/phrases.js';
import type { Definitions } from '../cisco/replacement.js';
import { timeRanges } from '../cisco/time-ranges.js';

export interface Dialect {
  readonly family: Family;
  /** From 12.4, IPv4 lists match any TCP flags and IP options. */
  readonly matchesDetails: boolean;
  readonly objectGroups: boolean;
}

const OPTION_NAMES: Readonly<Record<string, string>> = { any: 'any-options', lsrr: 'lsr', ssrr: 'ssr' };
const NEITHER_ACK_NOR_RST = valuesWith({ mask: TCP_FLAG.ack | TCP_FLAG.rst, value: 0 }, 64);
const cubesByValues = new Map<string, Masked[]>();

function wildcard(prefix: number): string {
  return formatIp(LAST_ADDRESS[4] >> BigInt(prefix), 4);
}

/** A few patterns of flags that make up the set. */
function flagPatterns(values: Ranges): Masked[] {
  const known = cubesByValues.get(values.join());
  if (known) return known;
  const patterns: Masked[] = [];
  for (const flags of members(values).map(Number)) {
    if (patterns.some(({ mask, value }) => (flags & mask) === value)) continue;
    const fits = (mask: number): boolean => covers(values, valuesWith({ mask, value: flags & mask }, 64));
    const mask = Object.values(TCP_FLAG).reduce<number>((kept, bit) => (fits(kept & ~bit) ? kept & ~bit : kept), 63);
    patterns.push({ mask, value: flags & mask });
  }
  cubesByValues.set(values.join(), patterns);
  return patterns;
}

function flagPhrases(values: Ranges, { matchesDetails }: Dialect): string[] | undefined {
  const isEstablished =
    members(values).length === 48 && members(NEITHER_ACK_NOR_RST).every((each) => !contains(values, each));
  if (isEstablished) return ['established'];
  if (!matchesDetails) return undefined;
  return flagPatterns(values).map(({ mask, value }) => {
    const flags = Object.entries(TCP_FLAG).flatMap(([name, bit]) =>
      mask & bit ? `${value & bit ? '+' : '-'}${name}` : [],
    );
    return `match-all ${flags.join(' ')}`;
  });
}

function tosPhrases(values: Ranges, { family }: Dialect): string[] | undefined {
  const bytes = members(values).map(Number);
  const classes = [...new Set(bytes.map((byte) => byte >> 2))];
  if (classes.length * 4 === bytes.length) return classes.map((dscp) => `dscp ${dscp}`);
  return family === 4
    ? bytes.flatMap((byte) => (byte & 1 ? [] : `precedence ${byte >> 5} tos ${(byte >> 1) & 15}`))
    : undefined;
}

export function widthIn(dialect: Dialect): Width {
  return (dimension, values) => {
    if (dimension === 'tcpFlags') return flagPhrases(values, dialect)?.length ?? Infinity;
    if (dimension === 'tos') return tosPhrases(values, dialect)?.length ?? Infinity;
    return usualWidth(dimension, values, dialect.family);
  };
}

export function spellEntry(
  { origin, cause, permits, log, box }: Entry,
  definitions: Definitions,
  dialect: Dialect,
): string[] {
  const { family } = dialect;
  const refuse = (what: string): never => {
    throw unsupported(cause ?? origin, `an IPv${family} access list of this version of IOS cannot match ${what}`);
  };
  const addresses = (values: Ranges | undefined): string[] => {
    if (!values) return ['any'];
    const networks = cidrsOf(values, family);
    if (!dialect.objectGroups || networks.length < 2) return networks.map((each) => networkPhrase(each, wildcard));
    // Inside a group, a network has a plain netmask.
    const body = networks.map((each) => networkPhrase(each));
    return [`object-group ${definitions.name('net', 'object-group network NAME', body)}`];
  };
  const [options, custom] = [questions(box, 'option '), questions(box, 'custom ')];
  for (const name of questions(box, 'from ')) refuse(`the address of the dynamic interface "${name}"`);
  if (options.length > (dialect.matchesDetails ? 1 : 0))
    refuse(options.length > 1 ? 'two IP options at once' : 'IP options');
  const unsayable = unsayableService(box);
  if (unsayable) refuse(unsayable);
  const times = timeRanges(box).map((body) =>
    body.length > 0 ? `time-range ${definitions.name('time', 'time-range NAME', body)}` : '',
  );
  return combine([
    [permits ? 'permit' : 'deny'],
    protocolPhrases(box, family, 'icmp') ?? [family === 4 ? 'ip' : 'ipv6'],
    addresses(box.source),
    box.sourcePort?.map(portPhrase) ?? [''],
    addresses(box.destination),
    box.destinationPort?.map(portPhrase) ?? [''],
    icmpPhrases(box),
    box.tcpFlags ? (flagPhrases(box.tcpFlags, dialect) ?? refuse('TCP flags, other than "established"')) : [''],
    [custom.join()],
    [options.map((name) => `option ${OPTION_NAMES[name] ?? name}`).join()],
    box.tos ? (tosPhrases(box.tos, dialect) ?? refuse('a TOS value that is no DSCP')) : [''],
    [log ? 'log' : ''],
    times,
    [box.fragment ? 'fragments' : ''],
  ]);
}
