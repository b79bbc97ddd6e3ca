/**
 * A Cisco IOS router, by its manuals: a packet meets the inbound list of the interface that it comes in on and the
 * outbound list of the one that it leaves by. In each the first match decides, and the rest is denied. A list that is
 * missing or empty permits all. What the router sends meets no list.
 */
import type { Packet } from '../../../compiler/interpreter/packet.js';
import type { Fate, Reader } from '../support/agreement.js';
import type { Host } from '../support/host.js';
import {
  addOnce,
  Console,
  everything,
  holds,
  host,
  lookUp,
  TimeRange,
  withNetmask,
  withPrefix,
  withWildcard,
  Words,
  type Net,
} from './words.js';

type Test = (packet: Packet) => boolean;
interface Line {
  text: string;
  permits: boolean;
  logs: boolean;
  tests: Test[];
  /** Those that need more than the IP header. */
  upper: Test[];
}

const FLAGS = { fin: 1, syn: 2, rst: 4, psh: 8, ack: 16, urg: 32 };
const OPTIONS = {
  lsr: 'lsrr',
  ssr: 'ssrr',
  'record-route': 'record-route',
  timestamp: 'timestamp',
  'router-alert': 'router-alert',
};
const SETTINGS =
  /^(hostname \S+|(no )?logging .+|(no )?service timestamps? .+|ip route [\d.]+ [\d.]+ .+|ipv6 route \S+ .+)$/;

export class Router extends Console {
  readonly lists = new Map<string, Line[]>();
  readonly bound = new Map<string, string>();
  readonly groups = new Map<string, Net[]>();
  readonly times = new Map<string, TimeRange>();

  constructor(
    private readonly host: Host,
    private readonly version: number,
  ) {
    super();
  }

  protected command(words: Words, line: string): void {
    if (SETTINGS.test(line)) return void words.rest();
    const negated = words.takes('no');
    const open = <T>(named: Map<string, T>, key: string, fresh: T, read: (object: T, inner: Words) => void) => {
      const isUsed = () => [...this.lists.values()].flat().some(({ text }) => `${text} `.includes(` ${key} `));
      if (negated && isUsed()) throw new Error('it is in use');
      if (negated) return void named.delete(key);
      if (!named.has(key)) named.set(key, fresh);
      this.mode = (inner) => read(named.get(key)!, inner);
    };
    const family = words.takes('ip access-list extended') ? 4 : words.takes('ipv6 access-list') ? 6 : undefined;
    if (family) open(this.lists, `${family} ${words.word()}`, [], (lines, inner) => this.addLine(lines, inner, family));
    else if (words.takes('time-range'))
      open(this.times, words.word(), new TimeRange(), (range, inner) => range.read(inner));
    else if (this.version >= 12.4 && words.takes('object-group network'))
      open(this.groups, words.word(), [], (nets, inner) => {
        const [first, second] = [inner.word(), inner.word()];
        nets.push(
          first === 'host'
            ? host(second)
            : second.startsWith('/')
              ? withPrefix(first + second)
              : withNetmask(first, second),
        );
      });
    else if (!negated && words.takes('interface')) {
      const name = words.rest();
      lookUp(this.host.interfaces as Map<string, unknown>, name, 'interface');
      this.mode = (inner) => this.bind(name, inner);
    } else throw new Error('unknown command');
  }

  private bind(device: string, words: Words): void {
    const negated = words.takes('no');
    const family = words.takes('ip access-group') ? 4 : (words.oneOf('ipv6'), words.oneOf('traffic-filter'), 6);
    const name = negated && ['in', 'out'].includes(words.next ?? '') ? undefined : `${family} ${words.word()}`;
    const key = `${family} ${device} ${words.oneOf('in', 'out')}`;
    if (!negated) this.bound.set(key, name!);
    else if (!name || this.bound.get(key) === name) this.bound.delete(key);
  }

  private addLine(lines: Line[], words: Words, family: number): void {
    if (words.takes('remark')) {
      if (words.rest().length > 100) throw new Error('the remark is too long');
      return;
    }
    const text = words.rest();
    const line = this.readLine(text, new Words(text), family);
    addOnce(lines, line);
  }

