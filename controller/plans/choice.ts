import { listFirewalls, TARGET_NAMES, type FirewallSummary, type Policy } from '../../compiler/index.js';
import { hasLabels } from '../labels.js';
import type { Source } from './job.js';

/** The firewalls to plan for, or why there are none. One that is asked for by name counts as active. */
export function choose(policy: Policy, { target, firewalls, label }: Source): FirewallSummary[] | string {
  if (target !== undefined && !TARGET_NAMES.includes(target))
    return `there is no target ${JSON.stringify(target)}: choose from ${TARGET_NAMES.join(', ')}`;
  const all = new Map(listFirewalls(policy).map((summary) => [summary.name, summary]));
  const unknown = firewalls?.find((name) => !all.has(name));
  if (unknown !== undefined) return `the policy has no firewall ${JSON.stringify(unknown)}`;
  const named = firewalls
    ? [...new Set(firewalls)].map((name) => ({ ...all.get(name)!, inactive: false }))
    : [...all.values()];
  const chosen = named.filter((summary) => hasLabels(summary.labels, label));
  if (chosen.some(({ inactive }) => !inactive)) return chosen;
  return `the policy has no active firewall${label === undefined ? '' : ` with the label ${label}`}`;
}
