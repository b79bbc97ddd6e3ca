import { PolicyError } from '../../diagnostic.js';
import type { FirewallOptions, Semantics } from '../../model/firewall.js';
import { parseCidr } from '../../model/ip.js';
import { parseTimeZone } from '../../model/time-zone.js';
import { REJECTIONS } from './form.js';
import { choice, entriesOf, flag, Keys, mapOf, parsed, text, type Reader } from './keys.js';
import { logSettings } from './rule-parts.js';

/** The options that are on or off, with their field in the model and their default. */
export const SWITCHES = {
  'accept-established': ['acceptEstablished', true],
  'accept-loopback': ['acceptLoopback', true],
  'accept-neighbour-discovery': ['acceptNeighbourDiscovery', true],
  'drop-invalid': ['dropInvalid', true],
  'log-invalid': ['logInvalid', false],
  'drop-new-without-syn': ['dropNewWithoutSyn', false],
  'firewall-in-any': ['firewallIsPartOfAny', true],
  'local-nat': ['localNat', false],
  'add-nat-addresses': ['addNatAddresses', false],
  'clamp-mss': ['clampMss', false],
  bridging: ['bridging', false],
  'log-all': ['logAll', false],
} as const;
type Switch = keyof typeof SWITCHES;

const USUAL_LOG_PREFIX = '%R %N %A: ';

const forwarding: Reader<FirewallOptions['forwarding']> = (node, what) => {
  if (node.kind !== 'map') return { 4: flag(node, what), 6: flag(node, what) };
  const keys = new Keys('families', node, what);
  return { 4: keys.get('ipv4', flag), 6: keys.get('ipv6', flag) };
};

const kernel: Reader<Record<string, string>> = (node, what) => {
  const value = parsed('numbers or words', (written) => (/^[\w ,.:-]+$/.test(written) ? written : undefined));
  const settings = [...entriesOf(node, what)].map(([key, entry]): [string, string] => {
    if (!/^\w[\w.@-]*(\/\w[\w.@-]*)+$/.test(key))
      throw new PolicyError(entry.at, `"${key}" is not a path under /proc/sys/net, such as ipv4/tcp_syncookies`);
    return [key, value(entry.value, `"${key}"`)];
  });
  return Object.fromEntries(settings);
};

export function readOptions(keys: Keys<'options'>, semantics: Semantics): FirewallOptions {
  if (semantics === 'glacis') keys.refuse(['firewall-in-any', 'local-nat'], 'needs "semantics: fwbuilder"');
  const switches = Object.entries(SWITCHES).map(([key, [name, usual]]) => [
    name,
    keys.get(key as Switch, flag) ?? usual,
  ]);
  const [ipv4Unmanaged = false, ipv6Unmanaged = false] = (['ipv4', 'ipv6'] as const).map(
    (key) => keys.get(key, choice(['filter', 'unmanaged'])) === 'unmanaged',
  );
  if (ipv4Unmanaged && ipv6Unmanaged) keys.refuse(['ipv4'], 'and "ipv6" cannot both be unmanaged');
  const log = keys.get('log', logSettings);
  return {
    ...(Object.fromEntries(switches) as Record<(typeof SWITCHES)[Switch][0], boolean>),
    natOrder: keys.get('nat-order', choice(['split', 'before-policy'] as const)) ?? 'split',
    timeZone: keys.get('time-zone', parsed('a time zone such as Europe/Berlin', parseTimeZone)) ?? 'UTC',
    ipv4Unmanaged,
    ipv6Unmanaged,
    sshFrom: keys.get('ssh-from', parsed('an address or network', parseCidr)),
    rejectWith: keys.get('reject-with', choice(REJECTIONS)),
    log: { ...log, prefix: log?.prefix ?? (semantics === 'glacis' ? USUAL_LOG_PREFIX : undefined) },
    forwarding: keys.get('forwarding', forwarding) ?? {},
    kernel: keys.get('kernel', kernel) ?? {},
    dataDirectory: keys.get('data-directory', text) ?? '',
    scriptBefore: keys.text('script-before'),
    scriptAfter: keys.text('script-after'),
    platform: keys.get('platform', mapOf(text)),
  };
}
