import { z } from 'zod';
import type { Finding, FirewallDiff } from '../../compiler/index.js';
import { FIELD_NAMES } from '../inspection/field-names.js';
import { diagnostics, firewallName, selector, wholeNumber } from './common.js';
import { planRequest } from './plans.js';

const place = { file: z.string(), line: z.number() };
const id = z.string().min(1).max(4096);
const findings = z.array(z.custom<Finding>()).describe('As from `glacis check --json`.');

export const gridQuery = z.strictObject({ firewall: firewallName });
export type GridQuery = z.output<typeof gridQuery>;

const gridObject = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.string(),
  value: z.string().describe('What it stands for, in words.'),
  comment: z.string(),
  implicit: z.boolean().describe('Nobody defined it: it is built in, or written in place.'),
  members: z.array(z.string()),
  ...place,
});
export type GridObject = z.output<typeof gridObject>;

const field = z.object({ negated: z.boolean(), objects: z.array(z.string()) });
export type GridField = z.output<typeof field>;

const fieldName = z.enum(FIELD_NAMES);
export type FieldName = z.output<typeof fieldName>;

const gridRule = z.object({
  id: z.string(),
  position: z.number(),
  name: z.string(),
  comment: z.string(),
  disabled: z.boolean(),
  action: z.string(),
  direction: z.enum(['in', 'out', 'both']),
  fields: z.partialRecord(fieldName, field).describe('One that is absent matches anything.'),
  also: z.array(field).optional().describe('Further service fields, all of which must match.'),
  branch: z.string().optional().describe('The id of the rule set that it leads to.'),
  masquerade: z.boolean().optional(),
  newPorts: z.array(z.string()).optional(),
  options: z.array(z.string()),
  ...place,
});
export type GridRule = z.output<typeof gridRule>;

const gridRuleSet = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.enum(['policy', 'nat', 'routing']),
  top: z.boolean().describe('Otherwise only a branch leads to it.'),
  notes: z.array(z.string()),
  rules: z.array(gridRule),
});
export type GridRuleSet = z.output<typeof gridRuleSet>;

const automaticRule = z.object({
  id: z.string(),
  name: z.string(),
  action: z.string(),
  last: z.boolean().describe('It comes after the written rules, not before them.'),
});
export type AutomaticRule = z.output<typeof automaticRule>;

export const gridView = z.object({
  firewall: z.string(),
  target: z.string(),
  ruleSets: z.array(gridRuleSet),
  automatic: z.array(automaticRule).describe("The rules that the firewall's options add."),
  objects: z.array(gridObject).describe('As this firewall sees them.'),
  diagnostics,
});
export type GridView = z.output<typeof gridView>;

export const findingsView = z.object({ findings, more: z.number().describe('Left out.'), diagnostics });
export type FindingsView = z.output<typeof findingsView>;

export const usesQuery = gridQuery.extend({ object: id });
export type UsesQuery = z.output<typeof usesQuery>;

const use = z.object({
  firewalls: z.array(z.string()),
  kind: gridRuleSet.shape.kind,
  ruleSet: z.string(),
  ...gridRule.pick({ id: true, position: true, name: true, action: true, disabled: true }).shape,
  field: z.string(),
  negated: z.boolean(),
  through: z.string().nullable().describe('The group or host in the rule that holds the object.'),
});
export type Use = z.output<typeof use>;

export const usesView = z.object({
  rules: z.array(use),
  more: z.number().describe('Rules left out.'),
  groups: z.array(z.object({ id: z.string(), name: z.string() })),
  tests: z.array(z.string()),
});
export type UsesView = z.output<typeof usesView>;

export const generatedQuery = gridQuery.extend({ rule: id, optimized: z.stringbool().default(true) });
export type GeneratedQuery = z.output<typeof generatedQuery>;

const generatedLine = z.object({ ...place, within: z.string().describe('Its chain or list.'), text: z.string() });
export type GeneratedLine = z.output<typeof generatedLine>;

export const generatedView = z.object({
  target: z.string(),
  inferred: z.boolean().describe('No line names the rule, so these are the ones that would go if it were disabled.'),
  lines: z.array(generatedLine),
  more: z.number().describe('Left out.'),
});
export type GeneratedView = z.output<typeof generatedView>;

export const diffQuery = gridQuery.extend({ base: wholeNumber });
export type DiffQuery = z.output<typeof diffQuery>;

export const diffView = z.object({ diff: z.custom<FirewallDiff>().describe('As from `glacis diff --json`.') });
export type DiffView = z.output<typeof diffView>;

export const sourceView = z.object({
  path: z.string(),
  target: z.string().optional(),
  firewalls: z.array(z.string()).optional(),
  label: selector.optional(),
  sha256: z.string(),
  files: z.array(z.object({ name: z.string(), sha256: z.string() })).describe('Included files and tables.'),
});
export type SourceView = z.output<typeof sourceView>;

export const fileQuery = z.object({ file: id.optional().describe('One that was pushed with the policy.') });

export const checkRequest = planRequest
  .omit({ retry: true, base: true })
  .extend({ quick: z.boolean().default(false).describe('Only read it. Do not compile or analyse.') });
export type CheckRequest = z.output<typeof checkRequest>;

export const checkView = findingsView.extend({
  tests: z.object({ passed: z.number(), failed: z.number() }),
  targets: z.array(z.string()).describe('All that this controller can compile for.'),
  missing: z.array(z.string()).describe('Files that the policy names, and that were not given.'),
});
export type CheckView = z.output<typeof checkView>;
