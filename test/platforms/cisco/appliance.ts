/**
 * A PIX, ASA or FWSM and the first packet of a connection, by its manuals. Until 8.2 a list sees addresses as they are
 * on its interface, and from 8.3 the real ones. With no inbound list, the security levels decide.
 */
import type { Packet } from '../../../compiler/interpreter/packet.js';
import type { Fate, Reader } from '../support/agreement.js';
import type { Host } from '../support/host.js';
import { matches } from './appliance-config.js';
import { ApplianceNat } from './appliance-nat.js';
import { address, addressText, holds } from './words.js';

/** `why` says what dropped it, if no list or command did. No verdict: nothing in the configuration has a say. */
export interface Result {
  fate?: Fate;
  why?: string;
  reverse?: boolean;
  sourcePort?: number;
}

const SERVERS = { 22: 'ssh', 23: 'telnet', 443: 'http' };
const dropped = (why?: string, logged?: boolean): Result => ({
  fate: { verdict: 'drop', ...(logged && { logged }) },
  why,
});

export class Appliance extends ApplianceNat {
  private nameOf(device: string | null | undefined): string | undefined {
    return [...this.interfaces].find(([, each]) => each.device === device)?.[0];
  }

  private judge(packet: Packet, name: string, where: string): { permits: boolean; logs: boolean } | undefined {
    const list = this.bound.get(`${packet.family === 6 && this.version < 9 ? '6 ' : ''}${name} ${where}`);
    if (list === undefined) return undefined;
    // A control-plane list has no implicit denial.
    return this.lists.get(list)!.find((line) => matches(line, packet)) ?? { permits: where === 'control', logs: false };
  }

  send(arrived: Packet): Result {
    const { network } = this.host;
    const from = this.nameOf(arrived.in);
    if (!from || network.route(arrived) === undefined) return {};
    if (arrived.family === 6 && this.version < 7) return dropped('no IPv6');
    if (arrived.fragment && this.switches.has(`no fragments ${from}`)) return dropped();
    if (arrived.protocol === 6 && ((arrived.tcpFlags ?? 2) & 0x17) !== 2) return dropped('no connection');
    const { packet, exit, refused, reverse } = this.translate(arrived, from, (each) =>
      this.nameOf(network.route(each)),
    );
    if (exit === undefined) return this.deliver(arrived, from);
    if (network.route(packet) === null) return dropped('far side');

    const real = { ...packet, source: arrived.source, sourcePort: arrived.sourcePort };
    const first = this.judge(this.version >= 8.3 ? real : arrived, from, 'in') ?? {
      permits: this.level(from) >= this.level(exit),
      logs: false,
    };
    if (!first.permits) return dropped(exit === from ? 'hairpin' : undefined, first.logs);
    if (exit === from && !this.switches.has('intra-interface')) return dropped('hairpin');
    if (exit !== from && this.level(from) === this.level(exit) && !this.switches.has('inter-interface'))
      return dropped();
    if (refused) return dropped(refused);
    if (this.judge(this.version >= 8.3 ? real : packet, exit, 'out')?.permits === false) return dropped();
    const [src, dst] = [packet.source, packet.destination].map((each) => addressText(each, packet.family));
    const ports = packet.destinationPort !== undefined && { dport: packet.destinationPort };
    return {
      fate: {
        verdict: 'pass',
        out: this.interfaces.get(exit)!.device,
        src,
        dst,
        ...ports,
        ...(this.version >= 6.3 && { logged: first.logs }),
      },
      reverse,
      sourcePort: packet.sourcePort,
    };
  }

