/** ipnat.conf, read and applied as IPFilter 5.1 does. */
import { address, eachLine, hasPorts, integer, net, protocolNumber, Words, type Datagram } from './bsd.js';
import { deviceName, readAddress, readPort, type Pools } from './ipf-syntax.js';

interface NatRule {
  text: string;
  kind: string;
  /** Rules are hashed by their source (map) or destination (rdr), and the longest mask is tried first. */
  key: string;
  bits: number;
  matches(device: string, packet: Datagram): boolean;
  /** Absent in an exemption. */
  translate?(packet: Datagram, own: bigint | undefined): Datagram | undefined;
  rotates?: boolean;
}

interface Session {
  kind: string;
  device: string;
  before: Datagram;
  after: Datagram;
}

const flow = ({ proto, src, dst, sport, dport }: Datagram) => [proto, src, sport, dst, dport].join();
const reversed = (packet: Datagram) => ({
  ...packet,
  src: packet.dst,
  dst: packet.src,
  sport: packet.dport,
  dport: packet.sport,
});
const readdressed = (packet: Datagram, { src, dst, sport, dport }: Datagram) => ({ ...packet, src, dst, sport, dport });

function readRule(line: string, pools: Pools): NatRule {
  // While it expects more of an address, the lexer ends a word at a hyphen.
  if (/-> [\d.]+ round-robin/.test(line)) throw new Error('unknown protocol "round"');
  const words = new Words(line.replace(/;$/, ' ;'));
  const exempts = words.take('no') !== undefined;
  const kind = words.need('map', 'rdr');
  const device = words.take('*') ?? deviceName(words.next());
  const stated = { inet: 4, inet6: 6 }[words.take('inet', 'inet6') ?? ''];
  const notSource = kind === 'rdr' && words.take('!') !== undefined;
  words.need('from');
  const [source, sourcePorts] = [readAddress(words, pools, 'nat'), readPort(words)];
  const notDestination = kind === 'map' && words.take('!') !== undefined;
  words.need('to');
  const [destination, ports] = [readAddress(words, pools, 'nat'), readPort(words)];

  let protocols = sourcePorts || ports ? [6, 17] : undefined;
  const takeProtocol = () => {
    if (words.take('ip')) return undefined;
    if (words.take('tcp/udp')) return (protocols = [6, 17]);
    const number = /^(tcp|udp|icmp|\d+)$/.test(words.peek() ?? '') ? protocolNumber(words.next()) : 0;
    return number ? (protocols = [number]) : undefined;
  };
  let [translate, rotates, target]: [NatRule['translate']?, boolean?, ReturnType<typeof net>?] = [];

  if (exempts) {
    takeProtocol();
    words.need(';');
  } else {
    words.need('->');
    const ranged = words.take('range') !== undefined;
    // Of two servers, the first gets the first connection.
    target = net(words.next().replace(kind === 'rdr' ? /,[\d.]+$/ : /$/, ''));
    if (ranged && words.need('-') && address(words.next()).value < target.base) throw new Error('an empty range');
    const { base, bits, family } = target;
    if (kind === 'rdr' && bits !== 0 && bits !== (family === 4 ? 32 : 128)) throw new Error('dest ip bitmask not /32');
    // A mapping to a network hands out its addresses in turn, from the second.
    const first = bits < (family === 4 ? 32 : 128) ? base + 1n : base;
    const place = (old: bigint, own?: bigint) => (base !== 0n ? first : bits === 0 ? old : own);
    let port = (old: number) => old;
    if (kind === 'map') {
      if (words.take('portmap')) {
        if (!takeProtocol()?.every((each) => each === 6 || each === 17)) throw new Error('portmap needs tcp or udp');
        const [low] = words.take('auto')
          ? [1024]
          : words
              .next()
              .split(':')
              .map((text) => integer(text, 65535, 1));
        port = () => low;
      } else if (words.take('proxy')) {
        // In a rule with "from" and "to", this port narrows nothing.
        if (words.need('port')) integer(words.next(), 65535);
        protocols = [protocolNumber(words.next().split('/')[1])];
      } else takeProtocol();
    } else {
      if (words.take('port')) {
        const fixed = words.take('=') !== undefined;
        const given = integer(words.next(), 65535);
        // Without "=", the port keeps its distance from the first that the rule matches.
        const shifts = !fixed && (ports?.first ?? 0) !== (ports?.last ?? given);
        if (given) port = (old) => (shifts ? (old - (ports?.first ?? 0) + given) & 65535 : given);
        if (given) protocols ??= [6];
      }
      takeProtocol();
      rotates = words.take('round-robin') !== undefined;
      if (rotates) words.take('sticky');
      if (words.take('proxy')) words.next();
    }
    const [end, portOfEnd] = kind === 'map' ? (['src', 'sport'] as const) : (['dst', 'dport'] as const);
    translate = (packet, own) => {
      const chosen = place(packet[end], own);
      if (chosen === undefined) return undefined;
      return { ...packet, [end]: chosen, ...(hasPorts(packet) && { [portOfEnd]: port(packet[portOfEnd]!) }) };
    };
  }
  words.end();
  // An exemption takes its family from its source alone, whatever it states.
  const family = (exempts ? source.family : (stated ?? (source.family || target!.family))) || 4;
  if ([source, destination, target].some((each) => each?.family && each.family !== family))
    throw new Error('address family mismatch');
  const matches = (at: string, packet: Datagram) =>
    (device === '*' || device === at) &&
    packet.family === family &&
    (protocols?.includes(packet.proto) ?? true) &&
    source.has(family, packet.src) !== notSource &&
    destination.has(family, packet.dst) !== notDestination &&
    (sourcePorts?.has(packet.sport!) ?? true) &&
    (ports?.has(packet.dport!) ?? true);
  const { key, bits } = kind === 'map' ? source : destination;
  return { text: line, kind, key, bits, matches, translate, rotates };
}

