import { Inject, Injectable } from '@nestjs/common';
import { statusCodec, type Status } from '../../proto/messages.js';
import { RateLimit } from '../access/rate-limit.js';
import { isoTime } from '../http/time.js';
import { newId } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

type Event =
  'rollout-halted' | 'rollout-failures' | 'bundle-refused' | 'agent-offline' | 'agent-back' | 'alert' | 'drift';

/** Queues what the webhook is told, in the transaction that records the failure, so that a crash loses none. */
@Injectable()
export class Notices {
  /** One agent cannot flood the queue. */
  private readonly perFirewall = new RateLimit(1 / 60, 20);

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  async add(db: Database, event: Event, text: string, about: object): Promise<void> {
    if (!this.settings.webhook) return;
    const [id, now] = [newId(), Date.now()];
    // Chat services show `text`, and would take <...> in it for a link or a mention.
    const body = JSON.stringify({
      id,
      event,
      at: isoTime(now),
      text: text.replaceAll('<', '‹').replaceAll('>', '›'),
      ...about,
    });
    await db.insertInto('notices').values({ id, created_at: now, due_at: now, attempts: 0, body }).execute();
  }

  /** Tells of what is new in an agent's status. */
  async aboutStatus(
    db: Database,
    firewall: string,
    old: Pick<Schema['agents'], 'status' | 'missed'>,
    now: Status,
  ): Promise<void> {
    if (!this.settings.webhook) return;
    const before = old.status ? statusCodec.decode(old.status) : undefined;
    const { refusal, drift } = now;
    const news: [Event, string][] = old.missed ? [['agent-back', 'is connected again']] : [];
    if (refusal && refusal.atMs !== before?.refusal?.atMs)
      news.push(['bundle-refused', `refused a bundle: ${refusal.reason}: ${refusal.detail}`]);
    if (drift && drift.repairs > (before?.drift?.repairs ?? 0n))
      news.push(['drift', `repaired its rules: ${drift.lastDetail}`]);
    for (const { kind, subject, detail } of now.alerts) {
      if (!before?.alerts.some((it) => it.kind === kind && it.subject === subject))
        news.push(['alert', `has an alert: ${kind}: ${subject}: ${detail}`]);
    }
    for (const [event, text] of news)
      if (this.perFirewall.take(firewall)) await this.add(db, event, `${firewall} ${text}`, { firewall });
  }
}
