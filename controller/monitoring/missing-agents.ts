import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { eachFirewall } from '../fleet/firewall-rows.js';
import { Replicas } from '../fleet/replicas.js';
import { Repeater } from '../repeater.js';
import { SETTINGS, type Settings } from '../settings.js';
import { Storage } from '../storage/storage.js';
import { Notices } from './notices.js';

/** Gives one notice of each agent that stays away, however many replicas see that. */
@Injectable()
export class MissingAgents implements OnModuleDestroy {
  private readonly repeater?: Repeater;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Notices) private readonly notices: Notices,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    const { webhook, log, offlineAfterMs } = settings;
    const intervalMs = Math.min(offlineAfterMs / 4, 15_000);
    this.repeater = webhook && new Repeater('look for missing agents', intervalMs, log, () => this.find());
    this.repeater?.wake();
  }

  async onModuleDestroy(): Promise<void> {
    await this.repeater?.stop();
  }

  private async find(): Promise<void> {
    const cut = Date.now() - this.settings.offlineAfterMs;
    if (!this.replicas.isSteady || this.replicas.steadySince > cut) return;
    for await (const row of eachFirewall(this.storage.db)) {
      const { name, agent_id, missed, last_seen_at, seen_at } = row;
      if (missed !== 0 || this.replicas.isConnected(row) || Math.max(last_seen_at ?? 0, seen_at ?? 0) > cut) continue;
      await this.storage.report(name, async (db) => {
        const mark = db
          .updateTable('agents')
          .set({ missed: 1 })
          .where('id', '=', agent_id)
          .where('missed', '=', 0)
          .where('last_seen_at', '<=', cut);
        if ((await mark.executeTakeFirstOrThrow()).numUpdatedRows > 0n)
          await this.notices.add(db, 'agent-offline', `${name} is offline`, { firewall: name });
      });
    }
  }
}
