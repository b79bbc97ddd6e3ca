import { z } from 'zod';
import { bigNumber, diagnostics, firewallName, labels, pageByName, selector, time } from './common.js';

export const firewallState = z.enum([
  'in-sync',
  'pending',
  'confirming',
  'refused',
  'offline',
  'no-policy',
  'no-agent',
]);
export type FirewallState = z.output<typeof firewallState>;

const agentView = z.object({
  id: z.string(),
  connected: z.boolean(),
  version: z.string(),
  hostname: z.string(),
  address: z.string().nullable(),
  ownAddresses: z.array(z.string()).describe('From which it dials the controller, before any NAT.'),
  enrolledAt: time,
  lastSeenAt: time.nullable(),
  confirmedAt: time.nullable().describe('When it last proved that a new bundle lets it reach the controller.'),
  certificateExpiresAt: time.nullable(),
  keyId: z.string().describe('Of the signing key that it trusts.'),
});
export type AgentView = z.output<typeof agentView>;

const slotView = z.object({
  name: z.string(),
  label: z.string(),
  kind: z.string(),
  entries: z.number(),
  sample: z.array(z.string()),
  refreshedAt: time.nullable(),
  badLines: z.number(),
});
export type SlotView = z.output<typeof slotView>;

export const firewallView = z.object({
  name: z.string(),
  labels,
  state: firewallState,
  policy: z
    .object({ revision: z.number(), errors: diagnostics })
    .nullable()
    .describe('The last revision that was compiled for it, and why that failed, if it did.'),
  wanted: z
    .object({
      revision: z.number(),
      serial: bigNumber,
      target: z.string(),
      basis: z.number().describe('The newest revision that compiles to the same rules.'),
    })
    .nullable(),
  running: z.object({ revision: z.number(), serial: bigNumber, confirmed: z.boolean() }).nullable(),
  agent: agentView.nullable(),
  ssh: z
    .object({ endpoint: z.string(), via: z.string().nullable() })
    .nullable()
    .describe('Set if the controller pushes to it over SSH. `agent` then tells of those visits.'),
  refusal: z.object({ reason: z.string(), detail: z.string(), at: time.nullable() }).nullable(),
  slots: z.array(slotView),
  alerts: z.array(z.object({ kind: z.string(), subject: z.string(), detail: z.string(), since: time.nullable() })),
  drift: z.object({ repairs: z.number(), lastAt: time.nullable(), lastDetail: z.string() }).nullable(),
});
export type FirewallView = z.output<typeof firewallView>;

export const firewallQuery = pageByName.extend({ label: selector.optional() });
export type FirewallQuery = z.output<typeof firewallQuery>;

export const reloadRequest = z.strictObject({ firewalls: z.array(firewallName).optional() });
export type ReloadRequest = z.output<typeof reloadRequest>;

export const reloadView = z.object({ asked: z.array(z.string()), unreachable: z.array(z.string()) });
export type ReloadView = z.output<typeof reloadView>;
