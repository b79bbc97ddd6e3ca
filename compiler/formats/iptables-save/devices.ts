/** The output of `ip -j addr`, an optional extra of an import. */
import { PolicyError } from '../../diagnostic.js';
import { parseCidr } from '../../model/ip.js';

/** Each interface's addresses, or `dynamic`. */
export type Devices = Map<string, string[] | 'dynamic'>;

interface Link {
  readonly ifname: string;
  readonly addr_info?: readonly { local?: string; prefixlen?: number; scope?: string; dynamic?: boolean }[];
}

export function parseDevices(text: string, file: string, devices: Devices): void {
  try {
    for (const { ifname, addr_info: listed = [] } of JSON.parse(text) as Link[]) {
      if (ifname === undefined && listed.length === 0) continue;
      if (typeof ifname !== 'string') throw new Error('an entry has no "ifname"');
      const addresses = listed.filter(({ local, scope }) => local !== undefined && scope !== 'link');
      if (addresses.some(({ local, prefixlen }) => typeof local !== 'string' || typeof prefixlen !== 'number'))
        throw new Error(`an address of "${ifname}" needs text as "local" and a number as "prefixlen"`);
      const cidrs = addresses.map(({ local, prefixlen }) => `${local}/${prefixlen}`);
      const stray = cidrs.find((cidr) => !parseCidr(cidr));
      if (stray) throw new Error(`"${stray}" is not an address`);
      const fixed = cidrs.filter((_, index) => !addresses[index]?.dynamic);
      const leased = addresses.some(({ dynamic, local }) => dynamic && !local?.includes(':'));
      devices.set(ifname, leased || fixed.length === 0 ? 'dynamic' : fixed);
    }
  } catch (error) {
    throw new PolicyError({ file, line: 1 }, `this is not the output of "ip -j addr": ${(error as Error).message}`);
  }
}
