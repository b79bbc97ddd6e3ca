import { createHash } from 'node:crypto';

/** `TYPE SHA256:…` for a public key in SSH's wire form. */
export function pinOf(key: Buffer): string {
  const type = key.length > 4 ? key.toString('latin1', 4, 4 + Math.min(64, key.readUInt32BE(0))) : '';
  const hash = createHash('sha256').update(key).digest('base64').replace(/=+$/, '');
  return `${type.replace(/[^\w@.-]/g, '') || 'unknown'} SHA256:${hash}`;
}

export const fingerprintOf = (pin: string): string => pin.slice(pin.indexOf(' ') + 1);
export const keyTypeOf = (pin: string): string | undefined => /^(\S+) /.exec(pin)?.[1];

/** Nothing has been sent to a host that raises this, not even the user's name. */
export class HostKeyError extends Error {
  constructor(
    endpoint: string,
    shown: string,
    readonly isChanged: boolean,
    isJump: boolean,
  ) {
    const fault = isChanged ? 'is NOT the one on record' : 'is not known';
    super(`${isJump ? 'the jump host ' : ''}${endpoint} shows the host key ${shown}, which ${fault}`);
  }
}

/** What a {@link HostKeyError} about a first meeting said, even after it has passed through the API. */
export function unknownKeyIn(message: string): { pin: string; isJump: boolean } | undefined {
  const [, jump, pin] = /^(the jump host )?\S+ shows the host key (\S+ \S+), which is not known/.exec(message) ?? [];
  return pin === undefined ? undefined : { pin, isJump: jump !== undefined };
}
