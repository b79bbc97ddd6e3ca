import { z } from 'zod';
import { endpointIn } from '../../proto/address.js';
import { ROLES } from '../access/roles.js';
import { firewallName, lifetime, time } from './common.js';

const HOUR = 3600;

export const apiTokenRequest = z.strictObject({
  name: z.string().regex(/^[\p{L}\p{N}][\p{L}\p{N}_.@-]{0,99}$/u, 'expected up to 100 letters, digits and _.@-'),
  role: z.enum(ROLES),
  expiresInSeconds: lifetime.optional(),
});
export type ApiTokenRequest = z.output<typeof apiTokenRequest>;

export const callerView = z.object({ name: z.string(), role: z.enum(ROLES) });
export const apiTokenView = callerView.extend({
  id: z.string(),
  createdAt: time,
  expiresAt: time.nullable(),
  revokedAt: time.nullable(),
});
export type ApiTokenView = z.output<typeof apiTokenView>;

export const newApiToken = apiTokenView.extend({ token: z.string().describe('Shown only this once.') });
export type NewApiToken = z.output<typeof newApiToken>;

export const auditEntry = z.object({
  id: z.number(),
  at: time,
  actor: z.string(),
  address: z.string().nullable(),
  action: z.string(),
  subject: z.string(),
  detail: z.record(z.string(), z.unknown()),
});
export type AuditEntry = z.output<typeof auditEntry>;

const address = z.string().refine((text) => endpointIn(text, 1)?.port, 'expected HOST, HOST:PORT or [IPV6]:PORT');

export const enrolmentRequest = z.strictObject({
  firewall: firewallName,
  expiresInSeconds: z
    .int()
    .min(1)
    .max(30 * 24 * HOUR, 'a token lasts 30 days at most')
    .default(HOUR),
  addresses: z.array(address).min(1).max(16).optional(),
});
export type EnrolmentRequest = z.output<typeof enrolmentRequest>;

export const enrolmentTokenView = z.object({
  id: z.string(),
  firewall: z.string(),
  token: z.string(),
  addresses: z.array(z.string()),
  expiresAt: time,
  hasPolicy: z.boolean(),
  replacesAgent: z.boolean().describe('The firewall has an agent, which loses its access when this token is used.'),
});
export type EnrolmentTokenView = z.output<typeof enrolmentTokenView>;

export const signingKeyView = z.object({ keyId: z.string(), publicKeyPem: z.string() });
export type SigningKeyView = z.output<typeof signingKeyView>;
