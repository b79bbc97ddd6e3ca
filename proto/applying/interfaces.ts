export interface InterfaceAddress {
  readonly device: string;
  /** An alias such as `eth0:1`, or else the device. */
  readonly label: string;
  readonly address: string;
  readonly length: number;
  /** In CIDR form. On a point-to-point link, the peer's. */
  readonly network: string;
}

/** Those of the interfaces that a name, or a wildcard such as `tun*`, matches. */
export function addressesOn(all: readonly InterfaceAddress[], pattern: string): InterfaceAddress[] {
  const matches = (name: string): boolean =>
    pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
  return all.filter(({ device, label }) => matches(device) || matches(label));
}

/** Reads `ifconfig -a` of FreeBSD, OpenBSD and NetBSD. */
export function parseIfconfig(text: string): InterfaceAddress[] {
  let device = '';
  return text.split('\n').flatMap((line) => {
    device = /^(\S+): flags=/.exec(line)?.[1] ?? device;
    const [, address, ownLength, peer, peerLength] =
      /^\s+inet6? (?:alias )?([\da-f.:]+)(?:%[^\s/]+)?(?:\/(\d+))?(?: --?> +([\da-f.:]+)(?:%[^\s/]+)?(?:\/(\d+))?)?/.exec(
        line,
      ) ?? [];
    if (!address || /\bduplicated\b/i.test(line)) return [];
    const mask = / netmask (?:0x)?([\da-f]{1,8})\b/.exec(line)?.[1];
    const written = ownLength ?? peerLength ?? / prefixlen (\d+)/.exec(line)?.[1];
    const whole = address.includes(':') ? 128 : 32;
    const length = written ? Number(written) : mask ? Math.clz32(~parseInt(mask, 16)) : whole;
    return [{ device, label: device, address, length, network: `${peer ?? address}/${length}` }];
  });
}

/** Reads `ip -o address show`, which BusyBox has too. */
export function parseIpAddresses(text: string): InterfaceAddress[] {
  return text.split('\n').flatMap((line) => {
    const [, device, address, peer, length] =
      /^\d+: (\S+)\s+inet6? ([\da-f.:]+)(?: peer ([\da-f.:]+))?\/(\d+)/.exec(line) ?? [];
    if (!device || !address || line.includes(' dadfailed')) return [];
    const label = address.includes(':') ? device : (/\s(\S+)\\/.exec(line)?.[1] ?? device);
    return [{ device, label, address, length: Number(length), network: `${peer ?? address}/${length}` }];
  });
}
