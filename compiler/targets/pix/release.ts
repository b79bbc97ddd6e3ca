import { versionOf } from '../cisco/host.js';
import type { Report } from '../cisco/report.js';

/** What a version of the software can do. */
export interface Release {
  /** Such as `pix 8.4` or `fwsm 3.2`. */
  readonly name: string;
  /** It has the command modes of 7.0: `interface`, `clear configure`. Also IPv6, time ranges and optional NAT. */
  readonly modular: boolean;
  /** Entries start with `extended`, lists can be outbound, and interfaces can share a security level. */
  readonly extended: boolean;
  readonly objectGroups: boolean;
  /** Remarks, logging entries, and NAT by access list. */
  readonly policyNat: boolean;
  /** An entry can name an interface's address. */
  readonly namesInterfaces: boolean;
  readonly controlPlane: boolean;
  /** Lists see the real destination, and NAT is one ordered table. */
  readonly twiceNat: boolean;
  /** `pat-pool`, `no-proxy-arp` and `route-lookup`. */
  readonly natOptions: boolean;
  /** One list holds both families, and matches ICMP codes. */
  readonly unified: boolean;
}

export function releaseOf(report: Report): Release {
  const fwsm = report.firewall.firewall.platform === 'fwsm';
  const [major, minor = 0] = versionOf(report, ['pix', 'fwsm']) ?? [fwsm ? 4 : 9];
  const given = major * 100 + minor;
  if (fwsm ? given < 203 || major > 4 : given < 601)
    throw report.refusal(`the supported versions are ${fwsm ? 'FWSM 2.3 to 4.1' : 'PIX 6.1 and later'}`);
  const like = fwsm ? (major < 3 ? 603 : 700) : given;
  return {
    name: `${fwsm ? 'fwsm' : 'pix'} ${major}.${minor}`,
    modular: like >= 700,
    extended: like >= 700 || fwsm,
    objectGroups: like >= 602,
    policyNat: like >= 603,
    namesInterfaces: like >= 603 && !fwsm,
    controlPlane: like >= 800,
    twiceNat: like >= 803,
    natOptions: like >= 804,
    unified: like >= 900,
  };
}
