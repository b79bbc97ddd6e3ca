/** The readers of ipfilter and ipfw, on a made-up host. */
import { emit } from '../../../compiler/emit.js';
import { interpret, type Outcome } from '../../../compiler/interpreter/interpreter.js';
import { writeOutcome } from '../../../compiler/interpreter/packet-form.js';
import type { Packet } from '../../../compiler/interpreter/packet.js';
import { formatCidr, formatIp, networkOf, toCidrs } from '../../../compiler/model/ip.js';
import { contains } from '../../../compiler/model/ranges.js';
import type { Artifact } from '../../../compiler/targets/artifact.js';
import { ipfilter } from '../../../compiler/targets/ipfilter/ipfilter.js';
import { ipfw } from '../../../compiler/targets/ipfw/ipfw.js';
import type { Target } from '../../../compiler/targets/target.js';
import type { Fate, Subject } from '../support/agreement.js';
import type { Host } from '../support/host.js';
import { journey, type Datagram } from './bsd.js';
import { Ipfilter } from './ipfilter.js';
import { Ipfw } from './ipfw.js';

export function datagramOf(packet: Packet): Datagram {
  const { family, source: src, destination: dst, protocol: proto, sourcePort: sport, destinationPort: dport } = packet;
  const { tcpFlags: flags, icmpType: type, icmpCode: code, tos, hopLimit: ttl, user } = packet;
  return { family, src, dst, proto, sport, dport, flags, type, code, tos, ttl, user, received: packet.in };
}

/** A host with the files loaded. `send` takes a packet through it, and leaves the state that this makes. */
export function machineOf({ target, files, slots }: Pick<Artifact, 'target' | 'files' | 'slots'>, host: Host) {
  const filter = new (target === 'ipfw' ? Ipfw : Ipfilter)(
    Object.fromEntries(files.map((file) => [file.name, file.content])),
    {
      slots(name, family) {
        const slot = slots.find((each) => each.name === name && each.families.includes(family));
        if (!slot) throw new Error(`the artifact has no slot ${name} for IPv${family}`);
        return host.addresses(slot, family).flatMap((range) => toCidrs(range, family).map(formatCidr));
      },
      addressOf: (device, family) => host.interfaces.get(device)?.find((each) => each.family === family)?.address,
      isOwn: (family, address) => host.network.isOwn(family, address),
    },
  );
  const { network, firewall } = host;
  const isDeclared = firewall.devices.some(({ name }) => name === network.loopback);
  const loopback =
    network.loopback !== 'lo' || (isDeclared && firewall.firewall.semantics === 'fwbuilder') ? network.loopback : 'lo0';
  const route = ({ family, src, dst, proto, received }: Datagram) => {
    const out = network.route({ family, source: src, destination: dst, protocol: proto, in: received, time: 0 });
    return out === network.loopback ? loopback : out;
  };
  const send = (packet: Datagram) => {
    const passed = journey(filter, packet, route);
    if (filter.complaints.length > 0) throw new Error(filter.complaints[0]);
    return passed;
  };
  return { filter, send, loopback };
}

function subject(target: Target, isLeftOpen: (case_: Case) => boolean): Subject {
  return {
    target: target.name,
    reader(artifact, host) {
      const { filter, send } = machineOf(artifact, host);
      let warnings: string[] | undefined;
      const warned = (pattern: RegExp) => {
        if (!warnings)
          emit(host.firewall, target, true, false, ((warnings = []), (_, message) => warnings!.push(message)));
        return warnings!.some((message) => pattern.test(message));
      };
      return (packet): Fate | undefined => {
        filter.flush();
        const passed = send(datagramOf(packet));
        const { verdict, with: answer, packet: left, logs } = passed;
        const expected = host.interpret(packet);
        const isRefusedOtherwise =
          expected.path === 'forward' &&
          expected.verdict !== 'pass' &&
          verdict !== 'pass' &&
          !passed.out &&
          answer !== writeOutcome(expected).with;
        if (isRefusedOtherwise && warned(/has another/)) return undefined;
        if (isPathUnclear(packet, host, expected) || isLeftOpen({ packet, host, expected, passed, warned }))
          return undefined;
        if (
          verdict === 'reject' &&
          host.network.canAnswer(expected.packet, answer === 'tcp-reset' ? answer : 'port-unreachable')
        )
          return { verdict, with: answer };
        if (verdict !== 'pass') return { verdict: 'drop' };
        const [src, dst] = [left.src, left.dst].map((address) => formatIp(address, left.family));
        const ports = left.dport !== undefined && { sport: left.sport, dport: left.dport };
        // Of a forwarded packet's two interfaces, ipfilter knows one when it logs.
        const isLogKnown = target === ipfw || expected.path !== 'forward';
        return { verdict, src, dst, ...ports, ...(isLogKnown && { logged: logs.length > 0 }) };
      };
    },
  };
}

