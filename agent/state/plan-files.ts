import { readdir, rm, stat } from 'node:fs/promises';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { SignedBundle } from '../../proto/messages.js';
import type { CompleteBundle } from '../../proto/signing.js';
import type { LocalPolicy, Plan } from '../plan.js';
import type { Trust } from './identity.js';
import { readRecord, writeRecord } from './record.js';

type PlanFile = { readonly local: LocalPolicy } | { readonly signature: string; readonly keyId: string };

export function localPlan(policy: LocalPolicy): Plan {
  return { ...policy, id: createHash('sha256').update(JSON.stringify(policy)).digest('hex'), serial: 0n, revision: 0n };
}

export function bundlePlan({ firewall, serial, revision, artifact }: CompleteBundle, payloadSha256: Buffer): Plan {
  return { id: payloadSha256.toString('hex'), firewall, serial, revision, artifact };
}

/** The good plan and the pending one, each in a file named by its id. */
export class PlanFiles {
  private readonly folder: string;

  constructor(stateDir: string) {
    this.folder = join(stateDir, 'plans');
  }

  saveLocal(id: string, local: LocalPolicy): Promise<void> {
    return writeRecord(join(this.folder, id), { local });
  }

  saveBundle(id: string, { payload, signature, keyId }: SignedBundle): Promise<void> {
    return writeRecord(join(this.folder, id), { signature: Buffer.from(signature).toString('base64'), keyId }, payload);
  }

  /** Returns nothing for a file that is missing or damaged, or a bundle that no longer verifies. */
  async load(id: string, trusts: readonly Trust[]): Promise<Plan | undefined> {
    const stored = await readRecord<PlanFile>(join(this.folder, id));
    if (stored.status !== 'ok') return undefined;
    if ('local' in stored.data) {
      const plan = localPlan(stored.data.local);
      return plan.id === id ? plan : undefined;
    }
    const { verifyBundle } = await import('../../proto/signing.js');
    const signed = {
      payload: stored.blob,
      signature: Buffer.from(stored.data.signature, 'base64'),
      keyId: stored.data.keyId,
    };
    for (const trust of trusts) {
      const verdict = verifyBundle(signed, { ...trust, minimumSerial: 0n });
      if (verdict.ok && verdict.payloadSha256.toString('hex') === id)
        return bundlePlan(verdict.bundle, verdict.payloadSha256);
    }
    return undefined;
  }

  /** Oldest first. */
  async list(): Promise<string[]> {
    const ids = (await readdir(this.folder).catch(() => [])).filter((name) => /^[0-9a-f]{64}$/.test(name));
    const dated = await Promise.all(ids.map(async (id) => ({ id, at: (await stat(join(this.folder, id))).mtimeMs })));
    return dated.sort((a, b) => a.at - b.at).map(({ id }) => id);
  }

  keepOnly(ids: readonly (string | undefined)[]): Promise<void> {
    return deleteAllBut(this.folder, ids);
  }
}

export async function deleteAllBut(folder: string, kept: readonly (string | undefined)[]): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!kept.includes(name.replace(/\.new$/, '')))
      await rm(join(folder, name), { force: true }).catch(() => undefined);
  }
}
