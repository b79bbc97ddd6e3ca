import { z } from 'zod';
import type { Finding, FirewallDiff } from '../../compiler/index.js';
import { diagnostics, firewallName, selector, time } from './common.js';

const bytes = z
  .string()
  .meta({ contentEncoding: 'base64' })
  .transform((text, context) => {
    const decoded = Buffer.from(text, 'base64');
    // Node skips what is not base64, which would turn a policy that was sent as plain text into noise.
    const again = decoded.toString('base64');
    if (again !== text && again !== text.replace(/\s+/g, '')) context.addIssue('expected base64');
    return decoded;
  });
const failure = z.strictObject({ error: z.string().max(2000) });
const name = z.string().max(4096);

export const planOptions = z.strictObject({
  firewalls: z.array(firewallName).min(1).optional(),
  label: selector.optional(),
  retry: z
    .boolean()
    .default(false)
    .describe('Send a bundle again to agents that could not apply it or rolled it back.'),
  quick: z
    .boolean()
    .default(false)
    .describe('Leave out the traffic and findings. Tests and lock-out proofs still run.'),
  base: z.int().min(0).optional().describe('Refuse if a revision after this one has changed one of the firewalls.'),
});
export type PlanOptions = z.output<typeof planOptions>;

export const planRequest = planOptions.extend({
  path: name.min(1).describe('Names the file in diagnostics. The controller never opens it.'),
  content: bytes,
  externals: z
    .strictObject({
      files: z.record(name, z.union([bytes, failure])).default({}),
      names: z.record(name, z.union([z.array(z.string().max(64)), failure])).default({}),
    })
    .prefault({}),
  externalsFrom: z.int().min(1).optional().describe('A revision whose files and names stand in for those not given.'),
  target: z.string().max(64).optional(),
});
export type PlanRequest = z.output<typeof planRequest>;
export type PlanBody = z.input<typeof planRequest>;

const outcome = z.enum(['changed', 'unchanged', 'failed', 'inactive']);
export type Outcome = z.output<typeof outcome>;

const access = z.object({
  verdict: z.enum(['proved', 'conditional', 'locked-out', 'unknown']),
  notes: z.array(z.string()),
});
/** Whether agents still reach the controller under a firewall's new rules. */
export type Access = z.output<typeof access>;

const planGroup = z.object({
  firewalls: z.array(z.string()).describe('All that follows is the same for each of these.'),
  outcome,
  target: z.string().nullable(),
  notes: z.array(z.string()),
  diagnostics,
  access: access.nullable(),
  diff: z.custom<FirewallDiff>().nullable().describe('As from `glacis diff --json`, for the first firewall.'),
  findings: z
    .array(z.custom<Finding>())
    .describe('The new ones, as from `glacis check --json`, for the first firewall.'),
});
export type PlanGroup = z.output<typeof planGroup>;

const tests = z.object({ passed: z.number(), failures: diagnostics }).describe('A test counts once for each firewall.');
export type TestResults = z.output<typeof tests>;

export const planView = z.object({
  id: z.string(),
  author: z.string(),
  path: z.string(),
  restores: z.number().nullable(),
  createdAt: time,
  expiresAt: time,
  diagnostics,
  tests,
  groups: z.array(planGroup),
});
export type PlanView = z.output<typeof planView>;

export const revisionSummary = z.object({
  revision: z.number(),
  createdAt: time,
  author: z.string(),
  message: z.string(),
  path: z.string(),
  sha256: z.string(),
  restores: z.number().nullable().describe('The revision that it goes back to.'),
});
export type RevisionSummary = z.output<typeof revisionSummary>;

export const revisionView = revisionSummary.extend({
  diagnostics,
  firewalls: z.array(z.object({ firewall: z.string(), outcome, target: z.string().nullable(), diagnostics })),
});
export type RevisionView = z.output<typeof revisionView>;
