import { Inject, Injectable } from '@nestjs/common';
import type { Updateable } from 'kysely';
import { statusCodec, type Status } from '../../proto/messages.js';
import { DATABASE, type Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

export interface AgentIdentity {
  readonly id: string;
  readonly firewall: string;
}

const MAX_SLOTS = 1000;
const MAX_ALERTS = 200;
const MAX_SAMPLE = 16;
const MAX_TEXT = 2000;
const MAX_WORD = 255;

/** What the controller knows of each agent. */
@Injectable()
export class Agents {
  constructor(@Inject(DATABASE) private readonly db: Database) {}

  /** Nothing for an agent that is unknown or revoked. */
  identify(id: string): Promise<AgentIdentity | undefined> {
    return this.db
      .selectFrom('agents')
      .select(['id', 'firewall'])
      .where('id', '=', id)
      .where('revoked_at', 'is', null)
      .executeTakeFirst();
  }

  recordStatus(id: string, address: string, status: Status): Promise<void> {
    return this.update(id, { address, status: statusCodec.encode(trimmed(status)), last_seen_at: Date.now() });
  }

  recordRefusal(id: string, serial: number): Promise<void> {
    return this.update(id, { refused_serial: serial });
  }

  recordConfirmation(id: string): Promise<void> {
    return this.update(id, { confirmed_at: Date.now(), last_seen_at: Date.now() });
  }

  recordSeen(id: string): Promise<void> {
    return this.update(id, { last_seen_at: Date.now() });
  }

  private async update(id: string, values: Updateable<Schema['agents']>): Promise<void> {
    await this.db.updateTable('agents').set(values).where('id', '=', id).execute();
  }
}

/** An oversized status is cut down, not refused, so that its agent still gets bundles. */
function trimmed(status: Status): Status {
  const cut = (value: string, length: number): string =>
    value.length > length ? `${value.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : value;
  const word = (value: string): string => cut(value, MAX_WORD);
  const text = (value: string): string => cut(value, MAX_TEXT);
  const { refusal, drift } = status;
  return {
    ...status,
    agentVersion: word(status.agentVersion),
    hostname: word(status.hostname),
    refusal: refusal && {
      ...refusal,
      reason: word(refusal.reason),
      detail: text(refusal.detail),
      payloadSha256: refusal.payloadSha256.subarray(0, 32),
    },
    slots: status.slots.slice(0, MAX_SLOTS).map((slot) => ({
      ...slot,
      name: word(slot.name),
      label: word(slot.label),
      kind: word(slot.kind),
      sample: slot.sample.slice(0, MAX_SAMPLE).map(word),
    })),
    alerts: status.alerts
      .slice(0, MAX_ALERTS)
      .map((alert) => ({ ...alert, kind: word(alert.kind), subject: word(alert.subject), detail: text(alert.detail) })),
    drift: drift && { ...drift, lastDetail: text(drift.lastDetail) },
  };
}
