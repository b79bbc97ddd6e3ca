import type { FirewallState, FirewallView, SlotView } from '../../api.js';
import type { Tone } from '../ui/bits.js';
import { words } from '../ui/format.js';

export type Health = 'problem' | 'changing' | 'well' | 'idle';

export interface Problem {
  readonly tone: 'bad' | 'warn';
  readonly title: string;
  readonly detail: string;
  readonly since: string | null;
}

/** Repaired drift is still worth a look for this long. */
const DRIFT_MS = 3600_000;
const GRAVE_ALERTS = ['enforce-failed', 'ssh-failed', 'host-key-changed'];

export const STATES: Record<FirewallState, [Tone, string]> = {
  'in-sync': ['good', 'In sync'],
  pending: ['busy', 'Pending'],
  confirming: ['busy', 'Confirming'],
  refused: ['bad', 'Refused'],
  offline: ['bad', 'Offline'],
  'no-policy': ['plain', 'No policy'],
  'no-agent': ['plain', 'Not enrolled'],
};

/** The gravest first. */
export function problemsOf({ state, agent, ssh, policy, refusal, alerts, drift }: FirewallView): Problem[] {
  const problems: Problem[] = [];
  const add = (tone: Problem['tone'], title: string, detail: string, since: string | null = null): void =>
    void problems.push({ tone, title, detail, since });
  // Over SSH, an alert says why.
  if (state === 'offline' && !(ssh && alerts.length > 0))
    add('bad', 'Not connected', 'it keeps its last rules', agent?.lastSeenAt);
  if (refusal) add(state === 'refused' ? 'bad' : 'warn', words(refusal.reason), refusal.detail, refusal.at);
  if (policy?.errors[0]) add('bad', `Revision ${policy.revision} does not compile`, policy.errors[0].message);
  for (const { kind, subject, detail, since } of alerts)
    add(GRAVE_ALERTS.includes(kind) ? 'bad' : 'warn', words(kind), subject ? `${subject}: ${detail}` : detail, since);
  if (drift?.lastAt && Date.now() - Date.parse(drift.lastAt) < DRIFT_MS)
    add('warn', 'Drift repaired', drift.lastDetail, drift.lastAt);
  return problems.sort((a, b) => Number(b.tone === 'bad') - Number(a.tone === 'bad'));
}

export function healthOf(firewall: FirewallView): Health {
  if (problemsOf(firewall).length > 0) return 'problem';
  const [tone] = STATES[firewall.state];
  return tone === 'busy' ? 'changing' : tone === 'good' ? 'well' : 'idle';
}

/** Lower comes first. */
export function urgencyOf(firewall: FirewallView): number {
  const [worst] = problemsOf(firewall);
  return worst ? Number(worst.tone === 'warn') : 2 + ['changing', 'idle', 'well'].indexOf(healthOf(firewall));
}

export function listsOf({ slots }: FirewallView): SlotView[] {
  return slots.filter(({ kind }) => kind === 'table' || kind === 'dns');
}

/** Its address towards the controller, and what its dynamic interfaces have now. */
export function addressesOf({ agent, slots }: FirewallView): string[] {
  const own = slots.filter(({ kind }) => kind === 'interface').flatMap(({ sample }) => sample);
  const all = [...(agent?.ownAddresses.length ? agent.ownAddresses : [agent?.address ?? '']), ...own].map((address) =>
    address.replace(/\/(32|128)$/, ''),
  );
  return [...new Set(all)].filter((address) => !/^($|fe80:)/.test(address));
}

export function labelsOf({ labels }: FirewallView): string[] {
  return Object.entries(labels).map(([name, value]) => (value === '' ? name : `${name}=${value}`));
}
