import { z } from 'zod';
import { addressEntry, firewallName } from './common.js';

const part = z.string().max(100).optional();

export const traceQuery = z.strictObject({
  firewall: firewallName.optional().describe('Where it starts. By default, the first in its way.'),
  src: z.string().max(100),
  dst: z.string().max(100),
  ...{ proto: part, sport: part, dport: part, flags: part, type: part, code: part, in: part, out: part },
  ...{ mac: part, state: part, time: part, mark: part, tos: part, user: part },
});
export type TraceQuery = z.output<typeof traceQuery>;

const flow = z.object({ src: z.string(), dst: z.string(), sport: z.number().optional(), dport: z.number().optional() });
export type Flow = z.output<typeof flow>;

const hop = z.object({
  firewall: z.string(),
  revision: z.number(),
  afterGap: z.boolean().describe('It gets here through networks that the policy does not describe.'),
  in: z.string().nullable().describe('Null if the firewall sends it.'),
  out: z.string().nullable(),
  arrives: flow,
  leaves: flow,
  verdict: z.enum(['pass', 'drop', 'reject', 'queue']),
  fate: z.string(),
  steps: z.array(
    z.object({
      stage: z.string(),
      id: z.string(),
      ruleSet: z.string(),
      position: z.number().describe('-1 for a rule that an option adds.'),
      action: z.string(),
      comment: z.string(),
      does: z.string(),
      decides: z.boolean(),
    }),
  ),
  assumed: z.array(z.string()),
});
export type TraceHop = z.output<typeof hop>;

export const traceView = z.object({
  hops: z.array(hop),
  candidates: z.array(z.string()).describe('With no hops: the firewalls that could each be the first.'),
  notes: z.array(z.string()),
});
export type TraceView = z.output<typeof traceView>;

export const listingQuery = z.strictObject({ address: addressEntry });
export type ListingQuery = z.output<typeof listingQuery>;

const listingView = z.object({
  label: z.string(),
  kind: z.string().describe('`table`, `dns`, or `compiled` for a table that is part of the rules.'),
  source: z.string(),
  listed: z.string().describe('In the set as it is in force: `yes`, `partly` or `no`.'),
  reasons: z.array(z.string()).describe('Of `source`, `central`, `added`, `hidden` and `spared`.'),
  effect: z.enum(['blocks', 'permits', 'both', 'none', 'unknown']).describe('Of being listed.'),
  firewalls: z.array(z.string()),
});
export type ListingView = z.output<typeof listingView>;

export const listingsView = z.object({
  listings: z.array(listingView),
  answered: z.number(),
  silent: z.array(z.string()).describe('Firewalls with run-time lists whose agents did not answer.'),
});
export type ListingsView = z.output<typeof listingsView>;
