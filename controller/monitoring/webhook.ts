import { createHmac } from 'node:crypto';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { eachFirewall } from '../fleet/firewall-rows.js';
import { Replicas } from '../fleet/replicas.js';
import { Repeater } from '../repeater.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { Notices } from './notices.js';

const TIMEOUT_MS = 10_000;
const LONGEST_PAUSE_MS = 300_000;
const GIVE_UP_MS = 24 * 3600_000;

/** Delivers each notice at least once, from whichever replica gets to it first. */
@Injectable()
export class Webhook implements OnModuleDestroy {
  private readonly repeaters: Repeater[] = [];
  private readonly stopping = new AbortController();

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Notices) private readonly notices: Notices,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    const { webhook, log, offlineAfterMs } = settings;
    if (!webhook) return;
    this.repeaters = [
      new Repeater('call the webhook', 1000, log, () => this.deliverAll(webhook)),
      new Repeater('look for missing agents', Math.min(offlineAfterMs / 4, 15_000), log, () => this.findMissing()),
    ];
    for (const repeater of this.repeaters) repeater.wake();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.repeaters.map((repeater) => repeater.stop()));
  }

  private async deliverAll(webhook: NonNullable<Settings['webhook']>): Promise<void> {
    const { db } = this.storage;
    const due = await db
      .selectFrom('notices')
      .selectAll()
      .where('due_at', '<=', Date.now())
      .orderBy('created_at')
      .limit(100)
      .execute();
    for (const notice of due) {
      if (this.stopping.signal.aborted || !(await this.postpone(notice, 2 * TIMEOUT_MS))) continue;
      const failure = await this.post(webhook, notice.body);
      if (!failure || notice.created_at < Date.now() - GIVE_UP_MS)
        await db.deleteFrom('notices').where('id', '=', notice.id).execute();
      else
        await this.postpone(
          { ...notice, attempts: notice.attempts + 1 },
          Math.min(1000 * 2 ** (notice.attempts / 2), LONGEST_PAUSE_MS),
        );
      // The URL may be a secret, so only the cause is logged.
      if (failure) return this.settings.log.warn({ notice: notice.id }, `the webhook failed: ${failure}`);
    }
  }

  /** Returns false if another replica has taken it. */
  private async postpone({ id, attempts }: Schema['notices'], ms: number): Promise<boolean> {
    const { numUpdatedRows } = await this.storage.db
      .updateTable('notices')
      .set({ due_at: Date.now() + Math.round(ms), attempts: attempts + 1 })
      .where('id', '=', id)
      .where('attempts', '=', attempts)
      .executeTakeFirstOrThrow();
    return numUpdatedRows > 0n;
  }

  private async post({ url, secret }: NonNullable<Settings['webhook']>, body: string): Promise<string | undefined> {
    const signature = secret && `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
    try {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...(signature && { 'x-glacis-signature': signature }) },
        body,
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      await response.body?.cancel();
      return response.ok ? undefined : `status ${response.status}`;
    } catch (error) {
      return (error as { cause?: { code?: string } }).cause?.code ?? (error as Error).name;
    }
  }

  private async findMissing(): Promise<void> {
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
