/** The NAT commands of a PIX, ASA or FWSM. */
import { ApplianceConfig, type Line, type Thing } from './appliance-config.js';
import { everything, holds, host, lookUp, withNetmask, type Net, type Words } from './words.js';

export interface Twice {
  from: string;
  to: string;
  names: string[];
  isStatic: boolean;
  bothWays: boolean;
  /** As the packet arrives, and as it leaves. */
  source: [Net[], Net[]];
  destination?: [Net[], Net[]];
  service?: [Thing['service'], Thing['service']];
}
export interface Static {
  inner: string;
  outer: string;
  mapped: Net;
  port?: number;
  /** The real end is the source. */
  lines: Line[];
  list?: string;
}
export interface Dynamic {
  from: string;
  id: number;
  outside: boolean;
  net?: Net;
  list?: string;
}

export const size = ({ first, last }: Net) => last - first + 1n;

export class ApplianceNatConfig extends ApplianceConfig {
  twice: Twice[] = [];
  statics: Static[] = [];
  dynamics: Dynamic[] = [];
  globals: { to: string; id: number; pool: Net }[] = [];

  protected natUses(name: string): boolean {
    return (
      this.twice.some(({ names }) => names.includes(name)) ||
      [...this.statics, ...this.dynamics].some(({ list }) => list === name)
    );
  }

  protected clearNat(what: string): boolean {
    const key = (this.version >= 8.3 ? { nat: 'twice' } : { nat: 'dynamics', static: 'statics', global: 'globals' })[
      what
    ];
    return key !== undefined && Boolean((this[key] = []));
  }

  private own(name: string): Net {
    const address = this.addressOf(name) ?? -1n;
    return { family: 4, first: address, last: address };
  }

  protected natCommand(words: Words): boolean {
    if (this.version >= 7 && this.version < 8.3 && words.takes('no nat-control')) return true;
    if (!['nat', ...(this.version < 8.3 ? ['static', 'global'] : [])].includes(words.next!)) return false;
    const command = words.word();
    const [one, other] = /^\((.+)\)$/
      .exec(words.word())![1]
      .split(',')
      .map((name) => this.named(name));
    if (this.version >= 8.3) this.readTwice(words, one, other);
    else if (command === 'static') this.readStatic(words, one, other);
    else if (command === 'nat') this.readDynamic(words, one);
    else {
      const [id, text] = [words.number(2 ** 31, 1), words.word()];
      const [first, last = first] = text === 'interface' ? [this.own(one)] : text.split('-').map(host);
      if (words.takes('netmask')) words.word();
      const pool = { ...first, last: last.last };
      if (text !== 'interface' && holds([pool], 4, this.own(one).first))
        throw new Error("the pool has the interface's address");
      if (this.globals.some((each) => each.to === one && each.id !== id && each.pool.first === pool.first))
        throw new Error('a global for this range exists');
      this.globals.push({ to: one, id, pool });
    }
    return true;
  }

  private readTwice(words: Words, from: string, to: string): void {
    const names: string[] = [];
    const thing = () => lookUp(this.things, names[names.push(words.word()) - 1], 'object');
    const nets = (device?: string): Net[] => {
      if (device && words.takes('interface')) return [this.own(device)];
      const found = words.takes('any') ? [everything(4)] : thing().nets;
      if (found.length === 0) throw new Error('the object is empty');
      return found;
    };
    const isStatic = (words.oneOf('source'), words.oneOf('static', 'dynamic')) === 'static';
    const real = nets();
    if (!isStatic && words.takes('pat-pool')) this.needs(8.4);
    if (!isStatic && this.things.get(words.next!)?.isSubnet) throw new Error('a subnet cannot be a pool');
    const rule: Twice = { from, to, names, isStatic, bothWays: isStatic, source: [real, nets(to)] };
    if (words.takes('destination static')) rule.destination = [nets(from), nets()];
    if (words.takes('service')) rule.service = [thing().service, thing().service];
    words.takes('dns');
    if (isStatic && words.takes('unidirectional')) rule.bothWays = false;
    else if (isStatic && words.takes('no-proxy-arp route-lookup')) this.needs(8.4);
    if (words.takes('description') && words.rest().length > 200) throw new Error('the description is too long');
    this.twice.push(rule);
  }

  /** Connection limits may follow. */
  private limits(words: Words): void {
    words.takes('tcp');
    while (words.atNumber) words.word();
  }

  private policyList(words: Words): [string, Line[]] {
    const name = words.word();
    const lines = lookUp(this.lists, name, 'access-list');
    if (lines.some(({ permits }) => !permits)) throw new Error('a list for NAT cannot deny');
    return [name, lines];
  }

  private readStatic(words: Words, inner: string, outer: string): void {
    const protocol = words.takes('tcp') ? 6 : words.takes('udp') ? 17 : 0;
    const text = words.word();
    if (text !== 'interface' && host(text).first === this.own(outer).first)
      throw new Error('the address needs the word "interface"');
    const start = text === 'interface' ? this.own(outer) : host(text);
    const port = protocol ? words.number(65535) : undefined;
    let list, lines: Line[];
    if (words.takes('access-list')) [list, lines] = (this.needs(6.3), this.policyList(words));
    else {
      const [real, realPort] = [words.word(), protocol ? words.number(65535) : undefined];
      const source = [words.takes('netmask') ? withNetmask(real, words.word()) : host(real)];
      const sourcePort = protocol ? Object.assign((each) => each === realPort, { single: realPort }) : undefined;
      lines = [
        { text: '', permits: true, logs: false, protocol, source, sourcePort, destination: [everything(4)], more: [] },
      ];
    }
    this.limits(words);
    const added = {
      inner,
      outer,
      mapped: { ...start, last: start.first + size(lines[0].source[0]) - 1n },
      port,
      lines,
      list,
    };
    const meets = (one: Net, other: Net) => one.first <= other.last && other.first <= one.last;
    for (const other of this.statics.filter((each) => each.outer === outer)) {
      const [ours, theirs] = [lines[0], other.lines[0]];
      const hides = (mine, its) => theirs.protocol === 0 || (theirs.protocol === protocol && mine === its);
      if (meets(other.mapped, added.mapped) && hides(port, other.port)) throw new Error('mapped-address conflict');
      if (
        !list &&
        other.inner === inner &&
        meets(ours.source[0], theirs.source[0]) &&
        hides(ours.sourcePort?.single, theirs.sourcePort?.single)
      )
        throw new Error('real-address conflict');
    }
    this.statics.push(added);
  }

  private readDynamic(words: Words, from: string): void {
    const id = words.number(2 ** 31);
    const list = words.takes('access-list') ? (this.needs(id === 0 ? 6 : 6.3), this.policyList(words)[0]) : undefined;
    const net = list ? undefined : withNetmask(words.word(), words.word());
    const outside = words.takes('outside');
    this.limits(words);
    const isTwin = (other: Dynamic) =>
      other.from === from &&
      other.outside === outside &&
      net &&
      other.net?.first === net.first &&
      other.net.last === net.last;
    if (this.dynamics.some(isTwin)) throw new Error('duplicate NAT entry');
    this.dynamics.push({ from, id, outside, net, list });
  }
}
