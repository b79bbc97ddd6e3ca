import { z } from 'zod';
import { addressEntry, lifetime, pageByName, time } from './common.js';

const table = z.string().min(1).max(255).optional().describe('By default, every run-time table that only blocks.');

export const unblockRequest = z.strictObject({ addresses: z.array(addressEntry).min(1).max(10_000), table });
export type UnblockRequest = z.output<typeof unblockRequest>;

export const blockRequest = unblockRequest.extend({
  expiresInSeconds: lifetime.optional(),
  reason: z.string().max(500).default(''),
});
export type BlockRequest = z.output<typeof blockRequest>;

export const blockView = z.object({
  cidr: z.string(),
  table: z.string().nullable(),
  reason: z.string(),
  author: z.string(),
  createdAt: time,
  expiresAt: time.nullable(),
});
export type BlockView = z.output<typeof blockView>;

export const blockQuery = pageByName.extend({
  address: addressEntry.optional().describe('Only blocks that overlap it.'),
});
export type BlockQuery = z.output<typeof blockQuery>;

export const reachView = z.object({
  firewall: z.string(),
  effect: z.enum(['full', 'partial', 'none']).describe('What its rules do with a block.'),
  detail: z.string(),
  delivery: z.enum(['applied', 'pending', 'offline', 'no-agent']).describe('Of the newest list of blocks.'),
});
export type ReachView = z.output<typeof reachView>;

export const reachQuery = pageByName.extend({ address: addressEntry, table });
export type ReachQuery = z.output<typeof reachQuery>;

export const blockResult = z.object({ blocks: z.array(blockView), firewalls: z.array(reachView) });
export type BlockResult = z.output<typeof blockResult>;
