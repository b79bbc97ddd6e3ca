import { generateKeyPairSync } from 'node:crypto';
import { promisify } from 'node:util';
import type { ServiceError } from '@grpc/grpc-js';
import { onTestFinished, vi } from 'vitest';
import { fetchPinnedCa, fleetClient, parseEnrolmentToken, verifyBundle } from '../../../proto/index.js';
import type { ClientIdentity, ControllerMessage, SigningKey, Status } from '../../../proto/index.js';

export const PATIENT = { timeout: 60_000, interval: 20 };

export function newKeys(namedCurve = 'P-256') {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve });
  return {
    privateKeyPem: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    publicKey: publicKey.export({ type: 'spki', format: 'der' }),
  };
}

function dial(address: string, identity: ClientIdentity) {
  const client = fleetClient(address, identity);
  onTestFinished(() => client.close());
  return client;
}

/** Speaks the agent's protocol over real gRPC and TLS, and says just what a test tells it to. It has no kernel. */
export class ScriptedAgent {
  constructor(
    public address: string,
    readonly identity: ClientIdentity,
    readonly firewall = '',
    readonly keys: SigningKey[] = [],
  ) {}

  static async enrol(word: string, { privateKeyPem, publicKey } = newKeys()) {
    const { addresses, caSha256, secret } = parseEnrolmentToken(word);
    const caPem = await fetchPinnedCa(addresses[0], caSha256);
    const client = dial(addresses[0], { caPem });
    const { certificatePem, firewall, signingKeys } = await promisify(client.enrol.bind(client))(
      { secret, publicKey },
      {},
    );
    return new ScriptedAgent(addresses[0], { caPem, certificatePem, privateKeyPem }, firewall, signingKeys);
  }

  confirm(serial = 1n) {
    const client = dial(this.address, this.identity);
    return promisify(client.confirm.bind(client))({ serial }, {});
  }

  /** Opens a stream, and sends its first status unless that is null. */
  connect(first: Partial<Status> | null = {}) {
    const call = dial(this.address, this.identity).connect();
    onTestFinished(() => call.cancel());
    const received: ControllerMessage[] = [];
    call.on('data', (message) => received.push(message));
    const failure = new Promise<ServiceError>((resolve) => call.on('error', resolve));

    const report = (status: Partial<Status>) =>
      call.write({
        status: {
          agentVersion: '1.0',
          hostname: 'host',
          serial: 0n,
          revision: 0n,
          confirmed: true,
          slots: [],
          alerts: [],
          paths: [],
          keyId: this.keys[0]?.keyId ?? '',
          keySerial: 0n,
          blocksSerial: 0n,
          ...status,
        },
      });
    const next = () => vi.waitUntil(() => received.shift(), PATIENT);
    const nextBundle = async () => {
      const { bundle } = await next();
      const verdict = verifyBundle(bundle!, { keys: this.keys, firewall: this.firewall, minimumSerial: 0n });
      if (!verdict.ok) throw new Error(verdict.detail);
      const { serial, revision } = verdict.bundle;
      const refusal = (reason: string) => ({
        reason,
        detail: 'why',
        serial,
        payloadSha256: verdict.payloadSha256,
        atMs: BigInt(Date.now()),
      });
      return { ...verdict.bundle, running: { serial, revision }, refusal };
    };
    const count = (epoch: string, totals: Record<string, [bigint, bigint]>) =>
      call.write({
        counters: {
          epoch,
          totals: Object.entries(totals).map(([ruleId, [packets, bytes]]) => ({ ruleId, packets, bytes })),
        },
      });
    /** Resolves when the controller has handled all that was sent. */
    const finish = () => new Promise((resolve) => call.on('status', resolve).end());

    /** Applies and confirms the next bundle. */
    const accept = async () => {
      const bundle = await nextBundle();
      report({ ...first, ...bundle.running });
      return bundle;
    };

    if (first) report(first);
    return { accept, call, received, failure, report, next, nextBundle, count, finish };
  }
}
