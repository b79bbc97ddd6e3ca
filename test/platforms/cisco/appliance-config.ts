/** The configuration of a PIX, ASA or FWSM, which refuses what its version would. */
import type { Packet } from '../../../compiler/interpreter/packet.js';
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
  Words,
  type Net,
} from './words.js';

type Ports = ((port: number) => boolean) & { single?: number };
export interface Line {
  text: string;
  permits: boolean;
  logs: boolean;
  protocol: number;
  source: Net[];
  destination: Net[];
  sourcePort?: Ports;
  destinationPort?: Ports;
  more: ((packet: Packet) => boolean)[];
}
export interface Thing {
  kind: string;
  nets: Net[];
  ports: Ports[];
  types: number[];
  service?: Pick<Line, 'protocol' | 'sourcePort' | 'destinationPort'>;
  time: TimeRange;
  isSubnet?: boolean;
}

const PROTOCOLS = { ip: 0, icmp: 1, tcp: 6, udp: 17, icmp6: 58 };
const SETTINGS =
  /^(hostname \S+|(no )?(logging|sysopt|service|snmp-server|fixup protocol|floodguard) .+|timeout \S+ \d+:\d+:\d+( absolute| inactivity)?|(ssh|telnet) timeout \d+|ntp server .+|aaa authentication .+|(ipv6 )?route \S+ .+|http server enable|ip address .+|service-policy .+|clear (config(ure)? )?(xlate|snmp-server|ntp))$/;

export function matches(line: Line, packet: Packet): boolean {
  return (
    (line.protocol === 0 || line.protocol === packet.protocol) &&
    (['source', 'destination'] as const).every(
      (end) => holds(line[end], packet.family, packet[end]) && (line[`${end}Port`]?.(packet[`${end}Port`]!) ?? true),
    ) &&
    line.more.every((test) => test(packet))
  );
}

export abstract class ApplianceConfig extends Console {
  /** By their `nameif`. */
  readonly interfaces = new Map<string, { device: string; level: number }>();
  readonly lists = new Map<string, Line[]>();
  readonly bound = new Map<string, string>();
  readonly things = new Map<string, Thing>();
  readonly sessions = { ssh: [], telnet: [], http: [] } as Record<string, { name: string; net: Net }[]>;
  icmp: { name: string; permits: boolean; net: Net; type?: number }[] = [];
  readonly switches = new Set<string>();

  /** `version` is that of the PIX or ASA that an FWSM is like. */
  constructor(
    protected readonly host: Host,
    readonly version: number,
    protected readonly fwsm = false,
  ) {
    super();
    for (const { name, securityLevel } of host.firewall.devices)
      this.interfaces.set(name, { device: name, level: securityLevel });
  }

  protected abstract natCommand(words: Words): boolean;
  protected abstract clearNat(what: string): boolean;
  protected abstract natUses(name: string): boolean;

  protected needs(version: number, orFwsm = false): void {
    if (this.version < version && !(orFwsm && this.fwsm)) throw new Error(`this needs version ${version}`);
  }

  protected named(name: string): string {
    lookUp(this.interfaces, name, 'interface');
    return name;
  }

  addressOf(name: string, family = 4): bigint | undefined {
    return this.host.interfaces.get(this.interfaces.get(name)!.device)?.find((each) => each.family === family)?.address;
  }

  private rename(device: string, name: string): { level: number } {
    const [old, found] = [...this.interfaces].find(([, each]) => each.device === device) ?? [];
    if (!found || (old !== name && this.interfaces.has(name)))
      throw new Error('no such interface, or the name is taken');
    this.interfaces.delete(old!);
    this.interfaces.set(name, found);
    return found;
  }

