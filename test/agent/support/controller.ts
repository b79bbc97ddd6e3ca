// A controller that sends whatever bundle a test makes, over real gRPC and mutual TLS.
import { createPublicKey, generateKeyPairSync, X509Certificate } from 'node:crypto';
import { promisify } from 'node:util';
import { Metadata, Server } from '@grpc/grpc-js';
import { OptionalClientCertificate } from '../../../controller/gateway/credentials.js';
import { createCa, issueAgent, issueServer } from '../../../controller/keys/certificates.js';
import {
  CONTROLLER_NAME,
  fleetService,
  formatEnrolmentToken,
  sha256,
  signBundle,
  signingKeyOf,
} from '../../../proto/index.js';

export class ScriptedController {
  readonly signingKey = generateKeyPairSync('ed25519').privateKey;
  /** Its port on the loopback of the test's own namespace. */
  port;
  /** The last status, every status, and the open stream. */
  status;
  readonly statuses = [];
  stream;
  streams = 0;
  private serial = 0n;
  private readonly totals = new Map();
  private readonly server = new Server();

  private constructor(private readonly ca) {}

  static async start() {
    const controller = new ScriptedController(await createCa('test'));
    const { server, ca } = controller;
    server.addService(fleetService, {
      async enrol({ request }, reply) {
        const key = createPublicKey({ key: request.publicKey, type: 'spki', format: 'der' });
        const certificatePem = await issueAgent(ca, 'agent', key, 86_400_000);
        reply(null, { firewall: 'fw', certificatePem, signingKeys: [signingKeyOf(controller.signingKey)] });
      },
      confirm: (_, reply) => reply(null, {}),
      connect: (stream) => controller.accept(stream),
    });
    const credentials = new OptionalClientCertificate(ca.certificatePem, await issueServer(ca, [CONTROLLER_NAME]));
    controller.port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', credentials);
    return controller;
  }

  token(...addresses) {
    return formatEnrolmentToken({
      addresses,
      caSha256: sha256(new X509Certificate(this.ca.certificatePem).raw),
      secret: 's',
    });
  }

  sign(artifact, fields = {}, key = this.signingKey) {
    const serial = fields.serial ?? ++this.serial;
    const bundle = { formatVersion: 1, firewall: 'fw', serial, revision: serial, artifact, ...fields };
    return { ...signBundle(bundle, key), serial };
  }

  send(bundle) {
    this.stream.write({ bundle });
    return bundle;
  }

  /** A rule's packets, added up over epochs as a real controller does. */
  packets(ruleId) {
    return [...this.totals].reduce((sum, [key, packets]) => sum + (key.endsWith(` ${ruleId}`) ? packets : 0), 0);
  }

  close() {
    this.server.forceShutdown();
  }

  private accept(stream) {
    this.streams++;
    // The one before may be dead with no word of it yet.
    this.stream = undefined;
    stream.sendMetadata(new Metadata());
    stream.on('error', () => undefined);
    stream.on('close', () => this.stream === stream && (this.stream = undefined));
    stream.on('data', ({ status, counters }) => {
      this.stream = stream;
      if (status) this.statuses.push((this.status = status));
      for (const { ruleId, packets } of counters?.totals ?? []) {
        const key = `${counters.epoch} ${ruleId}`;
        this.totals.set(key, Math.max(Number(packets), this.totals.get(key) ?? 0));
      }
    });
  }
}
