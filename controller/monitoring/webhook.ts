import { createHmac } from 'node:crypto';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Repeater } from '../repeater.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';

const TIMEOUT_MS = 10_000;
const LONGEST_PAUSE_MS = 300_000;
const GIVE_UP_MS = 24 * 3600_000;

/** Delivers each notice at least once, from whichever replica gets to it first. */
@Injectable()
export class Webhook implements OnModuleDestroy {
  private readonly repeater?: Repeater;
  private readonly stopping = new AbortController();

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    const { webhook, log } = settings;
    this.repeater = webhook && new Repeater('call the webhook', 1000, log, () => this.deliverAll(webhook));
    this.repeater?.wake();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await this.repeater?.stop();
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
      if (failure) return this.putOff({ ...notice, attempts: notice.attempts + 1 }, failure);
      await db.deleteFrom('notices').where('id', '=', notice.id).execute();
    }
  }

  /** A failure ends a round, so notices could come faster than they are tried. All that have had their day go at once. */
  private async putOff(notice: Schema['notices'], failure: string): Promise<void> {
    const { log } = this.settings;
    // The URL may be a secret, so only the cause is logged.
    log.warn({ notice: notice.id }, `the webhook failed: ${failure}`);
    // Each try postpones it twice.
    const earlierTries = (notice.attempts - 1) / 2;
    await this.postpone(notice, Math.min(1000 * 2 ** earlierTries, LONGEST_PAUSE_MS));
    const { numDeletedRows } = await this.storage.db
      .deleteFrom('notices')
      .where('created_at', '<', Date.now() - GIVE_UP_MS)
      .executeTakeFirstOrThrow();
    if (numDeletedRows > 0n) log.warn(`gave up on ${numDeletedRows} notices that the webhook did not take in a day`);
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
      const { name, cause } = error as Error & { cause?: { code?: string } };
      return name === 'TimeoutError' ? `no answer within ${TIMEOUT_MS / 1000} s` : (cause?.code ?? name);
    }
  }
}