interface Case {
  packet: Packet;
  host: Host;
  expected: Outcome;
  passed: ReturnType<typeof journey>;
  warned(pattern: RegExp): boolean;
}

const dynamicNetworks = (host: Host, family: number) =>
  host.firewall.devices
    .flatMap(({ name, dynamic }) => (dynamic ? host.interfaces.get(name.replace(/\*$/, '7'))! : []))
    .flatMap((own) => (own.family === family ? [networkOf(own)] : []));

/** No router forwards from these sources. Only Linux has anycast addresses unasked. A broadcast to a network that only the host knows looks forwarded. */
function isPathUnclear(
  { family, source, in: device }: Packet,
  host: Host,
  { packet: { destination } }: Outcome,
): boolean {
  const isAnycast = (address: bigint) =>
    family === 6 &&
    [...host.interfaces.values()]
      .flat()
      .some((own) => own.family === 6 && own.prefix < 127 && networkOf(own)[0] === address);
  const isMartian = source === 0n || source >> 112n === 0xfe80n || isAnycast(source);
  const isBroadcast = dynamicNetworks(host, family).some(([, last]) => last === destination);
  return device !== undefined && (isMartian || isAnycast(destination) || isBroadcast);
}

export const IPFILTER = subject(ipfilter, ({ packet, host, expected, passed, warned }) => {
  // Redirected to its own sender, a packet without ports looks like its own reply.
  if (packet.source === expected.packet.destination && expected.translations.destination) return true;
  if (passed.verdict === expected.verdict) return false;
  if (expected.steps.some(({ rule }) => rule.action.kind === 'custom')) return true;
  const isSilenced = passed.verdict === 'drop' && expected.verdict === 'reject';
  if (expected.path === 'output') return isSilenced;
  if (expected.path !== 'forward') return false;
  const isRouteUnknown = contains(dynamicNetworks(host, packet.family), expected.packet.destination);
  return (
    (isSilenced && warned(/sends no answer/)) || (isRouteUnknown && passed.verdict !== 'pass' && warned(/is inferred/))
  );
});

/**
 * ipfw translates nothing on loopback, takes an ICMP error for the first packet of a connection, sees no ICMP code, and
 * knows users only of TCP and UDP. The interpreter does not know the custom code `established`.
 */
export const IPFW = subject(ipfw, ({ packet, host, expected }) => {
  if (expected.packet.out === host.network.loopback && expected.translations.source) return true;
  const { family, protocol, icmpType } = packet;
  const isError = (family === 4 ? [3, 4, 5, 11, 12] : [1, 2, 3, 4]).includes(icmpType!);
  const variants: Partial<Packet>[] = [
    ...(icmpType === undefined ? [] : [0, 1, ...(isError ? [3, 4] : [])]).map((icmpCode) => ({ icmpCode })),
    ...(isError ? [packet.icmpCode, 0, 1, 3, 4] : []).map((icmpCode) => ({ icmpCode, state: 'new' }) as const),
    ...(protocol === 6 || protocol === 17 ? [] : [{ user: undefined }]),
  ];
  const walk = ({ steps }: Outcome) => steps.map(({ rule }) => rule.origin.id).join();
  const isEstablished = protocol === 6 && (packet.tcpFlags! & 22) !== 2;
  const withCustomCode = interpret(host.firewall, packet, host.network, {
    addresses: (set, family) => host.addresses(set, family),
    guess: (test) => test.kind === 'custom' && test.code.trim() === 'established' && isEstablished,
  });
  return (
    walk(withCustomCode) !== walk(expected) ||
    variants.some((change) => walk(host.interpret({ ...packet, ...change })) !== walk(expected))
  );
});
