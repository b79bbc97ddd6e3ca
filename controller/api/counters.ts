import { z } from 'zod';
import { bigNumber, firewallName, pageByName, selector, time, wholeNumber } from './common.js';

const amounts = { packets: bigNumber, bytes: bigNumber };
const instant = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], 'expected a date, or a time such as 2030-01-31T12:00:00Z')
  .transform(Date.parse);
const scope = { firewall: firewallName.optional(), label: selector.optional() };
const period = { from: instant.optional(), to: instant.optional() };

export const counterView = z.object({
  firewall: z.string(),
  ruleId: z.string(),
  ruleSet: z.string(),
  position: z.number().nullable().describe('Null for a rule that the compiler adds.'),
  action: z.string(),
  label: z.string(),
  accountingName: z.string(),
  removed: z.boolean().describe('The rule has left the policy. Its totals stay.'),
  ...amounts,
  lastHitAt: time.nullable().describe('When a report last raised the totals.'),
  since: time.nullable().describe('When the firewall was given the rule.'),
});
export type CounterView = z.output<typeof counterView>;

export const ruleQuery = pageByName.extend({
  ...scope,
  rule: z.string().optional().describe("A rule's id or accounting name."),
  unusedDays: wholeNumber.optional().describe('Only rules that were watched this long, and matched nowhere.'),
});
export type RuleQuery = z.output<typeof ruleQuery>;

export const ruleTotal = counterView.omit({ firewall: true }).extend({ firewalls: z.array(z.string()) });
export type RuleTotal = z.output<typeof ruleTotal>;

export const historyQuery = z.strictObject({
  ...scope,
  ...period,
  rule: z.string().optional().describe("A rule's id or accounting name. By default, all rules added up."),
  step: z.enum(['minute', 'hour', 'day']).optional().describe('By default, the finest that is kept for the period.'),
  by: z.enum(['total', 'rule']).default('total').describe('With `rule`, a series for each rule of one firewall.'),
});
export type HistoryQuery = z.output<typeof historyQuery>;

const point = z.object({ at: time, ...amounts, packetsPerSecond: z.number(), bytesPerSecond: z.number() });
export const historyView = z.object({
  from: time,
  to: time,
  stepSeconds: z.number(),
  series: z.array(z.object({ ruleId: z.string().nullable(), points: z.array(point) })),
});
export type HistoryView = z.output<typeof historyView>;

export const activityQuery = historyQuery.omit({ step: true }).extend({
  by: z.enum(['rule', 'firewall']).default('rule'),
  measure: z.enum(['packets', 'bytes']).default('packets'),
  points: wholeNumber.pipe(z.number().min(1).max(120)).default(60).describe('The most that a series has.'),
  limit: wholeNumber.pipe(z.number().min(1).max(20_000)).default(200).describe('The most series.'),
});
export type ActivityQuery = z.output<typeof activityQuery>;

const activitySeries = z.object({
  key: z.string().describe("A rule's id, or a firewall's name."),
  rule: counterView.pick({ ruleSet: true, position: true, action: true, label: true }).nullable(),
  firewall: z.string().describe('The first of the firewalls that have counted for it.'),
  firewalls: z.number(),
  amount: z.number().describe('In the period. Past 2^53 it is rounded, as the values are.'),
  lifetime: bigNumber,
  lastHitAt: time.nullable(),
  values: z.array(z.number()).describe('The amount in each step.'),
});
export type ActivitySeries = z.output<typeof activitySeries>;

export const activityView = z.object({
  from: time,
  to: time,
  stepSeconds: z.number(),
  series: z.array(activitySeries).describe('Of all that have ever counted, the busiest in the period first.'),
  more: z.number().describe('Series past the limit.'),
  rest: z.array(z.number()).describe('Their values, added up.'),
});
export type ActivityView = z.output<typeof activityView>;

export const accountingQuery = z.strictObject({
  ...scope,
  ...period,
  all: z.stringbool().default(false).describe('Every rule, not only Accounting rules.'),
  format: z.enum(['json', 'csv']).default('json'),
});
export type AccountingQuery = z.output<typeof accountingQuery>;

export const accountingView = z.object({
  from: time.nullable(),
  to: time,
  rows: z.array(counterView.omit({ lastHitAt: true, since: true, removed: true })),
});
export type AccountingView = z.output<typeof accountingView>;
