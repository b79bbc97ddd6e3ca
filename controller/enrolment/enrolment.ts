import { createPublicKey, type KeyObject } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { formatEndpoint, parseEndpoint } from '../../proto/address.js';
import { formatEnrolmentToken } from '../../proto/enrolment.js';
import type { EnrolRequest, EnrolResponse } from '../../proto/messages.js';
import { sha256 } from '../../proto/signing.js';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import type { EnrolmentRequest, EnrolmentTokenView } from '../api.js';
import { AgentListener } from '../fleet/agent-listener.js';
import { Replicas } from '../fleet/replicas.js';
import { isoTime } from '../http/time.js';
import { Keys } from '../keys/keys.js';
import { hashSecret, newId, newSecret } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import type { Schema } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { addAgent } from './new-agent.js';

export class EnrolmentError extends Error {
  constructor(
    readonly blame: 'token' | 'key',
    message: string,
  ) {
    super(message);
  }
}

type TokenRow = Schema['enrolment_tokens'];

@Injectable()
export class Enrolment {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Keys) private readonly keys: Keys,
    @Inject(AgentListener) private readonly listener: AgentListener,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {}

  async createToken(request: EnrolmentRequest, actor: Actor): Promise<EnrolmentTokenView> {
    const { firewall } = request;
    const { port } = this.listener;
    const endpoints = request.addresses?.map((text) => parseEndpoint(text, port));
    const addresses = endpoints?.map(formatEndpoint) ?? [
      ...new Set([...this.replicas.ownAddresses, ...this.replicas.addresses]),
    ];
    const [id, secret, created_at] = [newId(), newSecret(), Date.now()];
    const expires_at = created_at + request.expiresInSeconds * 1000;
    const known = await this.storage.exclusively(async (db) => {
      await db
        .insertInto('enrolment_tokens')
        .values({ id, firewall, secret_sha256: hashSecret(secret), created_by: actor.name, created_at, expires_at })
        .execute();
      await audit(db, actor, 'enrolment-token.create', firewall, { id, expiresAt: isoTime(expires_at) });
      return db.selectFrom('firewalls').selectAll().where('name', '=', firewall).executeTakeFirst();
    });
    return {
      id,
      firewall,
      token: formatEnrolmentToken({ addresses, caSha256: this.keys.caSha256, secret }),
      addresses,
      expiresAt: isoTime(expires_at),
      hasPolicy: Boolean(known?.revision),
      replacesAgent: Boolean(known?.agent_id),
    };
  }

  async enrol({ secret, publicKey }: EnrolRequest, address: string): Promise<EnrolResponse> {
    const token = await this.storage.db
      .selectFrom('enrolment_tokens')
      .selectAll()
      .where('secret_sha256', '=', hashSecret(secret))
      .executeTakeFirst();
    if (!token) throw new EnrolmentError('token', 'the controller does not know this enrolment token');
    if (token.expires_at <= Date.now()) {
      throw new EnrolmentError('token', `this enrolment token expired at ${isoTime(token.expires_at)}: make a new one`);
    }
    const key = readPublicKey(publicKey);
    const keyHash = sha256(publicKey).toString('hex');
    if (token.agent_id === null) await this.claim(token, key, keyHash, address);

    // Whoever holds the key that won the token gets the answer, so an agent can ask again if ours was lost.
    const agent = await this.storage.db
      .selectFrom('enrolment_tokens as t')
      .innerJoin('agents as a', 'a.id', 't.agent_id')
      .select('a.certificate_pem')
      .where('t.id', '=', token.id)
      .where('a.public_key_sha256', '=', keyHash)
      .where('a.revoked_at', 'is', null)
      .executeTakeFirst();
    if (!agent) throw new EnrolmentError('token', 'this enrolment token has been used: make a new one');
    return {
      firewall: token.firewall,
      certificatePem: agent.certificate_pem,
      signingKeys: [this.keys.signer.publicKey],
    };
  }

  renew(agentId: string, publicKey: Uint8Array): Promise<string> {
    return this.keys.agentCertificate(agentId, readPublicKey(publicKey), this.settings.certificateLifetimeMs);
  }

  /** Makes the key's holder the firewall's one agent, unless someone else gets to the token first. */
  private async claim(
    { id: tokenId, firewall }: TokenRow,
    key: KeyObject,
    keyHash: string,
    address: string,
  ): Promise<void> {
    const id = newId();
    const certificate_pem = await this.keys.agentCertificate(id, key, this.settings.certificateLifetimeMs);
    const won = await this.storage.exclusively(async (db, signal) => {
      const { numUpdatedRows } = await db
        .updateTable('enrolment_tokens')
        .set({ agent_id: id })
        .where('id', '=', tokenId)
        .where('agent_id', 'is', null)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows === 0n) return false;
      const now = Date.now();
      await db
        .updateTable('agents')
        .set({ revoked_at: now })
        .where('id', '=', db.selectFrom('firewalls').select('agent_id').where('name', '=', firewall))
        .execute();
      await db.deleteFrom('ssh_hosts').where('firewall', '=', firewall).execute();
      await addAgent(db, { id, firewall, public_key_sha256: keyHash, certificate_pem, enrolled_at: now });
      await audit(db, { name: 'an agent', address }, 'agent.enrol', firewall, { agent: id, token: tokenId });
      signal({ kind: 'firewalls', names: [firewall] });
      return true;
    });
    if (won) this.settings.log.info({ firewall, agent: id }, 'enrolled an agent');
  }
}

function readPublicKey(der: Uint8Array): KeyObject {
  try {
    const key = createPublicKey({ key: Buffer.from(der), format: 'der', type: 'spki' });
    if (key.asymmetricKeyDetails?.namedCurve === 'prime256v1') return key;
  } catch {
    // The same answer as for a key of another kind.
  }
  throw new EnrolmentError('key', 'the public key is not an ECDSA P-256 key in SPKI form');
}
