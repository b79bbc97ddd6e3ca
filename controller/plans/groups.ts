import { trafficText } from '../../compiler/index.js';
import { sha256 } from '../../proto/signing.js';
import type { PlanGroup } from '../api.js';

/** Firewalls of which there is the same to say are told once. */
export function grouped(drafts: Iterable<PlanGroup>): Map<string, PlanGroup> {
  const groups = new Map<string, PlanGroup>();
  for (const draft of drafts) {
    const { outcome, target, notes, diagnostics, access, diff, findings } = draft;
    const told = [diff && gistOf(diff), findings.map(({ message }) => message)];
    const key = sha256(JSON.stringify([outcome, target, notes, diagnostics, access, told])).toString('hex');
    if (!groups.get(key)?.firewalls.push(...draft.firewalls)) groups.set(key, draft);
  }
  return groups;
}

/** A diff with its traffic in the policy's words, which are the same for firewalls that differ only in address. */
function gistOf({ changes, truncated, settings }: NonNullable<PlanGroup['diff']>): unknown {
  const gists = changes.map(({ kind, before, after, except, traffic }) => [
    kind,
    before,
    after,
    except,
    traffic.map((each) => trafficText(each, Infinity)),
  ]);
  return [gists, truncated, settings];
}
