import { setTimeout as sleep } from 'node:timers/promises';
import type { FirewallOutcome, FirewallView } from '../../../controller/api.js';
import { UnreachableError, type ApiClient } from './client.js';

/** What became of the bundle that a firewall should run. */
export interface Delivery {
  readonly result: 'confirmed' | 'refused' | 'sent' | 'timed-out' | 'superseded' | 'offline' | 'no-agent';
  readonly detail?: string;
}

const FIRST_POLL_MS = 50;
const SLOWEST_POLL_MS = 1000;

/**
 * Waits for each agent that was connected before the push, or is now, to confirm or refuse. One that drops out is
 * still waited for: the new rules may have cut it off, and it will say so after it has rolled back.
 */
export async function followDelivery(
  client: ApiClient,
  outcomes: readonly FirewallOutcome[],
  before: readonly FirewallView[],
  waitSeconds: number,
): Promise<Map<string, Delivery>> {
  const deadline = performance.now() + waitSeconds * 1000;
  const expected = new Set(before.filter(({ agent }) => agent?.connected).map(({ name }) => name));
  const deliveries = new Map<string, Delivery>();
  let open = outcomes.filter(({ outcome }) => outcome === 'changed' || outcome === 'unchanged');

  for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 1.3, SLOWEST_POLL_MS)) {
    const fleet = await client.list<FirewallView>('/firewalls').catch((error: unknown) => {
      // The controller may be restarting, or its own firewall may be the one that is rolling back.
      if (error instanceof UnreachableError) return [];
      throw error;
    });
    const views = new Map(fleet.map((view) => [view.name, view]));
    open = open.filter(({ firewall, serial }) => {
      const view = views.get(firewall);
      if (view?.agent?.connected) expected.add(firewall);
      const delivery = view && settled(view, serial, expected.has(firewall));
      if (delivery) deliveries.set(firewall, delivery);
      return !delivery;
    });
    if (open.length === 0 || performance.now() >= deadline) break;
    await sleep(pause);
  }
  for (const { firewall } of open) deliveries.set(firewall, { result: waitSeconds > 0 ? 'timed-out' : 'sent' });
  return deliveries;
}

function settled(
  { state, running, wanted, refusal }: FirewallView,
  serial: string | null,
  expected: boolean,
): Delivery | undefined {
  if (running?.serial === serial && running.confirmed) return { result: 'confirmed' };
  if (wanted?.serial !== serial) return { result: 'superseded' };
  if (state === 'refused') return { result: 'refused', detail: `${refusal?.reason}: ${refusal?.detail}` };
  if (state === 'no-agent') return { result: 'no-agent' };
  return expected ? undefined : { result: 'offline' };
}