  private readLine(text: string, words: Words, family: number): Line {
    const line: Line = { text, permits: words.oneOf('permit', 'deny') === 'permit', logs: false, tests: [], upper: [] };
    const { tests, upper } = line;
    const names = { [family === 4 ? 'ip' : 'ipv6']: 0, tcp: 6, udp: 17, icmp: family === 4 ? 1 : 58 };
    const protocol = words.atNumber ? words.number(255) : names[words.oneOf(...Object.keys(names))];
    if (protocol !== 0) tests.push((packet) => packet.protocol === protocol);
    for (const end of ['source', 'destination'] as const) {
      const nets = this.readNets(words, family);
      tests.push((packet) => holds(nets, family, packet[end]));
      const ports = protocol === 6 || protocol === 17 ? words.ports() : undefined;
      if (ports) upper.push((packet) => ports(packet[`${end}Port`]!));
    }
    for (const field of ['icmpType', 'icmpCode'] as const) {
      const value = protocol === names.icmp && words.atNumber ? words.number(255) : undefined;
      if (value !== undefined) upper.push((packet) => (packet[field] ?? 0) === value);
    }
    const detailed = family === 4 && this.version >= 12.4;
    if (protocol === 6 && words.takes('established'))
      upper.push(({ tcpFlags = 2 }) => (tcpFlags & (FLAGS.ack | FLAGS.rst)) > 0);
    else if (protocol === 6 && detailed && words.takes('match-all')) {
      do {
        const [sign, ...name] = words.word();
        const bit = lookUp(new Map(Object.entries(FLAGS)), name.join(''), 'flag');
        upper.push(({ tcpFlags = 2 }) => (tcpFlags & bit) > 0 === (sign === '+'));
      } while (/^[+-]/.test(words.next ?? ''));
    }
    if (detailed && words.takes('option')) {
      const option = words.oneOf('any-options', ...Object.keys(OPTIONS));
      tests.push(({ ipOptions = [] }) =>
        ipOptions.some((each) => option === 'any-options' || each === OPTIONS[option]),
      );
    }
    const field = (keyword, max, shift) => {
      if (!words.takes(keyword)) return false;
      const [, group, drop] = /^af([1-4])([1-3])$/.exec(words.next ?? '') ?? [];
      const value = group && words.word() ? Number(group) * 8 + Number(drop) * 2 : words.number(max);
      return tests.push(({ tos = 0 }) => ((tos >> shift) & max) === value) > 0;
    };
    if (!field('dscp', 63, 2) && family === 4) void [field('precedence', 7, 5), field('tos', 15, 1)];
    line.logs = words.takes('log');
    if (words.takes('time-range')) {
      const range = lookUp(this.times, words.word(), 'time range');
      tests.push(({ time }) => range.holds(time));
    }
    if (words.takes('fragments')) {
      if (upper.length > 0) throw new Error('fragments have no ports');
      tests.push(({ fragment }) => fragment === true);
    }
    words.end();
    return line;
  }

  private readNets(words: Words, family: number): Net[] {
    if (words.takes('any')) return [everything(family)];
    if (family === 4 && words.takes('object-group')) return lookUp(this.groups, words.word(), 'object group');
    const net = words.takes('host')
      ? host(words.word())
      : family === 4
        ? withWildcard(words.word(), words.word())
        : withPrefix(words.word());
    if (net.family !== family) throw new Error('an address of the other family');
    return [net];
  }

  private judge(packet: Packet, device: string, side: string): { permits: boolean; logs: boolean } {
    const lines = this.lists.get(this.bound.get(`${packet.family} ${device} ${side}`) ?? '') ?? [];
    const passes = (tests: Test[]) => tests.every((test) => test(packet));
    // A later fragment has no ports. An entry that asks for some permits it all the same, but does not deny it.
    const found = lines.find(
      ({ tests, upper, permits }) => passes(tests) && (packet.fragment && upper.length > 0 ? permits : passes(upper)),
    );
    const isDiscovery = packet.protocol === 58 && packet.family === 6 && [135, 136].includes(packet.icmpType!);
    return found ?? { permits: lines.length === 0 || isDiscovery, logs: false };
  }

  /** Nothing for a packet that meets no list. */
  send(packet: Packet): Fate | undefined {
    const out = this.host.network.route(packet);
    if (packet.in === undefined || out === undefined) return undefined;
    const first = this.judge(packet, packet.in, 'in');
    const second = first.permits && out !== null ? this.judge(packet, out, 'out') : first;
    return {
      ...(second.permits ? { verdict: 'pass', out } : { verdict: 'drop' }),
      logged: first.logs || second.logs,
    } as Fate;
  }
}

const LOOPBACK = [withPrefix('127.0.0.0/8'), host('::1')];

const versionIn = (text: string) => Number(/^! Glacis: .*, for \w+ (\S+)$/m.exec(text)![1]);

/** It has no opinion where compiling has said that the policy is not followed: on the way of an unprotected interface. */
export const readRouter: Reader = ({ files: [{ content }] }, host) => {
  const router = new Router(host, versionIn(content)).load(content);
  const open = new Set(host.firewall.devices.flatMap(({ name, unprotected }) => (unprotected ? name : [])));
  const hasOutbound = [...router.bound.keys()].some((place) => place.endsWith('out'));
  const hasIpv6 = content.includes('ipv6 access-list');
  return (packet) => {
    const { logged, ...sent } = router.send(packet) ?? {};
    // A list also logs what the other one goes on to decide otherwise.
    const fate = (hasOutbound ? sent : { ...sent, logged }) as Fate;
    if (!fate.verdict || holds(LOOPBACK, packet.family, packet.destination) || (packet.family === 6 && !hasIpv6))
      return undefined;
    const out = host.network.route(packet);
    if (open.has(packet.in!) && (!out || open.has(out))) return undefined;
    const { verdict: expected, steps } = host.interpret(packet);
    const first = host.interpret({ ...packet, state: 'new' });
    if ([...steps, ...first.steps].some(({ rule }) => /^glacis:(invalid|new-without-syn)/.test(rule.origin.id)))
      return undefined;
    // To a router every packet is like a first one, TCP is for one address, and nothing goes on to a link-local one.
    if (expected !== first.verdict) return undefined;
    if (out === null && packet.protocol === 6 && !host.network.isOwn(packet.family, packet.destination))
      return undefined;
    if (out !== null && holds([withPrefix('fe80::/10')], packet.family, packet.destination)) return undefined;
    // A router that has an unprotected interface may drop more, and its lists know nothing of a dynamic address.
    const isDynamic = host.firewall.devices.some(
      ({ name, dynamic }) =>
        dynamic && out === null && host.network.towards(packet.family, packet.destination) === name,
    );
    if (
      fate.verdict === 'drop' &&
      expected === 'pass' &&
      ((open.size > 0 && out && !open.has(out) && !(open.size === 1 && open.has(packet.in!))) || isDynamic)
    )
      return undefined;
    return fate.verdict === 'drop' && expected === 'reject' ? { ...fate, verdict: 'reject' } : fate;
  };
};
