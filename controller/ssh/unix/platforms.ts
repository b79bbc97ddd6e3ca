// For each target, the files that its steps in deploy/push/ read.
import type { Artifact } from '../../../proto/messages.js';
import { ipfilter, ipfw, pf } from './bsd-files.js';
import type { Contents, Files } from './files.js';
import { iptables, nftables } from './linux-files.js';

export interface Platform {
  readonly isForLinux: boolean;
  files(artifact: Artifact, contents: Contents): Files;
}

export const PLATFORMS: ReadonlyMap<string, Platform> = new Map([
  ['nftables', { isForLinux: true, files: nftables }],
  ['iptables', { isForLinux: true, files: iptables }],
  ['pf', { isForLinux: false, files: pf }],
  ['ipfilter', { isForLinux: false, files: ipfilter }],
  ['ipfw', { isForLinux: false, files: ipfw }],
]);
