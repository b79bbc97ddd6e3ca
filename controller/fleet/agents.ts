import { Inject, Injectable } from '@nestjs/common';
import { statusCodec, type Status } from '../../proto/messages.js';
import { Notices } from '../monitoring/notices.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { Replicas } from './replicas.js';
import { trimmed } from './trimmed-status.js';

/** Half of what a number holds exactly. An agent that claims a higher serial did not get it from a controller. */
const MAX_CREDIBLE_SERIAL = 2n ** 52n;

export interface AgentIdentity {
  readonly id: string;
  readonly firewall: string;
  readonly certificateExpiresAt: number;
}

type Named = Pick<AgentIdentity, 'id' | 'firewall'>;

export interface Stream {
  readonly id: string;
  /** Over SSH there is no certificate. */
  readonly agent: Named & { readonly certificateExpiresAt: number | null };
  readonly address: string;
}

/** What an agent's stream is to act on. */
export type Orders = Pick<Schema['agents'], 'session_id' | 'refused_serial'> &
  Pick<Schema['firewalls'], 'serial' | 'artifact' | 'bundle_revision'>;

/** What the controller knows of each agent. */
@Injectable()
export class Agents {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Notices) private readonly notices: Notices,
  ) {}

  /** Nothing for an agent that is unknown or revoked. */
  async firewallOf(id: string): Promise<string | undefined> {
    const row = await this.storage.db
      .selectFrom('agents')
      .select('firewall')
      .where('id', '=', id)
      .where('revoked_at', 'is', null)
      .executeTakeFirst();
    return row?.firewall;
  }

  /** Nothing for an agent that has been revoked. */
  ordersOf({ id, firewall }: AgentIdentity): Promise<Orders | undefined> {
    return this.storage.db
      .selectFrom('firewalls as f')
      .innerJoin('agents as a', 'a.id', 'f.agent_id')
      .select(['a.session_id', 'a.refused_serial', 'f.serial', 'f.artifact', 'f.bundle_revision'])
      .where('f.name', '=', firewall)
      .where('a.id', '=', id)
      .executeTakeFirst();
  }

  /** A stream's first status makes it the agent's stream. A later one counts only while it still is. */
  recordStatus({ id, agent, address }: Stream, reported: Status, isFirst: boolean): Promise<void> {
    const status = trimmed(reported);
    return this.storage.report(agent.firewall, async (db, signal) => {
      const old = await db
        .selectFrom('agents')
        .select(['status', 'replica_id', 'session_id', 'revoked_at', 'missed'])
        .where('id', '=', agent.id)
        .executeTakeFirst();
      if (!old || old.revoked_at !== null || (!isFirst && old.session_id !== id)) return;
      await db
        .updateTable('agents')
        .set({
          replica_id: this.replicas.id,
          session_id: id,
          address,
          certificate_expires_at: agent.certificateExpiresAt,
          last_seen_at: Date.now(),
          missed: 0,
          status: statusCodec.encode(status),
          running_serial: status.serial < MAX_CREDIBLE_SERIAL ? Number(status.serial) : 0,
          confirmed: status.confirmed ? 1 : 0,
          fault: status.alerts.find(({ kind }) => kind === 'enforce-failed')?.detail ?? null,
        })
        .where('id', '=', agent.id)
        .execute();
      if (old.replica_id !== null && old.replica_id !== this.replicas.id)
        signal({ kind: 'firewalls', names: [agent.firewall] });
      await this.notices.aboutStatus(db, agent.firewall, old, status);
    });
  }

  recordRefusal(agent: Named, serial: number): Promise<void> {
    return this.update(agent, { refused_serial: serial });
  }

  recordConfirmation(agent: Named): Promise<void> {
    return this.update(agent, { confirmed_at: Date.now(), last_seen_at: Date.now() });
  }

  private async update({ id, firewall }: Named, values: Partial<Schema['agents']>): Promise<void> {
    await this.storage.report(firewall, (db) => db.updateTable('agents').set(values).where('id', '=', id).execute());
  }
}
