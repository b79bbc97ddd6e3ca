import { nameMatches, type RunTimeSet, type Test } from '../conditions/condition.js';
import { FIELDS, PATHS, STATES, type NumericField, type Path } from '../conditions/fields.js';
import type { Family } from '../model/ip.js';
import { contains, type Ranges } from '../model/ranges.js';
import { PROTOCOL, TCP_FLAG } from '../model/services.js';
import { stateOf, type Packet } from './packet.js';

/** What decides a rule besides the packet. */
export interface RunTime {
  addresses(set: RunTimeSet, family: Family): Ranges;
  /** The answer to a question that no packet settles: a limit, or custom code. */
  guess(test: Extract<Test, { kind: 'limit' | 'custom' }>): boolean;
}

/** The guess that a trace makes. It adds what it has assumed, in words, to `assumed`. */
export function usualGuess(test: Parameters<RunTime['guess']>[0], assumed: Set<string>): boolean {
  const isLimit = test.kind === 'limit';
  assumed.add(isLimit ? 'no limit has been reached' : `the custom service "${test.name}" does not match`);
  return isLimit && !test.limit.over;
}

export function answer(test: Test, packet: Packet, path: Path, runTime: RunTime): boolean {
  switch (test.kind) {
    case 'value': {
      const { protocol = packet.protocol, family = packet.family } = FIELDS[test.field];
      const value =
        protocol === packet.protocol && family === packet.family ? valueOf(test.field, packet, path) : undefined;
      return value !== undefined && contains(test.values, BigInt(value));
    }
    case 'bits':
      if (test.field === 'tcpFlags' && packet.protocol !== PROTOCOL.tcp) return false;
      return ((packet[test.field] ?? (test.field === 'tcpFlags' ? TCP_FLAG.syn : 0)) & test.mask) >>> 0 === test.value;
    case 'set':
      return contains(runTime.addresses(test.set, packet.family), packet[test.end]);
    case 'interface': {
      const name = packet[test.side];
      return name !== undefined && test.names.some((pattern) => nameMatches(pattern, name));
    }
    case 'bridgePort': {
      const name = packet.bridgePorts?.[test.side];
      return name !== undefined && nameMatches(test.name, name);
    }
    case 'reply':
    case 'fragment':
      return packet[test.kind] === true;
    case 'ipOption':
      return (packet.ipOptions ?? []).some((option) => test.option === 'any' || option === test.option);
    case 'user':
      return path === 'output' && packet.user === test.user;
    case 'custom':
    case 'limit':
      return runTime.guess(test);
  }
}

function valueOf(field: NumericField, packet: Packet, path: Path): bigint | number | undefined {
  switch (field) {
    case 'path':
      return PATHS.indexOf(path);
    case 'state':
      return STATES.indexOf(stateOf(packet));
    case 'source4':
    case 'source6':
      return packet.source;
    case 'destination4':
    case 'destination6':
      return packet.destination;
    case 'tcpSourcePort':
    case 'udpSourcePort':
      return packet.sourcePort ?? 0;
    case 'tcpDestinationPort':
    case 'udpDestinationPort':
      return packet.destinationPort ?? 0;
    case 'icmp4Type':
    case 'icmp6Type':
      return packet.icmpType ?? 0;
    case 'icmp4Code':
    case 'icmp6Code':
      return packet.icmpCode ?? 0;
    case 'hopLimit':
      return packet.hopLimit ?? 64;
    case 'sourceMac':
      return path === 'output' ? undefined : packet.sourceMac;
    case 'weekday':
      return new Date(packet.time * 1000).getUTCDay();
    case 'daytime':
      return packet.time % 86400;
    case 'protocol':
    case 'time':
      return packet[field];
  }
}
