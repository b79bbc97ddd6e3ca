import { includesRole, type Role } from '../../access/roles.js';
import type { SessionView } from '../../api.js';
import { Store, useStore } from './store.js';

/** The half of the session that scripts hold. The other half is the cookie. */
export const session = new Store<SessionView | null>(null, { storage: 'localStorage', key: 'glacis.session.1' });

/** The session ended without the person's asking. */
export const wasCutOff = new Store(false);

/** This decides only what is offered. The controller decides what is allowed. */
export function useRole(needed: Role): boolean {
  return includesRole(useStore(session)?.role ?? 'viewer', needed);
}
