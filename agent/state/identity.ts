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
}

export interface Enrolment {
  readonly identity?: Identity;
  /** From earlier enrolments. They vouch only for a bundle that is on disk already. */
  readonly former: readonly Trust[];
}

export function openEnrolment(stateDir: string): Promise<Document<Enrolment>> {
  return Document.open<Enrolment>(stateDir, 'identity', { former: [] });
}
