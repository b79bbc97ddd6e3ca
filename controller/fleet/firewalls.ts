import { Inject, Injectable } from '@nestjs/common';
import type { FirewallView, Page, ReloadView } from '../api.js';
import { notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { DATABASE, type Database } from '../storage/database.js';
import { firewallRows, type FirewallRow } from './firewall-rows.js';
import { firewallView } from './firewall-view.js';
import { Sessions } from './sessions.js';

@Injectable()
export class Firewalls {
  constructor(
    @Inject(DATABASE) private readonly db: Database,
    @Inject(Sessions) private readonly sessions: Sessions,
  ) {}

  async list({ limit, after }: PageQuery<string>): Promise<Page<FirewallView>> {
    const rows = await firewallRows(this.db, { after, limit: limit + 1 });
    return pageOf(
      rows.map((row) => this.view(row)),
      limit,
      ({ name }) => name,
    );
  }

  async get(name: string): Promise<FirewallView> {
    const [row] = await firewallRows(this.db, { name });
    if (!row) throw notFound('firewall', name);
    return this.view(row);
  }

  /** Asks the named firewalls, or all that have an agent, to read their run-time data again. */
  async reload(names?: readonly string[]): Promise<ReloadView> {
    const rows = await this.db.selectFrom('firewalls').select(['name', 'agent_id']).orderBy('name').execute();
    const known = new Set(rows.map(({ name }) => name));
    const unknown = names?.find((name) => !known.has(name));
    if (unknown !== undefined) throw notFound('firewall', unknown);

    const result: ReloadView = { asked: [], unreachable: [] };
    for (const name of new Set(names ?? rows.filter((row) => row.agent_id !== null).map((row) => row.name))) {
      const session = this.sessions.of(name);
      session?.reload();
      (session ? result.asked : result.unreachable).push(name);
    }
    return result;
  }

  private view(row: FirewallRow): FirewallView {
    return firewallView(row, this.sessions.of(row.name)?.agentId === row.agent_id);
  }
}
