import { LRUCache } from 'lru-cache';
import ssh2, { type ParsedKey } from 'ssh2';
import { sha256 } from '../../../proto/signing.js';

export const NEEDS_PASSPHRASE = 'it needs a passphrase';
const KEPT_MS = 3600_000;

/** A passphrase is made to be slow, and would hold up the event loop at every visit. */
const unlocked = new LRUCache<string, ParsedKey>({ ttl: KEPT_MS, ttlAutopurge: true, updateAgeOnGet: true });

/** The key, or why it cannot be used. */
export function privateKeyOf(text: string, passphrase?: string): ParsedKey | string {
  const name = sha256(`${passphrase}\n${text}`).toString('hex');
  const known = unlocked.get(name);
  const key = known ?? (ssh2.utils.parseKey(text, passphrase) as ParsedKey | Error | undefined);
  if (key instanceof Error) {
    if (/no passphrase given/.test(key.message)) return NEEDS_PASSPHRASE;
    if (/bad passphrase/i.test(key.message)) return 'the passphrase is wrong';
    return 'it is not an Ed25519, ECDSA or RSA key in the form that ssh-keygen writes';
  }
  if (!key?.isPrivateKey()) return 'it is a public key, and the private one is needed';
  if (!known && passphrase) unlocked.set(name, key);
  return key;
}

export function faultOfKey(text: string, passphrase?: string): string | undefined {
  const key = privateKeyOf(text, passphrase);
  return typeof key === 'string' ? key : undefined;
}
