import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fetchPinnedCa, parseEnrolmentToken } from '../../proto/enrolment.js';
import type { EnrolResponse } from '../../proto/messages.js';
import { fleetClient } from '../../proto/service.js';
import type { Identity } from '../state/identity.js';
import { readRecord, writeRecord } from '../state/record.js';
import { reasonOf } from './session.js';

const CALL_MS = 15_000;

/** Trades a one-time token for this host's identity, and hands that to `keep`. */
export async function enrol(
  text: string,
  stateDir: string,
  keep: (identity: Identity) => Promise<unknown>,
): Promise<Identity> {
  const { addresses, caSha256, secret } = parseEnrolmentToken(text);
  // If the answer is lost, the token still works for the same key, so that is kept until the identity is.
  const keyPath = join(stateDir, 'enrolling.json');
  const privateKeyPem = (await readRecord<string>(keyPath)).data ?? newPrivateKey();
  await writeRecord(keyPath, privateKeyPem);
  const publicKey = createPublicKey(privateKeyPem).export({ type: 'spki', format: 'der' });

  const failures = new Map<string, string[]>();
  for (const address of addresses) {
    let identity: Identity;
    try {
      const caPem = await fetchPinnedCa(address, caSha256);
      const client = fleetClient(address, { caPem });
      const { firewall, certificatePem, signingKeys } = await new Promise<EnrolResponse>((resolve, reject) => {
        client.enrol({ secret, publicKey }, { deadline: Date.now() + CALL_MS }, (error, answer) =>
          error ? reject(error) : resolve(answer!),
        );
      }).finally(() => client.close());
      identity = { firewall, keys: signingKeys, addresses, caPem, certificatePem, privateKeyPem };
    } catch (error) {
      failures.set(reasonOf(error), [...(failures.get(reasonOf(error)) ?? []), address]);
      continue;
    }
    await keep(identity);
    await rm(keyPath, { force: true });
    return identity;
  }
  throw new Error(`cannot enrol: ${[...failures].map(([why, tried]) => `${tried.join(', ')}: ${why}`).join('; ')}`);
}

export function newPrivateKey(): string {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
}
