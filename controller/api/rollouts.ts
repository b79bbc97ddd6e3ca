import { z } from 'zod';
import { selector, time, wholeNumber } from './common.js';

const WEEK = 7 * 86_400;
const MAX_WAIT_MS = 10_000;
const amount = z.string().regex(/^(\d{1,6}|(100|\d{1,2})%)$/, 'expected a number or a percentage');

const strategy = z.strictObject({
  waves: z
    .array(
      selector.refine(
        (text) => !/^\d+%?$/.test(text) || (amount.safeParse(text).success && parseInt(text) > 0),
        'expected at least 1, and at most 100%',
      ),
    )
    .max(50)
    .optional()
    .describe(
      'Each is a label selector, a number or a percentage. The rest come last. By default, the label `canary`.',
    ),
  soakSeconds: z.int().min(0).max(WEEK).default(30).describe('Between waves.'),
  maxFailures: amount.default('0'),
  timeoutSeconds: z.int().min(1).max(WEEK).default(180).describe('For each firewall to confirm.'),
  onFailure: z.enum(['roll-back', 'pause']).default('roll-back'),
});
export type Strategy = z.output<typeof strategy>;

export const progressQuery = z.object({
  waitMs: wholeNumber
    .pipe(z.number().max(MAX_WAIT_MS))
    .default(0)
    .describe('While it is running or rolling back, wait up to this long for its state to change.'),
});

export const rolloutRequest = z.strictObject({
  plan: z.string().max(64),
  message: z.string().max(2000).default(''),
  force: z.boolean().default(false).describe('Go ahead although an agent would be locked out.'),
  strategy: strategy.prefault({}),
});
export type RolloutRequest = z.output<typeof rolloutRequest>;
export type RolloutBody = z.input<typeof rolloutRequest>;

export const abortRequest = z.strictObject({
  keep: z.boolean().default(false).describe('Leave the new rules on the firewalls that have them.'),
});

export const rolloutState = z.enum(['running', 'paused', 'rolling-back', 'completed', 'rolled-back', 'aborted']);
export type RolloutState = z.output<typeof rolloutState>;

const memberState = z.enum([
  'waiting',
  'sent',
  'confirmed',
  'failed',
  'offline',
  'no-agent',
  'reverting',
  'reverted',
  'kept',
]);
export type MemberState = z.output<typeof memberState>;

export const memberView = z.object({
  firewall: z.string(),
  wave: z.number(),
  state: memberState,
  detail: z.string().nullable(),
  since: time,
  previousRevision: z.number().nullable().describe('Whose rules it had before.'),
});
export type MemberView = z.output<typeof memberView>;

export const rolloutView = z.object({
  id: z.number(),
  revision: z.number(),
  author: z.string(),
  state: rolloutState,
  reason: z.string().nullable(),
  createdAt: time,
  finishedAt: time.nullable(),
  strategy,
  wave: z.number().describe('The last that has begun, from 1.'),
  soakUntil: time.nullable(),
  waves: z.array(z.partialRecord(memberState, z.number())).describe('How many firewalls are in each state.'),
});
export type RolloutView = z.output<typeof rolloutView>;
