import { createPublicKey } from 'node:crypto';
import type { RenewResponse, Signed } from '../../proto/messages.js';
import { fleetClient } from '../../proto/service.js';
import { verifyBlocks, verifyKeyUpdate } from '../../proto/updates.js';
import type { Agent } from '../agent.js';
import type { Identity } from '../state/identity.js';
import { newPrivateKey } from './enrol.js';

const CALL_MS = 15_000;
const MAX_REPLICAS = 16;

/** What the controller sends besides bundles. Each throws if it cannot be trusted or kept. */
export class Updates {
  /** `identity` follows every update. It stops being the host's when that enrols again. */
  constructor(
    private readonly agent: Agent,
    public identity: Identity,
  ) {}

  /** In turn with bundles, since the next one needs this key. */
  changeKey(signed: Signed): Promise<void> {
    return this.agent.inTurn(async () => {
      const { caPem, keys, keySerial = '0', retiredKeys = [] } = this.identity;
      const update = verifyKeyUpdate(signed, caPem);
      if (!update?.key) throw new Error("a new signing key is not signed by the controller's CA");
      if (update.serial <= BigInt(keySerial)) throw new Error('a new signing key is older than the one in use');
      const retired = new Map([...retiredKeys, ...keys].map((key) => [key.keyId, key]));
      await this.keep({ keys: [update.key], keySerial: String(update.serial), retiredKeys: [...retired.values()] });
      this.agent.parts.log.info({ keyId: update.key.keyId }, 'the signing key has changed');
    });
  }

  /** It does not wait behind a bundle's downloads, unless its key may be waiting there too. */
  async changeBlocks(signed: Signed): Promise<void> {
    const verify = (): ReturnType<typeof verifyBlocks> => verifyBlocks(signed, this.identity.keys);
    const list = verify() ?? (await this.agent.inTurn(() => Promise.resolve(verify())));
    if (!list) throw new Error('a list of central blocks is not signed by the key that this agent trusts');
    await this.agent.exclusively(async (reconciler) => {
      if (!this.isCurrent) return;
      await this.agent.parts.centralBlocks.accept(list);
      await reconciler.step('slots');
    });
  }

  async changeReplicas(addresses: readonly string[]): Promise<void> {
    const replicas = addresses.slice(0, MAX_REPLICAS);
    if (replicas.join() !== this.identity.replicas?.join()) await this.keep({ replicas });
  }

  /** The old certificate stays good, so nothing is lost if this fails at any point. */
  async renew(address: string): Promise<void> {
    const privateKeyPem = newPrivateKey();
    const publicKey = createPublicKey(privateKeyPem).export({ type: 'spki', format: 'der' });
    const client = fleetClient(address, this.identity);
    const { certificatePem } = await new Promise<RenewResponse>((resolve, reject) => {
      client.renew({ publicKey }, { deadline: Date.now() + CALL_MS }, (error, answer) =>
        error ? reject(error) : resolve(answer!),
      );
    }).finally(() => client.close());
    await this.keep({ certificatePem, privateKeyPem });
    this.agent.parts.log.info({}, 'renewed the certificate');
  }

  private get isCurrent(): boolean {
    return this.agent.parts.enrolment.value.identity === this.identity;
  }

  private keep(change: Partial<Identity>): Promise<void> {
    return this.agent.exclusively(async () => {
      if (!this.isCurrent) return;
      const identity = { ...this.identity, ...change };
      await this.agent.parts.enrolment.commit({ identity });
      this.identity = identity;
    });
  }
}
