import { createPrivateKey, generateKeyPairSync, sign, X509Certificate, type KeyObject } from 'node:crypto';
import type { BlockList, Signed, SignedBundle, SigningKey } from '../../proto/messages.js';
import { sha256, signingKeyOf } from '../../proto/signing.js';
import { signBlocks, signKeyUpdate } from '../../proto/updates.js';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import { newId } from '../secrets.js';
import type { Database } from '../storage/database.js';
import type { Storage } from '../storage/storage.js';
import { createCa, issueAgent, issueServer, type KeyAndCertificate } from './certificates.js';

/** One signing key. Holding on to it keeps a key update and what follows it in step through a rotation. */
export class Signer {
  readonly publicKey: SigningKey;

  constructor(private readonly privateKey: KeyObject) {
    this.publicKey = signingKeyOf(privateKey);
  }

  bundle(payload: Buffer): SignedBundle {
    return { payload, signature: sign(null, payload, this.privateKey), keyId: this.publicKey.keyId };
  }

  blocks(list: BlockList): Signed {
    return signBlocks(list, this.privateKey);
  }
}

/** The controller's CA and signing key. They live in the database, where every replica and every backup has them. */
export class Keys {
  private constructor(
    private readonly storage: Storage,
    private readonly ca: KeyAndCertificate,
    public signer: Signer,
  ) {}

  /** Makes the keys on the first start. */
  static load(storage: Storage): Promise<Keys> {
    return storage.exclusively(async (db) => {
      if (!(await db.selectFrom('keys').select('id').executeTakeFirst())) await createKeys(db);
      const ca = await readKey(db, 'ca');
      return new Keys(storage, ca, await readSigner(db));
    });
  }

  get caPem(): string {
    return this.ca.certificatePem;
  }

  get caSha256(): Buffer {
    return sha256(new X509Certificate(this.caPem).raw);
  }

  /** Picks up a rotation, which any replica may have made. */
  async refresh(): Promise<void> {
    this.signer = await readSigner(this.storage.db);
  }

  /** Destroys the signing key. Each agent is given the new one before anything that it has signed. */
  rotate(actor: Actor): Promise<SigningKey> {
    return this.storage.exclusively(async (db, signal) => {
      await db.deleteFrom('keys').where('purpose', '=', 'signing').execute();
      const key = await createSigningKey(db);
      await audit(db, actor, 'signing-key.rotate', key.keyId);
      signal({ kind: 'shared' });
      return key;
    });
  }

  vouchFor(key: SigningKey, serial: bigint): Signed {
    return signKeyUpdate({ serial, key }, this.ca.privateKeyPem);
  }

  serverCertificate(hosts: readonly string[]): Promise<{ key: string; cert: string }> {
    return issueServer(this.ca, hosts);
  }

  agentCertificate(agentId: string, publicKey: KeyObject, lifetimeMs: number): Promise<string> {
    return issueAgent(this.ca, agentId, publicKey, lifetimeMs);
  }
}

async function readKey(db: Database, purpose: 'ca' | 'signing'): Promise<KeyAndCertificate> {
  const row = await db.selectFrom('keys').selectAll().where('purpose', '=', purpose).executeTakeFirst();
  if (!row) throw new Error('the database has lost a key: restore it from a backup');
  return { privateKeyPem: row.private_key_pem, certificatePem: row.certificate_pem ?? '' };
}

async function readSigner(db: Database): Promise<Signer> {
  return new Signer(createPrivateKey((await readKey(db, 'signing')).privateKeyPem));
}

async function createKeys(db: Database): Promise<void> {
  const id = newId();
  const { privateKeyPem, certificatePem } = await createCa(id);
  await db
    .insertInto('keys')
    .values({
      id,
      purpose: 'ca',
      private_key_pem: privateKeyPem,
      certificate_pem: certificatePem,
      created_at: Date.now(),
    })
    .execute();
  await createSigningKey(db);
}

async function createSigningKey(db: Database): Promise<SigningKey> {
  const { privateKey } = generateKeyPairSync('ed25519');
  const key = signingKeyOf(privateKey);
  const private_key_pem = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  await db
    .insertInto('keys')
    .values({ id: key.keyId, purpose: 'signing', private_key_pem, created_at: Date.now() })
    .execute();
  return key;
}
