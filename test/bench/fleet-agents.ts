// A process of simulated agents. Each has its own certificate and mTLS connection, verifies every bundle, confirms it
// on a new connection as a real agent does, and reports counters. None has a kernel.
import { generateKeyPairSync } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { Turns } from '../../controller/turns.js';
import { fetchPinnedCa, fleetClient, parseEnrolmentToken, verifyBundle } from '../../proto/index.js';
import { pathOf, RULES } from './fleet-policy.js';

// gRPC notes a stack for every call, which tsx then maps to source lines.
Error.stackTraceLimit = 0;

class SimulatedAgent {
  private stream;
  private client;
  private running = { serial: 0n, revision: 0n, confirmed: true };
  private ruleIds: string[] = [];
  reports = 0n;
  drops = 0;

  constructor(
    private readonly index: number,
    private readonly address: string,
    private readonly identity,
    private readonly trust,
  ) {}

  connect(client = fleetClient(this.address, this.identity)) {
    const [stream, oldStream, oldClient] = [client.connect(), this.stream, this.client];
    [this.stream, this.client] = [stream, client];
    stream.on('data', ({ bundle }) => bundle && void this.apply(bundle));
    stream.on('error', () => {
      client.close();
      if (this.stream !== stream) return;
      this.drops++;
      setTimeout(() => this.stream === stream && void this.connect(), 1000 + Math.random() * 4000);
    });
    this.status();
    return new Promise((resolve) => stream.once('metadata', resolve).once('error', resolve)).then(() => {
      oldStream?.cancel();
      oldClient?.close();
    });
  }

  count() {
    const packets = ++this.reports * 1000n;
    const totals = this.ruleIds.map((ruleId) => ({ ruleId, packets, bytes: packets * 700n }));
    this.stream.write({ counters: { epoch: 'bench', totals } });
  }

  private status() {
    const about = { agentVersion: 'simulated', hostname: this.trust.firewall, keyId: this.trust.keys[0].keyId };
    this.stream.write({ status: { ...about, ...this.running, paths: [pathOf(this.index)] } });
  }

  private async apply(signed) {
    const verdict = verifyBundle(signed, { ...this.trust, minimumSerial: this.running.serial });
    if (!verdict.ok) throw new Error(verdict.detail);
    const { serial, revision, artifact } = verdict.bundle;
    this.ruleIds = artifact.counters.filter(({ position }) => position >= 0).map(({ ruleId }) => ruleId);
    if (this.ruleIds.length !== RULES) throw new Error(`a bundle has ${this.ruleIds.length} rules`);
    this.running = { serial, revision, confirmed: false };
    this.status();
    for (;;) {
      const client = fleetClient(this.address, this.identity);
      const failure = await new Promise((resolve) =>
        client.confirm({ serial }, { deadline: Date.now() + 12_000 }, resolve),
      );
      if (!failure) {
        this.running = { serial, revision, confirmed: true };
        return this.connect(client);
      }
      client.close();
      await sleep(1000);
    }
  }
}

const agents: SimulatedAgent[] = [];
const timers: NodeJS.Timeout[] = [];
let caPem: Promise<string>;

async function enrol(index: number, token: string) {
  const { addresses, caSha256, secret } = parseEnrolmentToken(token);
  const identity = { caPem: await (caPem ??= fetchPinnedCa(addresses[0], caSha256)) };
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const client = fleetClient(addresses[0], identity);
  const request = { secret, publicKey: publicKey.export({ type: 'spki', format: 'der' }) };
  const { firewall, certificatePem, signingKeys } = await promisify(client.enrol.bind(client))(request, {});
  client.close();
  const own = { ...identity, certificatePem, privateKeyPem: privateKey.export({ type: 'pkcs8', format: 'pem' }) };
  agents.push(new SimulatedAgent(index, addresses[0], own, { firewall, keys: signingKeys }));
  await agents.at(-1)!.connect();
}

const COMMANDS = {
  async enrol(tokens: [number, string][]) {
    const turns = new Turns(8);
    await Promise.all(tokens.map(([index, token]) => turns.take(() => enrol(index, token))));
  },
  startCounting(everyMs: number) {
    for (const [at, agent] of agents.entries()) {
      const start = () => (agent.count(), timers.push(setInterval(() => agent.count(), everyMs)));
      timers.push(setTimeout(start, (at / agents.length) * everyMs));
    }
  },
  /** Returns how many packets each rule has been given, over all these agents, and how many streams broke. */
  stopCounting() {
    for (const timer of timers.splice(0)) clearTimeout(timer);
    return {
      packets: agents.reduce((sum, { reports }) => sum + Number(reports) * 1000, 0),
      drops: agents.reduce((sum, { drops }) => sum + drops, 0),
    };
  },
};

process.on('message', async ([command, argument]) => process.send!({ result: await COMMANDS[command](argument) }));
process.on('disconnect', () => process.exit());