  protected command(words: Words, line: string): void {
    if (SETTINGS.test(line)) return void words.rest();
    if (/^(class|policy)-map /.test(line)) return void ((this.mode = (inner) => void inner.rest()), words.rest());
    if (this.natCommand(words)) return;
    if (words.takes('clear')) return this.clear(words);
    if (words.takes('access-list')) return this.addLine(words, '');
    if (words.takes('ipv6 access-list')) return (this.needs(7), this.addLine(words, '6 '));
    if (words.takes('nameif')) {
      if (this.version >= 7) throw new Error('this belongs to an interface');
      this.rename(words.word(), words.word()).level = Number(/^security(\d+)$/.exec(words.word())![1]);
    } else if (words.takes('interface')) {
      this.needs(7);
      const device = words.word();
      let found;
      this.mode = (inner) => {
        if (inner.oneOf('nameif', 'security-level') === 'nameif') found = this.rename(device, inner.word());
        else found.level = inner.number(100);
      };
    } else if (words.takes('same-security-traffic permit')) {
      this.needs(7, true);
      this.switches.add(words.oneOf('inter-interface', 'intra-interface'));
    } else if (words.takes('fragment chain')) {
      const [count, key] = [words.number(8200, 1), `no fragments ${this.named(words.word())}`];
      this.switches[count === 1 ? 'add' : 'delete'](key);
    } else if (Object.hasOwn(this.sessions, words.next!)) {
      const command = words.word();
      const net = words.next!.includes('/') ? withPrefix(words.word()) : withNetmask(words.word(), words.word());
      this.sessions[command].push({ net, name: this.named(words.word()) });
    } else if (words.takes('icmp')) {
      const [permits, [net]] = [words.oneOf('permit', 'deny') === 'permit', this.readNets(words, 4)];
      this.icmp.push({
        permits,
        net,
        type: words.atNumber ? words.number(255) : undefined,
        name: this.named(words.word()),
      });
    } else {
      const negated = words.takes('no');
      if (words.takes('access-group')) this.bind(words, negated);
      else this.openThing(words, negated);
    }
  }

  private clear(words: Words): void {
    if (this.version >= 7) words.oneOf('configure', 'config');
    const prefix = words.takes('ipv6') ? '6 ' : '';
    const what = words.word();
    if (what === 'access-list') {
      for (const name of words.next ? [prefix + words.word()] : [...this.lists.keys()]) {
        lookUp(this.lists, name, 'access-list');
        if (this.natUses(name)) throw new Error('NAT uses it');
        this.lists.delete(name);
        for (const [place, list] of this.bound) if (list === name) this.bound.delete(place);
      }
    } else if (Object.hasOwn(this.sessions, what)) this.sessions[what] = [];
    else if (what === 'icmp') this.icmp = [];
    else if (what === 'object-group' || what === 'object') this.things.clear();
    else if (!this.clearNat(what)) throw new Error('nothing of that name can be cleared');
  }

  private bind(words: Words, negated: boolean): void {
    const written = words.word();
    const name = this.lists.has(written) ? written : `6 ${written}`;
    if (lookUp(this.lists, name, 'access-list').length === 0) throw new Error('the list is empty');
    const side = words.oneOf('in', 'out');
    if (side === 'out') this.needs(7, true);
    const device = (words.oneOf('interface'), this.named(words.word()));
    const where = words.takes('control-plane') ? (this.needs(8), 'control') : side;
    const place = `${name.startsWith('6 ') ? '6 ' : ''}${device} ${where}`;
    if (!negated) this.bound.set(place, name);
    else if (this.bound.get(place) !== name) throw new Error('it is not bound there');
    else this.bound.delete(place);
  }

  private openThing(words: Words, negated: boolean): void {
    const head = words.oneOf('object-group', 'object', 'time-range');
    this.needs({ 'object-group': 6.2, object: 8.3, 'time-range': 7 }[head]!);
    const [sort, name] = [head === 'time-range' ? '' : words.oneOf('network', 'service', 'icmp-type'), words.word()];
    const kind = [head, sort, head === 'object-group' && sort === 'service' ? words.oneOf('tcp', 'udp') : '']
      .join(' ')
      .trim();
    if (name.length > 64 || (this.things.get(name)?.kind ?? kind) !== kind)
      throw new Error('the name is too long, or taken');
    if (negated) {
      lookUp(this.things, name, head);
      if (this.natUses(name) || [...this.lists.values()].flat().some(({ text }) => text.split(' ').includes(name)))
        throw new Error('it is in use');
      return void this.things.delete(name);
    }
    const thing = this.things.get(name) ?? { kind, nets: [], ports: [], types: [], time: new TimeRange() };
    this.things.set(name, thing);
    this.mode = (inner) => {
      if (head === 'time-range') thing.time.read(inner);
      else if (kind === 'object-group network')
        thing.nets.push(...(inner.oneOf('network-object'), this.readNets(inner)));
      else if (sort === 'icmp-type') thing.types.push((inner.oneOf('icmp-object'), inner.number(255)));
      else if (head === 'object-group')
        thing.ports.push(
          (inner.oneOf('port-object'),
          /^(eq|range)$/.test(inner.next!) ? inner.ports()! : (inner.oneOf('eq') as never)),
        );
      else if (sort === 'service') {
        const protocol = PROTOCOLS[(inner.oneOf('service'), inner.oneOf('tcp', 'udp'))];
        const end = (word) => (inner.takes(word) ? inner.ports() : undefined);
        thing.service = { protocol, sourcePort: end('source'), destinationPort: end('destination') };
      } else {
        const form = inner.oneOf('host', 'subnet', 'range');
        const net = form === 'subnet' ? withNetmask(inner.word(), inner.word()) : host(inner.word());
        Object.assign(thing, {
          isSubnet: form === 'subnet',
          nets: [form === 'range' ? { ...net, last: host(inner.word()).last } : net],
        });
      }
    };
  }

