/** Takes a packet through a host that runs pf: in at one interface, and out at another if it is forwarded. */
import { stateOf, type Packet } from '../../../compiler/interpreter/packet.js';
import { formatIp, parseCidr } from '../../../compiler/model/ip.js';
import type { Fate, Reader } from '../support/agreement.js';
import type { Host } from '../support/host.js';
import { Engine, NoAddress, reversed, type Flow, type Machine, type Passage } from './engine.js';
import { parse, type Ruleset } from './parser.js';

export interface Journey extends Fate {
  readonly passages: readonly Passage[];
  /** Whether an answer to it gets back to its sender, as from the address that it was sent to. */
  readonly answered?: boolean;
}

export function journeys(ruleset: Ruleset, host: Host, more: Omit<Machine, 'interfaces'>) {
  const { network, firewall } = host;
  const nameOf = (device: string) => (device === 'lo' ? 'lo0' : device);
  const interfaces = new Map([...host.interfaces].map(([name, addresses]) => [nameOf(name), [...addresses]]));
  interfaces.set(
    nameOf(network.loopback),
    ['127.0.0.1/8', '::1/128'].map((text) => parseCidr(text)!).concat(host.interfaces.get(network.loopback) ?? []),
  );
  for (const { device, address } of firewall.host.addresses) interfaces.get(device)?.push(parseCidr(address)!);

  return (packet: Packet & { tag?: string }): Journey | undefined => {
    const engine = new Engine(ruleset, { ...more, interfaces });
    const passages: Passage[] = [];
    let flow: Flow = packet;
    const through = (direction: 'in' | 'out', device: string): boolean => {
      passages.push(engine.pass(flow, direction, nameOf(device)));
      flow = passages.at(-1)!.flow;
      return passages.at(-1)!.passes;
    };
    const routed = () => {
      const { keyword, hops: [{ device, gateway }] = [{}] } = passages.at(-1)?.rule?.route ?? {};
      if (keyword !== 'route-to') return undefined;
      return (
        device ??
        (gateway?.kind === 'network' ? network.towards(packet.family, gateway.network.address) : gateway?.name)
      );
    };
    const seen = () => {
      const met = passages.flatMap((passage) => passage.met);
      return {
        passages,
        counted: met.flatMap(({ label }) => label?.split(' ') ?? []),
        logged: met.some(({ log }) => log),
      };
    };
    const blocked = (): Journey => {
      const answer = passages.at(-1)!.rule!.answer;
      const resets = answer === 'rst' || (answer === 'any' && packet.protocol === 6);
      const code = typeof answer === 'number' ? answer : packet.family === 4 ? 3 : 4;
      if (answer === undefined || !network.canAnswer({ ...packet, ...flow }, resets ? 'tcp-reset' : 'port-unreachable'))
        return { verdict: 'drop', ...seen() };
      return {
        verdict: 'reject',
        with: resets ? 'tcp-reset' : `icmp ${packet.family === 4 ? 3 : 1}/${code}`,
        ...seen(),
      };
    };

    try {
      if (packet.in !== undefined && !through('in', packet.in)) return blocked();
      let out = routed() ?? network.route({ ...packet, ...flow });
      if (out === undefined) return { verdict: 'drop', passages };
      if (out !== null && !through('out', out)) return blocked();
      if (out !== null) out = routed() ?? out;

      let reply: Flow | undefined = { ...reversed(flow), tcpFlags: 18 };
      const back = [
        ...(out === null ? [] : [['in', out] as const]),
        ...(packet.in === undefined ? [] : [['out', packet.in] as const]),
      ];
      for (const [direction, device] of back) {
        const passage = reply && engine.pass(reply, direction, nameOf(device));
        reply = passage?.passes && !passage.rule && passage.hasState ? passage.flow : undefined;
      }
      const answered =
        reply?.source === packet.destination &&
        reply.destination === packet.source &&
        reply.destinationPort === packet.sourcePort;
      const [src, dst] = [flow.source, flow.destination].map((address) => formatIp(address, packet.family));
      const ports = flow.destinationPort !== undefined && {
        dport: flow.destinationPort,
        ...(!flow.portIsChosen && { sport: flow.sourcePort }),
      };
      return { verdict: 'pass', out, src, dst, ...ports, answered, ...seen() };
    } catch (error) {
      if (error instanceof NoAddress) return undefined;
      throw error;
    }
  };
}

/** The release whose pfctl the heading says that the text is for. */
function releaseOf(text: string): number {
  const [, major, minor] = /^#.*syntax of OpenBSD (?:from )?(\d+)\.(\d)\.$/m.exec(text) ?? [];
  return major ? Number(major) * 10 + Number(minor) : 45;
}

export function journeysOf(artifact: Parameters<Reader>[0], host: Host) {
  const [{ content }] = artifact.files;
  const sources = new Map(artifact.slots.map(({ name, source }) => [`glacis_${name}`, source]));
  return journeys(parse(content, releaseOf(content)), host, {
    table: (name) => (sources.has(name) ? host.listed(sources.get(name)!) : []),
  });
}

/** It also demands a state for exactly those packets that open a connection. */
export const readPf: Reader = (artifact, host) => {
  const follow = journeysOf(artifact, host);
  const ofNat = new Set(
    Object.values(host.firewall.families).flatMap(({ lists }) =>
      [...lists].flatMap(([name, rules]) => (/^[ds]?nat/.test(name) ? rules.map(({ origin }) => origin.id) : [])),
    ),
  );
  const compared = new Set(artifact.counters.filter(({ ruleId }) => !ofNat.has(ruleId)).map(({ name }) => name));
  const asksUser = / user /.test(artifact.files[0].content);
  return (packet) => {
    const journey = follow(packet);
    if (!journey) return undefined;
    const { passages, answered, counted, ...fate } = journey;
    // A packet that looks like its own answer meets the state that it has just made.
    if (passages.some(({ met, hasState }) => hasState && met.length === 0)) return undefined;
    if (asksUser && packet.user !== undefined && packet.sourcePort === undefined) return undefined;
    const isNew = stateOf(packet) === 'new';
    if (fate.verdict === 'pass' && (isNew ? !answered : passages.some(({ hasState }) => hasState)))
      return { verdict: 'queue', with: isNew ? 'its answers do not pass' : 'a stray made a state' };
    return { ...fate, counted: counted?.filter((name) => compared.has(name)), among: compared };
  };
};