export class Ipnat {
  private readonly rules: NatRule[] = [];
  private sessions: Session[] = [];
  /** Rules that the kernel would refuse, and packets whose rule depends on how the kernel's hash falls. */
  readonly complaints: string[] = [];

  constructor(
    text: string,
    pools: Pools,
    private readonly addressOf: (device: string, family: number) => bigint | undefined,
  ) {
    const seen = new Set<string>();
    eachLine(text, (line) => {
      const key = line.replace(/\s+/g, ' ');
      if (seen.has(key)) this.complaints.push(`exists already: ${line}`);
      else this.rules.push(readRule(line, pools));
      seen.add(key);
    });
  }

  flush() {
    this.sessions = [];
  }

  /** The packet as it goes on, or nothing if a rule matches and cannot translate it. `undo` takes a new session back. */
  apply(kind: 'map' | 'rdr', device: string, packet: Datagram): { packet?: Datagram; undo?: () => void } {
    for (const { before, after, ...session } of this.sessions) {
      if (session.device !== device) continue;
      if (session.kind === kind && flow(before) === flow(packet)) return { packet: readdressed(packet, after) };
      if (session.kind !== kind && flow(reversed(after)) === flow(packet))
        return { packet: readdressed(packet, reversed(before)) };
    }
    const matching = this.rules
      .filter((rule) => rule.kind === kind && packet.fragment !== 'later' && rule.matches(device, packet))
      .sort((one, other) => other.bits - one.bits);
    const result = (rule: NatRule) => rule.translate?.(packet, this.addressOf(device, packet.family));
    const firsts = matching.filter((rule, index) => matching.findIndex(({ key }) => key === rule.key) === index);
    if (new Set(firsts.map((rule) => flow(result(rule) ?? packet))).size > 1)
      this.complaints.push(`the order of these is left to chance:\n${firsts.map(({ text }) => text).join('\n')}`);

    for (const rule of matching) {
      if (!rule.translate) return { packet: rule === matching[0] ? packet : undefined };
      const after = result(rule);
      if (!after || this.sessions.some((each) => each.kind === kind && flow(each.after) === flow(after))) continue;
      this.sessions.push({ kind, device, before: packet, after });
      if (rule.rotates) this.rules.push(...this.rules.splice(this.rules.indexOf(rule), 1));
      return { packet: after, undo: () => this.sessions.pop() };
    }
    return { packet: matching.length > 0 ? undefined : packet };
  }
}
