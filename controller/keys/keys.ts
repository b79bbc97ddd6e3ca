import { createPrivateKey, generateKeyPairSync, X509Certificate, type KeyObject } from 'node:crypto';
import type { Bundle, SignedBundle, SigningKey } from '../../proto/messages.js';
import { sha256, signBundle, signingKeyOf } from '../../proto/signing.js';
import { newId } from '../secrets.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import { createCa, issueAgent, issueServer, type KeyAndCertificate } from './certificates.js';

/** The controller's CA and signing key. They live in the database, so that one file is a whole backup. */
export class Keys {
  private constructor(
    private readonly ca: KeyAndCertificate,
    private readonly signingKey: KeyObject,
  ) {}

  /** Makes the keys on the first start. */
  static async load(db: Database): Promise<Keys> {
    let rows = await db.selectFrom('keys').selectAll().orderBy('created_at', 'desc').execute();
    if (rows.length === 0) {
      rows = await createKeys();
      await db.insertInto('keys').values(rows).execute();
    }
    const ca = rows.find(({ purpose }) => purpose === 'ca');
    const signing = rows.find(({ purpose }) => purpose === 'signing');
    if (!ca?.certificate_pem || !signing) throw new Error('the database has lost a key: restore it from a backup');
    return new Keys(
      { privateKeyPem: ca.private_key_pem, certificatePem: ca.certificate_pem },
      createPrivateKey(signing.private_key_pem),
    );
  }

  get caPem(): string {
    return this.ca.certificatePem;
  }

  get caSha256(): Buffer {
    return sha256(new X509Certificate(this.caPem).raw);
  }

  /** The keys that an agent should trust. */
  get signingKeys(): SigningKey[] {
    return [signingKeyOf(this.signingKey)];
  }

  sign(bundle: Bundle): SignedBundle {
    return signBundle(bundle, this.signingKey);
  }

  serverCertificate(hosts: readonly string[]): Promise<{ key: string; cert: string }> {
    return issueServer(this.ca, hosts);
  }

  agentCertificate(agentId: string, publicKey: KeyObject): Promise<string> {
    return issueAgent(this.ca, agentId, publicKey);
  }
}

async function createKeys(): Promise<Schema['keys'][]> {
  const id = newId();
  const ca = await createCa(id);
  const { privateKey } = generateKeyPairSync('ed25519');
  const created_at = Date.now();
  return [
    { id, purpose: 'ca', private_key_pem: ca.privateKeyPem, certificate_pem: ca.certificatePem, created_at },
    {
      id: signingKeyOf(privateKey).keyId,
      purpose: 'signing',
      private_key_pem: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
      certificate_pem: null,
      created_at,
    },
  ];
}
