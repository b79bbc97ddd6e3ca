import { Inject, Injectable } from '@nestjs/common';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import type { FirewallQuery, FirewallView, Page, ReloadView } from '../api.js';
import { notFound } from '../http/errors.js';
import { pageOf } from '../http/input.js';
import { refuseIfBusy } from '../rollouts/refusals.js';
import type { Database } from '../storage/database.js';
import { Storage } from '../storage/storage.js';
import { eachFirewall, firstFirewalls, type FirewallRow } from './firewall-rows.js';
import { firewallView } from './firewall-view.js';
import { Replicas } from './replicas.js';

@Injectable()
export class Firewalls {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {}

  async list(query: FirewallQuery): Promise<Page<FirewallView>> {
    const rows = await firstFirewalls(this.storage.db, query, query.limit);
    return pageOf(
      rows.map((row) => this.view(row)),
      query.limit,
      ({ name }) => name,
    );
  }

  async get(firewall: string): Promise<FirewallView> {
    const [row] = await firstFirewalls(this.storage.db, { firewall }, 1);
    if (!row) throw notFound('firewall', firewall);
    return this.view(row);
  }

  view(row: FirewallRow): FirewallView {
    return firewallView(row, this.replicas.isConnected(row));
  }

  /** Asks the named firewalls, or all that have an agent, to read their run-time data again. */
  async reload(names: readonly string[] | undefined, actor: Actor): Promise<ReloadView> {
    const result: ReloadView = { asked: [], unreachable: [] };
    const unseen = new Set(names);
    for await (const row of eachFirewall(this.storage.db)) {
      if (names ? unseen.delete(row.name) : row.agent_id !== null)
        (this.replicas.isConnected(row) ? result.asked : result.unreachable).push(row.name);
    }
    for (const name of unseen) throw notFound('firewall', name);
    await this.storage.exclusively(async (db, signal) => {
      await audit(db, actor, 'firewall.reload', names?.join(', ') ?? 'all');
      signal({ kind: 'reload', names: result.asked });
    });
    return result;
  }

  /** Ends its agent's access, on every replica, and spoils its unused enrolment tokens. The host keeps its rules. */
  revoke(name: string, actor: Actor): Promise<void> {
    return this.storage.exclusively(async (db, signal) => {
      if (!(await revokeAccess(db, name))) throw notFound('agent or enrolment token for', name);
      await audit(db, actor, 'agent.revoke', name);
      signal({ kind: 'firewalls', names: [name] });
    });
  }

  /** Forgets a firewall and its counters. Revisions, rollouts and the audit log still name it. */
  remove(name: string, actor: Actor): Promise<void> {
    return this.storage.exclusively(async (db, signal) => {
      await refuseIfBusy(db, [name]);
      await revokeAccess(db, name);
      const { numDeletedRows } = await db.deleteFrom('firewalls').where('name', '=', name).executeTakeFirstOrThrow();
      if (numDeletedRows === 0n) throw notFound('firewall', name);
      for (const table of ['rule_books', 'ledgers', 'counter_samples'] as const)
        await db.deleteFrom(table).where('firewall', '=', name).execute();
      await audit(db, actor, 'firewall.remove', name);
      signal({ kind: 'firewalls', names: [name] });
    });
  }
}

/** Returns whether there was any. */
async function revokeAccess(db: Database, name: string): Promise<boolean> {
  const tokens = await db
    .deleteFrom('enrolment_tokens')
    .where('firewall', '=', name)
    .where('agent_id', 'is', null)
    .executeTakeFirstOrThrow();
  const agents = await db
    .updateTable('agents')
    .set({ revoked_at: Date.now() })
    .where('firewall', '=', name)
    .where('revoked_at', 'is', null)
    .executeTakeFirstOrThrow();
  await db.deleteFrom('ssh_hosts').where('firewall', '=', name).execute();
  await db.updateTable('firewalls').set({ agent_id: null }).where('name', '=', name).execute();
  return tokens.numDeletedRows + agents.numUpdatedRows > 0n;
}