  private deliver(packet: Packet, name: string): Result {
    const { family, source, destination, protocol } = packet;
    if (destination !== this.addressOf(name, family)) return dropped('far side');
    if (source === destination) return dropped('land');
    const verdict = (permits: boolean, why?: string): Result =>
      permits ? { fate: { verdict: 'pass', out: null } } : dropped(why);
    const server = protocol === 6 && SERVERS[packet.destinationPort!];
    if (server)
      return verdict(
        this.sessions[server].some((each) => each.name === name && holds([each.net], family, source)),
        server,
      );
    if (protocol === 1 && family === 4) {
      const own = this.icmp.filter((each) => each.name === name);
      const found = own.find(({ net, type = packet.icmpType }) => holds([net], 4, source) && type === packet.icmpType);
      return verdict(found?.permits ?? own.length === 0, 'icmp');
    }
    const control = this.judge(packet, name, 'control');
    return control ? verdict(control.permits) : this.version >= 8 ? verdict(true) : {};
  }
}

export function applianceFor(host: Host, text: string): Appliance {
  const [, platform, number] = /^! (?:Glacis: .*, for|Compiled for) (\w+) (\d+\.\d+)/m.exec(text)!;
  const version = platform === 'fwsm' ? (Number(number) < 3 ? 6.3 : 7) : Number(number);
  return new Appliance(host, version, platform === 'fwsm');
}

/** The ways in which docs/pix.md says that a device drops what the policy accepts. */
const DOCUMENTED = ['no IPv6', 'no connection', 'far side', 'land', 'hairpin', 'hidden', 'telnet'];

/** `warnings`: what compiling said. Without a warning, management must follow the policy exactly. */
export function judgeBy(appliance: Appliance, host: Host, warnings = ''): ReturnType<Reader> {
  const excuses = [
    ...DOCUMENTED,
    ...['ssh', 'http', 'icmp'].filter((command) => warnings.includes(`"${command}" command cannot`)),
  ];
  const { devices } = host.firewall;
  const isManaged = (name) => devices.some((each) => each.name === name && !each.unprotected && !each.trunk);
  return (packet) => {
    if (!isManaged(packet.in)) return undefined;
    const { fate, why, reverse, ...result } = appliance.send(packet);
    if (!fate) return undefined;
    const first = host.interpret({ ...packet, state: 'new' });
    const expected = host.interpret(packet);
    // ICMP inspection, which is not modelled, drops answers and errors that belong to no connection.
    if (first.verdict !== expected.verdict) return undefined;
    // Where codes cannot be matched, those that are not assigned go with their type.
    if (
      packet.icmpCode &&
      host.interpret({ ...packet, icmpCode: 0 }).verdict !== expected.verdict &&
      ![3, 5, 11].includes(packet.icmpType!)
    )
      return undefined;
    const isSpoofed = host.network.towards(packet.family, packet.source) !== packet.in;
    if (fate.verdict === 'drop') {
      if (expected.verdict === 'reject') return { ...fate, verdict: 'reject' };
      const isMapped = [
        ...appliance.statics.map(({ mapped }) => mapped),
        ...appliance.globals.map(({ pool }) => pool),
      ].some((net) => net.first < net.last && holds([net], packet.family, packet.destination));
      const isHairpin = expected.packet.out === packet.in;
      const isExcused =
        excuses.includes(why!) ||
        (why === 'no translation' && isSpoofed) ||
        (appliance.version < 8.3 && (isHairpin || (isMapped && !expected.translations.destination)));
      return expected.verdict === 'pass' && isExcused ? undefined : fate;
    }
    // A source that is not behind its interface is translated in no particular way, and a static holds both ways.
    const isPublished =
      reverse &&
      host.interpret({
        ...packet,
        in: fate.out!,
        source: packet.destination,
        destination: address(fate.src!),
        sourcePort: packet.destinationPort,
        destinationPort: result.sourcePort,
        state: 'new',
      }).translations.destination;
    const { src, ...rest } = fate;
    return isSpoofed || isPublished || src === undefined ? rest : fate;
  };
}

export const applianceReader =
  (diagnostics: readonly { message: string }[] = []): Reader =>
  ({ files: [{ content }] }, host) =>
    judgeBy(applianceFor(host, content).load(content), host, diagnostics.map(({ message }) => message).join());
