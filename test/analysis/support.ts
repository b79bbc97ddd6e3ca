import { markLevel, timeWord } from '../../compiler/analysis/sets/layout.js';
import { writeWord } from '../../compiler/analysis/sets/words.js';
import { resolveFirewall } from '../../compiler/compile.js';
import { STATES } from '../../compiler/conditions/fields.js';
import { formatDiagnostic } from '../../compiler/diagnostic.js';
import { interpret } from '../../compiler/interpreter/interpreter.js';
import { Network } from '../../compiler/interpreter/network.js';
import { readPacket } from '../../compiler/interpreter/packet-form.js';
import { stateOf } from '../../compiler/interpreter/packet.js';
import { IP_OPTIONS } from '../../compiler/model/services.js';
import { endsStage } from '../../compiler/resolve/resolved.js';
import { policyOf, type FirewallSpec } from '../support/fwb.js';

export function subjectsOf(...specs: FirewallSpec[]) {
  const policy = policyOf(...specs);
  return specs.map(({ name = 'gw' }) => {
    const { firewall, diagnostics } = resolveFirewall(policy, name);
    if (!firewall) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
    return { firewall, policy };
  });
}

export const subjectOf = (spec: FirewallSpec) => subjectsOf(spec)[0];

/** The point that stands for a packet. `isTrue` settles the unknowns. */
export function pointOf(space, packet, isTrue: (unknown) => boolean = () => false) {
  const point = new Uint8Array(space.usual.length);
  const values = {
    source: packet.source,
    destination: packet.destination,
    in: space.names.numberOf(packet.in),
    out: space.names.numberOf(packet.out),
    protocol: packet.protocol,
    sourcePort: packet.sourcePort,
    destinationPort: packet.destinationPort,
    icmpType: packet.icmpType,
    icmpCode: packet.icmpCode,
    tcpFlags: packet.tcpFlags ?? 2,
    state: STATES.indexOf(stateOf(packet)),
    reply: +!!packet.reply,
    fragment: +!!packet.fragment,
    tos: packet.tos,
    hopLimit: packet.hopLimit ?? 64,
    ipOptions: (packet.ipOptions ?? []).reduce((bits, option) => bits | (1 << IP_OPTIONS.indexOf(option)), 0),
    hasMac: +(packet.sourceMac !== undefined),
    sourceMac: packet.sourceMac,
    bridgeIn: space.names.numberOf(packet.bridgePorts?.in),
    bridgeOut: space.names.numberOf(packet.bridgePorts?.out),
    user: space.names.numberOf(packet.user),
    time: timeWord(BigInt(packet.time)),
  };
  for (const [part, value] of Object.entries(values)) writeWord(point, space.words[part], value ?? 0);
  for (const field of ['mark', 'connectionMark'] as const)
    for (let bit = 0; bit < 32; bit++) point[markLevel(space.words, field, bit)] = ((packet[field] ?? 0) >>> bit) & 1;
  for (const unknown of space.unknowns) point[unknown.level] = +isTrue(unknown);
  return point;
}

const NOTHING_KNOWN = { addresses: () => [], guess: (test) => test.kind === 'limit' && !test.limit.over };

/** The interpreter on the policy's own addresses, with empty tables and no limit reached. */
export function runnerOf(firewall) {
  const network = new Network(firewall);
  return (packet) => interpret(firewall, 'src' in packet ? readPacket(packet, 0) : packet, network, NOTHING_KNOWN);
}

/** The rule of the policy stage that decided. */
export function deciderOf({ steps }) {
  return steps.find(({ stage, rule }) => stage === 'policy' && endsStage(rule.action))?.rule;
}