  /** `family` is what `any` stands for, unless that is both. */
  private readNets(words: Words, family?: number): Net[] {
    if (words.takes('any')) return family ? [everything(family)] : [everything(4), everything(6)];
    if (/^any[46]$/.test(words.next ?? '')) return (this.needs(9), [everything(Number(words.word()[3]))]);
    if (words.takes('object-group') || words.takes('object')) return lookUp(this.things, words.word(), 'object').nets;
    if (words.takes('interface')) {
      this.needs(this.fwsm ? Infinity : 6.3);
      const name = this.named(words.word());
      return [4, 6].flatMap((each) => {
        const own = this.addressOf(name, each);
        return own === undefined ? [] : { family: each, first: own, last: own };
      });
    }
    if (words.takes('host')) return [host(words.word())];
    return [words.next?.includes('/') ? withPrefix(words.word()) : withNetmask(words.word(), words.word())];
  }

  private addLine(whole: Words, prefix: string): void {
    const name = prefix + whole.word();
    const lines = this.lists.get(name) ?? [];
    this.lists.set(name, lines);
    if (whole.takes('remark')) return void this.needs(whole.rest().length > 100 ? Infinity : 6.3);
    if (whole.takes('extended')) this.needs(prefix ? Infinity : 7, true);
    if (prefix && this.version >= 9) throw new Error('there are no IPv6 lists any more');
    const text = whole.rest();
    const words = new Words(text);
    const permits = words.oneOf('permit', 'deny') === 'permit';
    const protocol = words.atNumber ? words.number(255) : PROTOCOLS[words.oneOf(...Object.keys(PROTOCOLS))];
    const line: Line = { text, permits, protocol, logs: false, source: [], destination: [], more: [] };
    const groupNext = (kind: string) => {
      const [keyword, group] = words.peek(2);
      const thing = keyword === 'object-group' ? this.things.get(group) : undefined;
      return thing?.kind === kind && words.takes(`${keyword} ${group}`) ? thing : undefined;
    };
    for (const end of ['source', 'destination'] as const) {
      line[end] = this.readNets(words, prefix ? 6 : this.version < 9 ? 4 : undefined);
      if (line[end].length === 0) throw new Error('an empty group, or one of another kind');
      if (protocol !== 6 && protocol !== 17) continue;
      const group = groupNext(`object-group service ${protocol === 6 ? 'tcp' : 'udp'}`);
      line[`${end}Port`] = group ? (port) => group.ports.some((test) => test(port)) : words.ports();
    }
    if (protocol === 1 || protocol === 58) {
      const types = groupNext('object-group icmp-type')?.types ?? (words.atNumber ? [words.number(255)] : undefined);
      if (types) line.more.push(({ icmpType }) => types.includes(icmpType!));
      const code = types && words.atNumber ? (this.needs(9), words.number(255)) : undefined;
      if (code !== undefined) line.more.push(({ icmpCode = 0 }) => icmpCode === code);
    }
    if (words.takes('log')) {
      this.needs(6.3);
      line.logs = words.number(7) >= 0;
      if (words.takes('interval')) words.number(600, 1);
    }
    if (words.takes('time-range')) {
      const { time } = lookUp(this.things, words.word(), 'time range');
      line.more.push((packet) => time.holds(packet.time));
    }
    words.end();
    addOnce(lines, line);
  }
}
