import { existsSync, readFileSync } from 'node:fs';

const UID_MAP = '/proc/self/uid_map';

/** There, nft and iptables-nft cannot enlarge their socket's buffer, so a transaction may hold only about 200 kB. */
export function isInUserNamespace(): boolean {
  return existsSync(UID_MAP) && !/^\s*0\s+0\s+4294967295\s*$/.test(readFileSync(UID_MAP, 'utf8'));
}
