/** ipfw as its kernel code works: one numbered list, walked on the way in and again on the way out. */
import { eachLine, integer, net, Words, type Datagram, type Filter, type Net, type Passage } from './bsd.js';
import { readIpfwRule, type IpfwRule, type Moment } from './ipfw-syntax.js';
import { Alias } from './libalias.js';

export interface IpfwHost {
  slots(name: string, family: number): string[];
  addressOf(device: string, family: number): bigint | undefined;
  isOwn(family: number, value: bigint): boolean;
  chance?(): number;
}

const MOST_LINE = 4094;

export class Ipfw implements Filter {
  private rules: IpfwRule[] = [];
  private readonly disabled = new Set<number>();
  private readonly tables = new Map<string, Net[]>();
  private readonly aliases = new Map<number, Alias>();
  private readonly states = new Map<string, IpfwRule>();
  private onePass = true;
  readonly complaints: string[] = [];
  /** The count, divert, pipe and queue rules that a packet has matched, once for each time. */
  counted: string[] = [];

  constructor(
    files: Record<string, string | undefined>,
    private readonly host: IpfwHost,
  ) {
    this.load(files['ipfw.rules'] ?? '');
  }

  /** Runs a file of commands. Connections keep their state, as with dyn_keep_states. */
  load(text: string) {
    if (text.split('\n').some((line) => Buffer.byteLength(line) > MOST_LINE)) throw new Error('a line is too long');
    eachLine(text, (line) => this.run(line, new Words(line)));
    // Rules of one number stay in the order in which they were added.
    this.rules.sort((one, other) => one.number - other.number);
  }

  private run(line: string, words: Words) {
    const set = () => integer(words.next(), 30);
    const command = words.need('add', 'set', 'table', 'nat', 'disable');
    if (command === 'add') {
      const rule = readIpfwRule(line, words, this.tables);
      if (rule.action === 'skipto' && Number(rule.argument) <= rule.number) throw new Error('a jump backwards');
      this.rules.push(rule);
      // What follows check-state is not read.
      if (rule.action === 'check-state') return;
    } else if (command === 'disable') this.onePass = !words.need('one_pass');
    else if (command === 'table') this.runTable(words.next(), words);
    else if (command === 'nat') {
      const number = integer(words.next(), 65534, 1);
      words.need('config');
      const links = this.aliases.get(number)?.links ?? [];
      this.aliases.set(number, Object.assign(new Alias(words, this.host.addressOf), { links }));
    } else if (words.take('disable')) this.disabled.add(set());
    else if (words.take('swap')) {
      const [one, other] = [set(), set()];
      for (const rule of this.rules) rule.set = rule.set === one ? other : rule.set === other ? one : rule.set;
    } else {
      const flushed = set();
      words.need('flush');
      this.rules = this.rules.filter((rule) => rule.set !== flushed);
    }
    words.end();
  }

  private runTable(name: string, words: Words) {
    if (!/^\w{1,63}$/.test(name)) throw new Error('not the name of a table');
    if (words.need('create', 'add') === 'add') return void this.tables.get(name)!.push(net(words.next()));
    for (const word of ['type', 'addr', 'missing']) words.need(word);
    const slot = /^glacis_(\w+)_([46])$/.exec(name);
    if (!this.tables.has(name)) this.tables.set(name, slot ? this.host.slots(slot[1], Number(slot[2])).map(net) : []);
  }

  flush() {
    this.states.clear();
    this.counted = [];
    for (const alias of this.aliases.values()) alias.links = [];
  }

  check(direction: 'in' | 'out', device: string, packet: Datagram): Passage {
    const moment: Moment = { packet, direction, device, isOwn: this.host.isOwn, chance: this.host.chance ?? (() => 0) };
    const logs: string[] = [];
    const end = (verdict: Passage['verdict'], answer?: string) => ({
      verdict,
      with: answer,
      packet: moment.packet,
      logs,
    });
    const rules = this.rules.filter(({ set }) => !this.disabled.has(set));
    // Each name is looked up once, until NAT sends the packet back in.
    const probed = new Set<string>();
    for (let index = 0; index < rules.length; index++) {
      let rule = rules[index];
      const { state } = rule;
      const key = state && `${state.name} ${flowOf(moment.packet)}`;
      const parent = state?.probes && !probed.has(state.name) ? this.states.get(key!) : undefined;
      if (state?.probes) probed.add(state.name);
      if (parent) {
        rule = parent;
        index = rules.findLastIndex(({ number }) => number <= parent.number);
      } else {
        if (rule.action === 'check-state' || !rule.checks.every((check) => check(moment))) continue;
        if (key && !this.states.has(key)) this.states.set(key, rule);
        if (rule.defers) continue;
      }
      if (rule.logs) logs.push(rule.text);
      const { action, argument } = rule;
      if (action === 'allow') return end('pass');
      if (action === 'deny') return end('drop');
      if (/^(reset|unreach)/.test(action)) {
        const answer = answerOf(rule, moment.packet);
        return end(answer ? 'reject' : 'drop', answer);
      }
      if (action === 'skipto') {
        const target = rules.findIndex(({ number }) => number >= Number(argument));
        index = (target < 0 ? rules.length : target) - 1;
      } else if (action === 'nat') {
        const translated = this.translate(argument!, moment);
        if (!translated) return end('drop');
        moment.packet = translated;
        probed.clear();
      } else if (action === 'reass') {
        if (moment.packet.fragment) throw new Error('reassembly is not modelled');
      } else this.counted.push(rule.text);
      if (this.onePass && ['nat', 'pipe', 'queue'].includes(action)) return end('pass');
    }
    // Rule 65535.
    return end('drop');
  }

  private translate(instance: number | 'global', { packet, direction }: Moment) {
    if (packet.family !== 4) return undefined;
    if (instance !== 'global') {
      const alias = this.aliases.get(instance);
      return direction === 'in' ? alias?.inbound(packet) : alias?.outbound(packet, true);
    }
    for (const alias of direction === 'out' ? this.aliases.values() : []) {
      const translated = alias.skipsGlobal ? undefined : alias.outbound(packet, false);
      if (translated) return translated;
    }
    return packet;
  }
}

/** A state matches both ways, and on any interface. */
function flowOf({ family, proto, src, dst, sport, dport }: Datagram) {
  return [family, proto, ...[`${src}:${sport}`, `${dst}:${dport}`].sort()].join();
}

function answerOf({ action, argument }: IpfwRule, { family, proto, flags }: Datagram) {
  if (action.endsWith('6') !== (family === 6)) return undefined;
  if (action.startsWith('reset')) return proto === 6 && (flags! & 4) === 0 ? 'tcp-reset' : undefined;
  return `icmp ${family === 4 ? 3 : 1}/${argument}`;
}
