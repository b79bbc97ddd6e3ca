import { Inject, Injectable } from '@nestjs/common';
import { groupedBy } from '../../compiler/collections.js';
import type { Listing } from '../../proto/messages.js';
import type { ListingsView, ListingView, TraceQuery, TraceView } from '../api.js';
import { Replicas } from '../fleet/replicas.js';
import { notFound } from '../http/errors.js';
import type { Answered } from '../inspection/hosts.js';
import { Inspector } from '../inspection/inspector.js';
import { Storage } from '../storage/storage.js';
import { Questions } from './questions.js';
import { standingOfFleet } from './standing.js';

/** Each round learns of at least one more firewall on the path. */
const MAX_ROUNDS = 9;

/** What takes both the policy and the agents to answer. */
@Injectable()
export class Lookups {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Questions) private readonly questions: Questions,
    @Inject(Inspector) private readonly inspector: Inspector,
  ) {}

  async listings(address: string, signal: AbortSignal): Promise<ListingsView> {
    const fleet = await standingOfFleet(this.storage.db, this.replicas);
    const holders = fleet.filter(({ hasLists }) => hasLists);
    const reachable = holders.filter((it) => it.reachable).map(({ name }) => name);
    const [answers, compiled] = await Promise.all([
      this.questions.ask(reachable, address),
      this.inspector.value('compiledListings', { address, fleet }, signal),
    ]);
    const alike = groupedBy(reachable, (name) => (answers.get(name) ?? []).map((it) => JSON.stringify(viewOf(it))));
    const reported = [...alike].map(([view, firewalls]) => ({ ...(JSON.parse(view) as ListingView), firewalls }));
    const silent = holders.map(({ name }) => name).filter((name) => !answers.has(name));
    return { listings: [...reported, ...compiled], answered: answers.size, silent };
  }

  /** A path depends on lists that only agents hold, and whom to ask depends on the path. So the two take turns. */
  async trace({ firewall: start, ...packet }: TraceQuery, signal: AbortSignal): Promise<TraceView> {
    const fleet = await standingOfFleet(this.storage.db, this.replicas);
    if (start !== undefined && !fleet.some(({ name }) => name === start)) throw notFound('firewall with rules', start);
    const reachable = new Set(fleet.filter((it) => it.reachable).map(({ name }) => name));
    const answered: Answered[] = [];
    const asked = new Set<string>();
    for (let round = 1; ; round++) {
      const { view, unknown } = await this.inspector.value('trace', { fleet, start, packet, answered }, signal);
      const fresh = unknown.filter((it) => reachable.has(it.firewall) && !asked.has(JSON.stringify(it)));
      if (fresh.length === 0 || round === MAX_ROUNDS) return view;
      const ask = async ({ firewall, address }: (typeof fresh)[number]): Promise<void> => {
        asked.add(JSON.stringify({ firewall, address }));
        const listings = (await this.questions.ask([firewall], address)).get(firewall);
        const slots = listings?.filter(({ listed }) => listed === 'yes').map(({ slot }) => slot);
        if (slots) answered.push({ firewall, address, slots });
      };
      await Promise.all(fresh.map(ask));
    }
  }
}

function viewOf({ label, kind, source, listed, reasons, blocks, permits }: Listing): Omit<ListingView, 'firewalls'> {
  const effect = blocks ? (permits ? 'both' : 'blocks') : permits ? 'permits' : 'none';
  return { label, kind, source, listed, reasons, effect };
}
