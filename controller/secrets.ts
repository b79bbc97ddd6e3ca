import { randomBytes } from 'node:crypto';
import { sha256 } from '../proto/signing.js';

export function newId(): string {
  return randomBytes(8).toString('hex');
}

export function newSecret(): string {
  return randomBytes(24).toString('base64url');
}

/** A secret is 192 random bits, so a fast hash protects it. */
export function hashSecret(secret: string): string {
  return sha256(secret).toString('hex');
}
