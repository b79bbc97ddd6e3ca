import { addressList, intersect, isEmpty, subtract, union } from '../../compiler/address-list/index.js';

/** Whether a table's download may connect to `address`, which it found for `hostname`. */
export type Reach = (address: string, hostname: string) => boolean;

/** The host itself, its links, and where clouds hand out credentials. */
const CLOSED = [
  ...['0.0.0.0/8', '127.0.0.0/8', '169.254.0.0/16', '224.0.0.0/3', '100.100.100.200', '168.63.129.16'],
  ...['::/96', 'fe80::/10', 'ff00::/8', 'fd00:ec2::/64', 'fd20:ce::/64'],
];

export interface ReachRules {
  readonly ownAddresses: () => readonly string[];
  /** Networks that the host's configuration opens. */
  readonly opened: readonly string[];
  /** A host that a person on this machine has named, which may be anywhere. */
  readonly namedHost?: string;
}

/**
 * Services that trust whoever is on the host must not answer to whoever writes the policy. Private networks are open:
 * feeds live there, and a policy's author can already open the firewall to them.
 */
export function reachOf({ ownAddresses, opened, namedHost }: ReachRules): Reach {
  return (address, hostname) => {
    if (hostname === namedHost) return true;
    const closed = subtract(union(addressList(CLOSED), addressList(ownAddresses())), addressList(opened));
    return isEmpty(intersect(addressList([address.replace(/%.*/, '')]), closed));
  };
}

export function hostnameOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, '') : undefined;
}
