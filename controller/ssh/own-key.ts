import ssh2 from 'ssh2';
import { newId } from '../secrets.js';
import type { Storage } from '../storage/storage.js';
import { faultOfKey } from './transport/private-keys.js';

/** The controller's own private key, made when it is first needed. */
export async function controllerKey(storage: Storage): Promise<string> {
  const read = (db = storage.db): Promise<{ private_key_pem: string } | undefined> =>
    db.selectFrom('keys').select('private_key_pem').where('purpose', '=', 'ssh').executeTakeFirst();
  const row =
    (await read()) ??
    (await storage.exclusively(async (db) => {
      const made = await read(db);
      if (made) return made;
      const key = { id: newId(), purpose: 'ssh', private_key_pem: newKey(), created_at: Date.now() } as const;
      await db.insertInto('keys').values(key).execute();
      return key;
    }));
  return row.private_key_pem;
}

function newKey(): string {
  // ssh2 writes a key that it cannot read if the public half starts with a zero byte.
  for (;;) {
    const key = ssh2.utils.generateKeyPairSync('ed25519').private;
    if (!faultOfKey(key)) return key;
  }
}

export function publicKeyLine(privateKey: string): string {
  const key = ssh2.utils.parseKey(privateKey) as ssh2.ParsedKey;
  return `${key.type} ${key.getPublicSSH().toString('base64')} glacis-controller`;
}
