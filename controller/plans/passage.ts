/**
 * Whether one TCP connection works through a firewall: its first packet, its later ones and their replies. The
 * interpreter is run for a source port and a time from each class that the rules tell apart, and for every answer to
 * what only the host knows, so the result is a proof and costs far less than the packet-set algebra.
 */
import { forEachTest, type RunTimeSet } from '../../compiler/conditions/condition.js';
import type { RunTime } from '../../compiler/interpreter/answer.js';
import { interpret, type Outcome } from '../../compiler/interpreter/interpreter.js';
import type { Network } from '../../compiler/interpreter/network.js';
import type { Packet } from '../../compiler/interpreter/packet.js';
import type { Family } from '../../compiler/model/ip.js';
import { normalize, span, type Ranges } from '../../compiler/model/ranges.js';
import { PROTOCOL, TCP_FLAG } from '../../compiler/model/services.js';
import { describeOrigin, type ResolvedFirewall } from '../../compiler/resolve/resolved.js';

export interface Connection {
  readonly family: Family;
  readonly source: bigint;
  readonly destination: bigint;
  readonly port: number;
  /** The name that was dialled. */
  readonly host: string;
  /** Where it arrives, unless the firewall opens it. */
  readonly in?: string;
  readonly out?: string;
}

export type Passage = { readonly verdict: 'open' } | { readonly verdict: 'closed' | 'depends'; readonly why: string };

/** Linux's default range. */
const SOURCE_PORTS = [32_768, 60_999] as const;
const DAY = 86_400;
const MAX_RUNS = 5000;

/** `guarded` names the tables that never hold a management address. */
export function passageOf(
  firewall: ResolvedFirewall,
  network: Network,
  connection: Connection,
  guarded: ReadonlySet<string>,
): Passage {
  const { family, source, destination, port, out } = connection;
  const { ports, times, user } = classesOf(firewall, family);
  let runs = 0;
  let result: Passage = { verdict: 'open' };
  for (const sourcePort of ports) {
    for (const time of times) {
      const ends = { source, destination, sourcePort, destinationPort: port };
      const first: Packet = { family, protocol: PROTOCOL.tcp, ...ends, in: connection.in, out, time, user };
      let [someWork, stop, doubt] = [false, '', ''];
      for (const trials = [new Map<string, boolean>()]; trials.length > 0;) {
        if (++runs > MAX_RUNS) return { verdict: 'depends', why: 'more cases than a plan tries' };
        const answers = trials.pop()!;
        const ask = (question: string): boolean => {
          if (!answers.has(question)) trials.push(new Map(answers).set(question, true));
          return answers.get(question) ?? (answers.set(question, false), false);
        };
        const why = obstacle(firewall, network, first, runTimeOf(network, connection, guarded, ask), ask);
        if (why === undefined) someWork = true;
        else [stop, doubt] = [why, [...answers.keys()].at(-1) ?? ''];
      }
      const when = time === times[0] ? '' : ` at ${new Date(time * 1000).toISOString().slice(0, 16)} UTC`;
      if (!someWork)
        return { verdict: 'closed', why: stop + when + (sourcePort === ports[0] ? '' : ` from port ${sourcePort}`) };
      if (stop) result = { verdict: 'depends', why: doubt };
    }
  }
  return result;
}

function obstacle(
  firewall: ResolvedFirewall,
  network: Network,
  first: Packet,
  runTime: RunTime,
  ask: (question: string) => boolean,
): string | undefined {
  const stops = ({ verdict, steps }: Outcome, what: string): string | undefined => {
    if (verdict === 'pass' || (verdict === 'queue' && ask('a program that reads a queue'))) return undefined;
    const last = steps.at(-1)?.rule;
    const isRule =
      last && last.origin.id !== 'glacis:default' && ['drop', 'reject', 'queue'].includes(last.action.kind);
    return isRule ? `${describeOrigin(last.origin)} stops ${what}` : `no rule accepts ${what}`;
  };
  const opening = interpret(firewall, first, network, runTime);
  const stopped = stops(opening, 'it');
  if (stopped) return stopped;

  const { destination, destinationPort, out, connectionMark } = opening.packet;
  const later: Packet = {
    ...first,
    destination,
    destinationPort,
    connectionMark,
    state: 'established',
    tcpFlags: TCP_FLAG.ack,
  };
  const reply: Packet = {
    ...later,
    ...{
      source: destination,
      sourcePort: destinationPort,
      destination: first.source,
      destinationPort: first.sourcePort,
    },
    ...{ in: opening.path === 'input' ? undefined : out, out: first.in, reply: true },
  };
  return (
    stops(interpret(firewall, { ...reply, tcpFlags: TCP_FLAG.syn | TCP_FLAG.ack }, network, runTime), 'its replies') ??
    stops(interpret(firewall, reply, network, runTime), 'its replies') ??
    stops(interpret(firewall, later, network, runTime), 'its later packets')
  );
}

function runTimeOf(
  network: Network,
  { source, destination, host }: Connection,
  guarded: ReadonlySet<string>,
  ask: (question: string) => boolean,
): RunTime {
  const addresses = (set: RunTimeSet, family: Family): Ranges => {
    if (guarded.has(set.name)) return [];
    if (set.kind === 'interface') return network.interfaceSet(set, family);
    if (set.kind === 'dns' && set.source.toLowerCase() === host.toLowerCase()) return span(destination);
    const known = set.kind === 'networks' ? network.interfaceSet(set, family) : [];
    const holds = (address: bigint, whose: string): Ranges =>
      ask(`whether "${set.label}" holds ${whose}`) ? span(address) : [];
    return normalize([
      ...known,
      ...holds(source, "the agent's address"),
      ...holds(destination, "the controller's address"),
    ]);
  };
  return {
    addresses,
    guess: (test) => ask(test.kind === 'limit' ? `the limit of rule ${test.id}` : `the custom service "${test.name}"`),
  };
}

/** One source port and one time from each class, and the name by which the rules know root. */
function classesOf({ families }: ResolvedFirewall, family: Family): { ports: number[]; times: number[]; user: string } {
  const edges = new Map<string, Set<number>>(
    ['tcpSourcePort', 'tcpDestinationPort', 'time', 'weekday', 'daytime'].map((field) => [field, new Set()]),
  );
  let user = '0';
  for (const list of families[family]?.lists.values() ?? []) {
    for (const { match } of list) {
      forEachTest(match, (test) => {
        if (test.kind === 'user' && test.user === 'root') user = 'root';
        const seen = test.kind === 'value' && edges.get(test.field);
        if (seen) for (const [first, last] of test.values) seen.add(Number(first)).add(Number(last) + 1);
      });
    }
  }
  const of = (field: string): number[] => [...edges.get(field)!];
  const now = Math.floor(Date.now() / 1000);
  const hours = of('weekday').length + of('daytime').length > 0 ? [0, ...of('daytime')] : [];
  const weekFrom = (start: number): number[] =>
    Array.from({ length: 8 }, (_, day) => hours.map((hour) => start - (start % DAY) + day * DAY + hour)).flat();
  const [lowest, highest] = SOURCE_PORTS;
  return {
    // In a reply, the source port is the destination.
    ports: [
      lowest,
      ...new Set(
        [...of('tcpSourcePort'), ...of('tcpDestinationPort')].filter((port) => port > lowest && port <= highest),
      ),
    ],
    times: [now, ...of('time').filter((time) => time > now && time < 2 ** 33)].flatMap((start) => [
      start,
      ...weekFrom(start).filter((time) => time > start),
    ]),
    user,
  };
}
