import type { Diagnostics, SourcePosition } from '../../diagnostic.js';
import type { Policy } from '../../model/objects.js';
import type { Unit } from '../../resolve/units.js';
import { FINDING_KINDS, type Finding, type FindingKind } from './finding.js';

/** A line of a comment, such as `waive: shadowed, redundant (kept for the audit)`. */
const WAIVER = /^[ \t]*waive[ \t]*:[ \t]*([\w-]*(?:[ \t]*,[ \t]*[\w-]+)*)(.*)$/gim;

const WAIVABLE = Object.keys(FINDING_KINDS).filter((kind) => kind !== 'test');

interface Commented {
  readonly comment: string;
  readonly waive?: readonly string[];
  readonly at: SourcePosition;
}

export interface Sorted {
  /** Warnings first, then by kind and line. */
  readonly findings: Finding[];
  readonly waived: (Finding & { readonly reason: string })[];
}

/** The kinds of finding that a rule, rule set, firewall or object waives, each with the reason that it gives. */
function waiversOf({ comment, waive, at }: Commented, diagnostics: Diagnostics): Map<FindingKind, string> {
  const waivers = new Map<FindingKind, string>();
  const listed = waive ? [['', waive.join(), comment]] : [];
  for (const [, kinds = '', rest = ''] of [...listed, ...comment.matchAll(WAIVER)]) {
    const reason = rest
      .trim()
      .replace(/^\((.*)\)$/, '$1')
      .replace(/^[:;-]\s*/, '');
    for (const kind of kinds.split(',').map((word) => word.trim().toLowerCase())) {
      if (WAIVABLE.includes(kind)) waivers.set(kind as FindingKind, reason);
      else diagnostics.add('warning', at, `"${kind}" cannot be waived; the kinds are ${WAIVABLE.join(', ')}`);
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
  // Rules of different firewalls may have one name, and so one id.
  const keyOf = (id: string, { file, line }: SourcePosition): string => `${id} ${file}:${line}`;
  const holders = new Map<string, Commented[]>();
  for (const object of policy.objects.values()) {
    holders.set(keyOf(object.id, object.at), [object]);
    for (const rule of 'rules' in object ? object.rules : []) holders.set(keyOf(rule.id, rule.at), [rule, object]);
  }
  const waivers = new Map([...holders.values()].map(([holder]) => [holder, waiversOf(holder!, diagnostics)]));
  const sorted: Sorted = { findings: [], waived: [] };
  for (const finding of all) {
    const unit = units.get(finding.firewall ?? '');
    const reason = [...(holders.get(keyOf(finding.id, finding)) ?? []), unit?.firewall, unit?.cluster]
      .map((holder) => waivers.get(holder)?.get(finding.kind))
      .find((text) => text !== undefined);
    if (reason === undefined) sorted.findings.push(finding);
    else sorted.waived.push({ ...finding, reason });
  }
  return sorted;
}
