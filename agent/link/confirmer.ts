import { setTimeout as sleep } from 'node:timers/promises';
import { fleetClient, type FleetClient } from '../../proto/service.js';
import type { Agent } from '../agent.js';
import { addressesOf, type Identity } from '../state/identity.js';

const ATTEMPT_MS = 3000;
const PAUSE_MS = 250;

/**
 * Confirms each new bundle by calling the controller on a new connection. The open stream proves nothing: the kernel
 * knows it as established, and lets it through rules that would never let it start.
 */
export class Confirmer {
  private trying?: string;

  constructor(
    private readonly agent: Agent,
    private readonly identity: () => Identity,
    /** Takes over a connection that has proved itself. */
    private readonly adopt: (client: FleetClient, addressIndex: number) => Promise<void>,
  ) {}

  /** Starts on the running bundle if it is unconfirmed, and stops trying any other. */
  follow(firstAddress: number): void {
    const { policy } = this.agent.report;
    const serial = policy && !policy.confirmed && policy.serial !== '0' ? policy.serial : undefined;
    if (serial === this.trying) return;
    this.trying = serial;
    if (serial) void this.keepTrying(serial, firstAddress);
  }

  close(): void {
    this.trying = undefined;
  }

  private async keepTrying(serial: string, firstAddress: number): Promise<void> {
    for (let attempt = 0; this.trying === serial; attempt++) {
      const addresses = addressesOf(this.identity());
      // A slow link needs more time than a first attempt gives it.
      const patience = ATTEMPT_MS * Math.min(4, 1 + Math.floor(attempt / addresses.length));
      const addressIndex = (firstAddress + attempt) % addresses.length;
      const client = fleetClient(addresses[addressIndex]!, this.identity());
      const isReached = await new Promise<boolean>((resolve) => {
        client.confirm({ serial: BigInt(serial) }, { deadline: Date.now() + patience }, (error) => resolve(!error));
      });
      if (isReached && this.trying === serial) {
        await this.adopt(client, addressIndex);
        await this.agent.confirm((plan) => String(plan.serial) === serial);
        return;
      }
      client.close();
      await sleep(PAUSE_MS * Math.min(8, 1 + attempt), undefined, { ref: false });
    }
  }
}
