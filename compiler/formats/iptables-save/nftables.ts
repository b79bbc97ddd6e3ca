/** nftables code for common iptables extensions that the model lacks. Each holds for exactly the same packets. */
import type { Family } from '../../model/ip.js';
import { parseMasked } from '../../model/services.js';
import { WHOLE_MARK } from '../../resolve/marks.js';
import { hex } from '../../targets/linux/text.js';
import { clauseCode, type Clause, type Option } from './clauses.js';

type Translate = (value: string, is: string, family: Family) => string | undefined;

const range = (value: string): string | undefined =>
  /^\d+([:-]\d+)?$/.test(value) ? value.replace(':', '-') : undefined;
const hopLimit = (family: Family): string => (family === 4 ? 'ip ttl' : 'ip6 hoplimit');

const compared =
  (selector: string, read: (value: string) => string | undefined): Translate =>
  (value, is) =>
    read(value) && `${selector} ${is}${read(value)}`;
const word =
  (words: RegExp) =>
  (value: string): string | undefined =>
    words.test(value) ? value.toLowerCase() : undefined;
const ordered =
  (sign: string): Translate =>
  (value, is, family) =>
    is === '' && /^\d+$/.test(value) ? `${hopLimit(family)} ${sign} ${value}` : undefined;
const positive =
  (translate: Translate): Translate =>
  (value, is, family) =>
    is === '' ? translate(value, is, family) : undefined;

const ADDRESS_TYPE = word(/^(LOCAL|BROADCAST|MULTICAST)$/);

const MATCHES = new Map<string, Translate>(
  Object.entries({
    'addrtype --dst-type': compared('fib daddr type', ADDRESS_TYPE),
    'addrtype --src-type': compared('fib saddr type', ADDRESS_TYPE),
    'pkttype --pkt-type': compared('meta pkttype', word(/^(unicast|broadcast|multicast)$/)),
    'length --length': compared('meta length', range),
    'sctp --dport': compared('sctp dport', range),
    'sctp --sport': compared('sctp sport', range),
    'rt --rt-type': compared('rt type', range),
    // To nftables, a packet with no owner fails a negated test too.
    'owner --gid-owner': positive(compared('meta skgid', range)),
    'owner --uid-owner': positive(compared('meta skuid', range)),
    'conntrack --ctstate': positive(compared('ct status', word(/^[SD]NAT$/))),
    'ttl --ttl-gt': ordered('>'),
    'ttl --ttl-lt': ordered('<'),
    'hl --hl-gt': ordered('>'),
    'hl --hl-lt': ordered('<'),
    'connmark --mark': (value, is) => {
      const bits = parseMasked(value, WHOLE_MARK);
      return bits && `ct mark & ${hex(bits.mask)} ${is || '== '}${hex(bits.value)}`;
    },
  } satisfies Record<string, Translate>),
);

export function nftablesMatch({ name, options }: Clause, family: Family): string | undefined {
  const translate = ({ name: option, negated, values: [value = '', more] }: Option): string | undefined =>
    more === undefined ? MATCHES.get(`${name} ${option}`)?.(value, negated ? '!= ' : '', family) : undefined;
  const parts = options.map(translate);
  return parts.length > 0 && parts.every(Boolean) ? parts.join(' ') : undefined;
}

const TARGETS: readonly [RegExp, (family: Family, ...found: string[]) => string][] = [
  [/^TRACE$/, () => 'meta nftrace set 1'],
  [/^(NOTRACK|CT --notrack)$/, () => 'notrack'],
  [/^CONNMARK --save-mark( --nfmask 0xffffffff --ctmask 0xffffffff)?$/, () => 'ct mark set meta mark'],
  [
    /^MARK --set-xmark (0x[\da-f]+)\/(0x[\da-f]+)$/,
    (_, value = '', mask) => `meta mark set meta mark & ${hex(~Number(mask))} ^ ${value}`,
  ],
  [/^DSCP --set-dscp (0x[\da-f]+)$/, (family, value = '') => `${family === 4 ? 'ip' : 'ip6'} dscp set ${value}`],
  [/^MASQUERADE --random-fully$/, () => 'masquerade fully-random'],
  [
    /^NFQUEUE --queue-num (\d+)( --queue-bypass)?$/,
    (_, number = '', bypass) => `queue num ${number}${bypass ? ' bypass' : ''}`,
  ],
  [
    /^REJECT --reject-with icmp6-(no-route|policy-fail|reject-route)$/,
    (_, type = '') => `reject with icmpv6 type ${type}`,
  ],
];

export function nftablesTarget(target: Clause, family: Family): string | undefined {
  const code = clauseCode('-j', target).slice('-j '.length);
  for (const [pattern, write] of TARGETS) {
    const found = pattern.exec(code);
    if (found) return write(family, ...found.slice(1));
  }
  return undefined;
}
