import { z } from 'zod';
import { callerView } from './access.js';
import { time } from './common.js';

export const sessionView = callerView.extend({
  csrfToken: z.string().describe('Send it as X-CSRF-Token with every request. The cookie is worth nothing alone.'),
  expiresAt: time,
});
export type SessionView = z.output<typeof sessionView>;

/** What an event can say has changed. `rollouts` covers revisions too. */
export type Topic = 'firewalls' | 'rollouts' | 'blocks' | 'counters' | 'audit';
