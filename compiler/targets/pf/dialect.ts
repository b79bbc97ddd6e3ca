import { PolicyError } from '../../diagnostic.js';
import type { Firewall } from '../../model/firewall.js';
import type { Platform } from '../../processors/interfaces/platform.js';

export interface Dialect {
  /** Translation is an option of filter rules, as on OpenBSD from 4.7. Otherwise it has rules of its own, before them. */
  readonly modern: boolean;
  /** The OpenBSD release whose syntax is written, times ten. */
  readonly release: number;
  /** For the file's heading. */
  readonly title: string;
}

const NEWEST = 999;
/** FreeBSD, NetBSD and macOS took pf from releases up to this one. */
const FORKED = 45;
const FORKS = /^(freebsd|netbsd|dragonfly|macos|darwin|pfsense|opnsense)/;

export function dialectOf({ platform, version, hostOs, semantics, name, at }: Firewall): Dialect {
  const older = (release: number): Dialect => ({
    modern: false,
    release,
    title: 'FreeBSD, and OpenBSD from 4.1 to 4.6',
  });
  if (FORKS.test(hostOs.toLowerCase())) return older(FORKED);
  // The version of another platform says nothing of pf.
  const written = platform === 'pf' ? version.trim() : '';
  if (written === '') {
    // To Firewall Builder, no version means the oldest.
    if (platform === 'pf' && semantics === 'fwbuilder') return older(FORKED);
    return { modern: true, release: NEWEST, title: 'OpenBSD from 6.9' };
  }
  const [, major, minor = '0'] = /^(?:ge_)?(\d{1,2})(?:\.(?:(\d)|x))?$/i.exec(written) ?? [];
  if (major === undefined)
    throw new PolicyError(
      at,
      `firewall "${name}": "${version}" is not a release of OpenBSD, such as 7.5; for FreeBSD, say so as the OS`,
    );
  const release = Number(major) * 10 + Number(minor);
  return release < 47 ? older(release) : { modern: true, release, title: `OpenBSD ${major}.${minor}` };
}

export function platformOf({ modern }: Dialect): Platform {
  return {
    name: 'pf',
    loopback: 'lo0',
    keepsState: true,
    destination: 'translated',
    source: modern ? 'original' : 'translated',
    outbound: 'noted',
  };
}
