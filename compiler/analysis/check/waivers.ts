import type { Diagnostics, SourcePosition } from '../../diagnostic.js';
import type { Policy } from '../../model/objects.js';
import type { Unit } from '../../resolve/units.js';
import { FINDING_KINDS, type Finding, type FindingKind } from './finding.js';

/** A line of a comment, such as `waive: shadowed, redundant (kept for the audit)`. */
const WAIVER = /^[ \t]*waive[ \t]*:[ \t]*([\w-]*(?:[ \t]*,[ \t]*[\w-]+)*)(.*)$/gim;

interface Commented {
  readonly comment: string;
  readonly at: SourcePosition;
}

export interface Sorted {
  /** Warnings first, then by kind and line. */
  readonly findings: Finding[];
  readonly waived: (Finding & { readonly reason: string })[];
}

/** The kinds of finding that a rule, rule set, firewall or object waives, each with the reason that it gives. */
function waiversOf({ comment, at }: Commented, diagnostics: Diagnostics): Map<FindingKind, string> {
  const waivers = new Map<FindingKind, string>();
  for (const [, kinds = '', rest = ''] of comment.matchAll(WAIVER)) {
    const reason = rest
      .trim()
      .replace(/^\((.*)\)$/, '$1')
      .replace(/^[:;-]\s*/, '');
    for (const kind of kinds.split(',').map((word) => word.trim().toLowerCase())) {
      if (Object.hasOwn(FINDING_KINDS, kind)) waivers.set(kind as FindingKind, reason);
      else
        diagnostics.add(
          'warning',
          at,
          `"${kind}" cannot be waived; the kinds are ${Object.keys(FINDING_KINDS).join(', ')}`,
        );
    }
  }
  return waivers;
}

export function applyWaivers(
  policy: Policy,
  units: ReadonlyMap<string, Unit>,
  all: readonly Finding[],
  diagnostics: Diagnostics,
): Sorted {
  const holders = new Map<string, Commented[]>();
  for (const object of policy.objects.values()) {
    holders.set(object.id, [object]);
    for (const rule of 'rules' in object ? object.rules : []) holders.set(rule.id, [rule, object]);
  }
  const waivers = new Map([...holders.values()].map(([holder]) => [holder, waiversOf(holder!, diagnostics)]));
  const sorted: Sorted = { findings: [], waived: [] };
  for (const finding of all) {
    const unit = units.get(finding.firewall ?? '');
    const reason = [...(holders.get(finding.id) ?? []), unit?.firewall, unit?.cluster]
      .map((holder) => waivers.get(holder)?.get(finding.kind))
      .find((text) => text !== undefined);
    if (reason === undefined) sorted.findings.push(finding);
    else sorted.waived.push({ ...finding, reason });
  }
  return sorted;
}
