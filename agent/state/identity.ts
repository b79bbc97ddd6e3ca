import type { SigningKey } from '../../proto/messages.js';
import { Document } from './document.js';

/** Whose bundles to accept. */
export interface Trust {
  readonly firewall: string;
  readonly keys: readonly SigningKey[];
}

export interface Identity extends Trust {
  readonly addresses: readonly string[];
  readonly caPem: string;
  readonly certificatePem: string;
  readonly privateKeyPem: string;
  /** More addresses, which the controller has told us of. */
  readonly replicas?: readonly string[];
  /** Of the last change of the signing key. */
  readonly keySerial?: string;
  /** They vouch only for a bundle that is on disk already. */
  readonly retiredKeys?: readonly SigningKey[];
}

/** In the order in which they are tried. */
export function addressesOf({ addresses, replicas = [] }: Identity): string[] {
  return [...new Set([...addresses, ...replicas])];
}

/** Whose bundles may be loaded from disk. */
export function trustOnDisk({ firewall, keys, retiredKeys = [] }: Identity): Trust {
  return { firewall, keys: [...keys, ...retiredKeys] };
}

export interface Enrolment {
  readonly identity?: Identity;
  /** From earlier enrolments. They vouch only for a bundle that is on disk already. */
  readonly former: readonly Trust[];
}

export function openEnrolment(stateDir: string): Promise<Document<Enrolment>> {
  return Document.open<Enrolment>(stateDir, 'identity', { former: [] });
}
