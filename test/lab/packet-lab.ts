/**
 * A firewall host in a private namespace, with a tap device for each interface. Single packets go in, and a table of
 * observers reports what comes out and then drops it, so that no packet opens a connection for the next.
 */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { Namespace } from '../../cli/demo/namespace.js';
import { readPacket } from '../../compiler/interpreter/packet-form.js';
import { formatIp } from '../../compiler/model/ip.js';
import { decode, encode, OWN_MAC } from './frames.js';

const GLACIS = resolve('dist/glacis.js');
/** The NFLOG group for a policy's own logging. What is logged there comes back in `logged`. */
export const LOG_GROUP = 7;

const observer = (name, hook, priority, verdict = '') =>
  `chain ${name} { type filter hook ${hook} priority ${priority}; log prefix "lab:${name}" group 4242 ${verdict}; }`;
const OBSERVERS = `table inet lab {
  ${observer('made', 'output', -400)}
  ${observer('delivered', 'input', 400, 'drop')}
  ${observer('leaving', 'postrouting', 400, 'drop')}
}`;

const SETTINGS = {
  'ipv4/ip_forward': 1,
  'ipv6/conf/all/forwarding': 1,
  'ipv6/conf/default/addr_gen_mode': 1,
  'ipv4/icmp_ratemask': 0,
  'ipv6/icmp/ratemask': '\n',
  ...Object.fromEntries(
    ['all', 'default'].flatMap((scope) =>
      Object.entries({ rp_filter: 0, accept_local: 1, send_redirects: 0, accept_source_route: 1 }).map(
        ([key, value]) => [`ipv4/conf/${scope}/${key}`, value],
      ),
    ),
  ),
};

export class PacketLab {
  private constructor(
    readonly host: Namespace,
    readonly folder: string,
    private readonly ask: (request: object) => Promise<never>,
  ) {}

  /** `interfaces` gives CIDR addresses by name. The first has the default routes. */
  static async create(interfaces: Record<string, string | string[]>, { observe = true } = {}): Promise<PacketLab> {
    const host = await Namespace.create();
    const script = Object.entries(SETTINGS).map(([key, value]) => `echo '${value}' > /proc/sys/net/${key}`);
    await host.run(['sh', '-ec', script.join('\n')]);
    const names = Object.keys(interfaces);
    const wire = host.spawn(['python3', resolve('test/lab/wire.py'), ...names]);
    const errors = text(wire.stderr);
    const lines = createInterface(wire.stdout)[Symbol.asyncIterator]();
    const answer = async () => {
      const { value, done } = await lines.next();
      if (done) throw new Error(`the lab's wire failed: ${await errors}`);
      return JSON.parse(value) as never;
    };
    await answer();

    const setUp = names.flatMap((name) => [
      `link set ${name} address ${OWN_MAC} arp off up`,
      ...[interfaces[name]]
        .flat()
        .map((address) => `address add ${address} dev ${name}${address.includes(':') ? ' nodad' : ''}`),
    ]);
    await host.ip(...setUp, `route add 0.0.0.0/0 dev ${names[0]}`, `route add ::/0 dev ${names[0]}`);
    if (observe) await host.run(['nft', '-f', '-'], { input: OBSERVERS });
    return new PacketLab(host, await mkdtemp(join(tmpdir(), 'glacis-lab-')), (request) => {
      wire.stdin.write(`${JSON.stringify(request)}\n`);
      return answer();
    });
  }

  /** Applies a policy's text as a user would. `files` are written beside it. */
  async apply(policy: string, target: string, { files = {}, flags = [] as string[] } = {}): Promise<void> {
    await applyOn(this.host, this.folder, policy, target, { files, flags });
  }

  private onWire(forms, more = {}) {
    return forms.map((form) => {
      const packet = { ...readPacket(form, 0), ...more };
      return [packet.in ?? null, formatIp(packet.destination, packet.family), encode(packet).toString('hex')];
    });
  }

  /** What becomes of each packet, in the form that `glacis trace --packets` prints, with its mark and log prefixes. */
  async send(forms, more = {}) {
    const reports: { prefix: string; out: string | null; mark: number; packet: string }[][] = await this.ask({
      send: this.onWire(forms, more),
    });
    return reports.map((seen) => {
      let fate: Record<string, unknown> = { verdict: 'drop' };
      let mark;
      for (const report of seen) {
        const { protocol, body, isProbe, fields } = decode(Buffer.from(report.packet, 'hex'));
        if (isProbe && ['lab:delivered', 'lab:leaving'].includes(report.prefix)) {
          fate = { verdict: 'pass', out: report.out, ...fields };
          mark = report.mark;
        } else if (!isProbe && report.prefix === 'lab:made' && fate.verdict === 'drop') {
          if (protocol === 6) fate = { verdict: 'reject', with: 'tcp-reset' };
          else if ((protocol === 1 && body[0] === 3) || (protocol === 58 && body[0] === 1))
            fate = { verdict: 'reject', with: `icmp ${body[0]}/${body[1]}` };
        }
      }
      const logged = seen.filter(
        ({ prefix, packet }) => !prefix.startsWith('lab:') && decode(Buffer.from(packet, 'hex')).isProbe,
      );
      return { fate, mark, logged: logged.map(({ prefix }) => prefix) };
    });
  }

  /** Prepares arriving packets, and returns a function that sends them all and gives the seconds that it took. */
  timer(forms): () => Promise<number> {
    const time = this.onWire(forms);
    return () => this.ask({ time });
  }

  async close(): Promise<void> {
    await this.host.close();
    await rm(this.folder, { recursive: true, force: true });
  }
}

export async function applyOn(
  host: Namespace,
  folder: string,
  policy: string,
  target: string,
  { files = {}, flags = [] as string[] } = {},
) {
  for (const [name, content] of Object.entries({ ...files, policy }))
    await writeFile(join(folder, name), [content].flat().join('\n'));
  await host.run(
    [
      process.execPath,
      GLACIS,
      'apply',
      'policy',
      '--firewall',
      'gw',
      '--target',
      target,
      '--state-dir',
      'state',
      ...flags,
    ],
    { cwd: folder },
  );
}

/** Runs `work` in a lab that is closed afterwards. */
export async function inLab<T>(interfaces, work: (lab: PacketLab) => Promise<T>): Promise<T> {
  const lab = await PacketLab.create(interfaces);
  try {
    return await work(lab);
  } finally {
    await lab.close();
  }
}
