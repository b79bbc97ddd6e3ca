import type { ControllerMessage, Status } from '../../proto/messages.js';
import type { Replicas } from '../fleet/replicas.js';
import type { Keys, Signer } from '../keys/keys.js';
import type { SharedState } from './shared-state.js';

const ASK_AGAIN_MS = 3600_000;

export interface OutboxServices {
  readonly keys: Keys;
  readonly replicas: Replicas;
  readonly shared: SharedState;
}

/** Decides what one stream sends besides bundles. Each thing goes once, and a key goes before what it has signed. */
export class Outbox {
  private keyId?: string;
  private keySerial = 0n;
  private blocksSerial = 0n;
  private addresses = '';

  constructor(
    private readonly services: OutboxServices,
    private readonly send: (message: ControllerMessage) => void,
    private renewAt: number,
  ) {}

  /** The signer, whose key the agent will trust by the time that it reads the next message. */
  signerFor(status: Status): Signer {
    const { keys } = this.services;
    const { publicKey } = keys.signer;
    if ((this.keyId ?? status.keyId) !== publicKey.keyId) {
      const floors = [BigInt(Date.now()), status.keySerial + 1n, this.keySerial + 1n];
      this.keySerial = floors.reduce((a, b) => (a > b ? a : b));
      this.send({ keyUpdate: keys.vouchFor(publicKey, this.keySerial) });
    }
    this.keyId = publicKey.keyId;
    return keys.signer;
  }

  flush(status: Status): void {
    const { shared, replicas } = this.services;
    const signer = this.signerFor(status);
    if (shared.blocksSerial > status.blocksSerial && shared.blocksSerial !== this.blocksSerial) {
      this.blocksSerial = shared.blocksSerial;
      this.send({ blocks: shared.blocksSignedBy(signer) });
    }
    if (replicas.addresses.join() !== this.addresses) {
      this.addresses = replicas.addresses.join();
      this.send({ replicas: { addresses: [...replicas.addresses] } });
    }
    if (Date.now() >= this.renewAt) {
      this.renewAt = Date.now() + ASK_AGAIN_MS;
      this.send({ renewalDue: {} });
    }
  }
}
