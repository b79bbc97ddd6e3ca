/** Reads one rule of pf.conf, by the grammar in pf.conf(5). */
import { readAddress, readPort } from './addresses.js';
import { checked, type Pool, type Rule } from './rule.js';
import type { Tokens } from './tokens.js';

const PROTOCOLS = { icmp: 1, igmp: 2, tcp: 6, udp: 17, gre: 47, esp: 50, ah: 51, icmp6: 58, carp: 112, pfsync: 240 };
const CODES = {
  4: {
    'net-unr': 0,
    'host-unr': 1,
    'proto-unr': 2,
    'port-unr': 3,
    'net-prohib': 9,
    'host-prohib': 10,
    'filter-prohib': 13,
  },
  6: { 'noroute-unr': 0, 'admin-unr': 1, 'addr-unr': 3, 'port-unr': 4 },
};
const POOL_TYPES = ['bitmask', 'random', 'source-hash', 'round-robin'];

export class RuleReader {
  /** `release`: of OpenBSD, times ten. FreeBSD reads as 4.5. */
  constructor(
    private readonly tokens: Tokens,
    private readonly release: number,
  ) {}

  private get modern(): boolean {
    return this.release >= 47;
  }

  private named(table: Record<string, number>, what: string): number {
    const text = this.tokens.string();
    const value = /^\d+$/.test(text) ? Number(text) : table[text];
    return value <= 255 ? value : this.tokens.fail(`unknown ${what} ${text}`);
  }

  /** From the interface to the destination. */
  head(rule: Rule, mayRoute = false): Rule {
    const { tokens } = this;
    if (tokens.take('on'))
      rule.on = tokens.list(() => ({ not: !!tokens.take('!'), name: tokens.string(15, 'interface name') }));
    if (mayRoute && !tokens.take('fastroute')) this.route(rule);
    rule.family = { inet: 4, inet6: 6 }[tokens.take('inet', 'inet6') ?? ''];
    if (tokens.take('proto'))
      rule.protocols = tokens.list(() => this.named(PROTOCOLS, 'protocol') || tokens.fail('proto 0 cannot be used'));
    if (tokens.take('all')) return rule;
    for (const end of ['from', 'to'] as const) {
      if (!tokens.take(end)) continue;
      if (!tokens.take('any') && !tokens.sees('port')) rule[end].addresses = tokens.list(() => readAddress(tokens));
      if (tokens.take('port'))
        rule[end].ports = tokens.list(() => readPort(tokens, rule.action === 'rdr' && end === 'to'));
    }
    return rule;
  }

  private route(rule: Rule): boolean {
    const { tokens } = this;
    const keyword = tokens.take('route-to', 'reply-to', 'dup-to');
    if (!keyword) return false;
    const hops = tokens.list<NonNullable<Rule['route']>['hops'][number]>(() => {
      if (this.release >= 69) return { gateway: readAddress(tokens, false) };
      if (!tokens.take('(')) return { device: tokens.string(15, 'interface name') };
      const hop = { device: tokens.string(15, 'interface name'), gateway: readAddress(tokens, false) };
      tokens.need(')');
      return hop;
    });
    this.poolOptions(hops.length);
    return !!(rule.route = { keyword, hops });
  }

  private poolOptions(members: number): string[] {
    const options: string[] = [];
    for (let word; (word = this.tokens.take(...POOL_TYPES, 'static-port', 'sticky-address'));) options.push(word);
    const types = options.filter((word) => POOL_TYPES.includes(word));
    if (types.length > 1 || new Set(options).size < options.length) this.tokens.fail('pool option cannot be redefined');
    if (members > 1 && types.some((type) => type === 'bitmask' || (type !== 'round-robin' && this.release < 57)))
      this.tokens.fail('only round-robin is valid for multiple addresses');
    return options;
  }

  private pool(isSource: boolean): Pool {
    const { tokens } = this;
    const pool: Pool = { addresses: tokens.list(() => readAddress(tokens, false)), options: [] };
    if (tokens.take('port')) {
      const [, first, last = first] = /^(\d+)(?::(\d+|\*))?$/.exec(tokens.string()) ?? tokens.fail('illegal port');
      Object.assign(pool, { ports: [Number(first), Number(last === '*' ? first : last)], shifts: last === '*' });
    }
    pool.options = this.poolOptions(pool.addresses.length);
    if (pool.options.includes('static-port') && (!isSource || pool.ports))
      tokens.fail('static-port is only for nat with no port');
    return pool;
  }

  /** `nat` and `rdr` of the older dialect. */
  translation(): Rule {
    const { tokens } = this;
    const exempts = tokens.take('no');
    const rule: Rule = { action: tokens.need('nat', 'rdr'), log: !!tokens.take('log'), from: {}, to: {} };
    this.head(rule);
    if (tokens.take('tag')) rule.tag = tokens.string(63, 'tag');
    if (tokens.sees('!', 'tagged')) this.tagged(rule);
    if (!exempts && tokens.need('->'))
      rule[rule.action === 'nat' ? 'source' : 'destination'] = this.pool(rule.action === 'nat');
    return checked(rule, (problem) => tokens.fail(problem));
  }

  private tagged(rule: Rule): void {
    const not = !!this.tokens.take('!');
    this.tokens.need('tagged');
    rule.tagged = { not, name: this.tokens.string(63, 'tag') };
  }

  filter(): Rule {
    const { tokens } = this;
    const rule: Rule = { action: tokens.need('pass', 'block', 'match', 'anchor'), from: {}, to: {} };
    if (rule.action === 'anchor' && tokens.seesString()) rule.anchor = tokens.string(63, 'anchor name');
    const how = rule.action === 'block' && tokens.take('drop', 'return', 'return-rst', 'return-icmp', 'return-icmp6');
    if (how && how !== 'drop') rule.answer = { return: 'any', 'return-rst': 'rst' }[how] ?? 'icmp';
    if (rule.answer === 'icmp' && tokens.take('(')) {
      rule.answer = this.named(CODES[how === 'return-icmp' ? 4 : 6], 'icmp code');
      tokens.need(')');
    }
    rule.direction = tokens.take('in', 'out');
    for (let word; (word = tokens.take(...(rule.log || rule.anchor ? [] : ['log']), ...(rule.quick ? [] : ['quick'])));)
      rule[word] = true;
    this.head(rule, !this.modern && rule.action !== 'anchor');
    const given = new Set<string>();
    for (let word; (word = this.option(rule)); given.add(word))
      if (given.has(word)) tokens.fail(`${word} cannot be redefined`);

    if (rule.action === 'pass') rule.state ??= 'keep';
    const keeps = rule.state !== undefined && rule.state !== 'no';
    if (keeps && rule.action !== 'pass') tokens.fail('keep state is only for pass rules');
    if (given.has('allow-opts') && rule.action !== 'pass') tokens.fail('allow-opts is only for pass rules');
    if (rule.route && (rule.action !== 'pass' || !rule.direction || (this.release >= 69 && !keeps)))
      tokens.fail('this rule cannot route');
    if ((rule.source ?? rule.destination) && (!rule.direction || (rule.action !== 'match' && !keeps)))
      tokens.fail('nat-to and rdr-to require a direction and state');
    if (rule.flags && rule.protocols?.includes(6) === false) tokens.fail('flags only apply to tcp');
    if (rule.fragment && (rule.flags ?? rule.icmp ?? rule.from.ports ?? rule.to.ports))
      tokens.fail('fragments have only IP header fields');
    if (keeps && !given.has('flags') && !rule.fragment) rule.flags = { value: 2, mask: 18 };
    return checked(rule, (problem) => tokens.fail(problem));
  }

  private option(rule: Rule): string | undefined {
    const { tokens } = this;
    if (tokens.sees('!', 'tagged')) return (this.tagged(rule), 'tagged');
    if (this.modern && this.route(rule)) return 'route';
    if (this.release >= 55 && tokens.take('set') && !tokens.sees('queue')) tokens.fail('syntax error');
    // prettier-ignore
    const word = tokens.take('flags', 'icmp-type', 'icmp6-type', 'user', 'tos', 'fragment', 'allow-opts', 'label', 'tag', 'queue', 'keep', 'modulate',
      'synproxy', 'no', 'nat-to', 'rdr-to', ...(this.modern ? ['scrub'] : []));
    if (word === 'flags' && !tokens.take('any')) {
      const bits = (text: string) =>
        [...text].reduce(
          (sum, flag) => sum | (1 << 'FSRPAUEW'.indexOf(/[FSRPAUEW]/.test(flag) ? flag : tokens.fail('bad flags'))),
          0,
        );
      const value = tokens.sees('/') ? 0 : bits(tokens.string());
      rule.flags = { value, mask: tokens.need('/') ? bits(tokens.string()) : 0 };
      if (value & ~rule.flags.mask) tokens.fail('flags always false');
    } else if (word?.startsWith('icmp'))
      rule.icmp = tokens.list(() => ({
        protocol: word === 'icmp-type' ? 1 : 58,
        type: tokens.number(255),
        code: tokens.take('code') ? tokens.number(255) : undefined,
      }));
    else if (word === 'user') rule.user = tokens.list(() => ({ not: !!tokens.take('!='), name: tokens.string() }));
    else if (word === 'tos') rule.tos = tokens.number(255) || tokens.fail('illegal tos value');
    else if (word === 'fragment') rule.fragment = true;
    else if (word === 'label' || word === 'tag') rule[word] = tokens.string(63, word);
    else if (word === 'queue')
      rule.queue = (
        tokens.sees('(') ? this.bracketed(() => tokens.string(63, word)) : [tokens.string(63, word)]
      ).join();
    else if (word === 'nat-to' || word === 'rdr-to')
      rule[word === 'nat-to' ? 'source' : 'destination'] = this.pool(word === 'nat-to');
    else if (word === 'scrub') this.bracketed(() => this.scrubOption(rule) || tokens.fail('syntax error'));
    else if (word && ['keep', 'modulate', 'synproxy', 'no'].includes(word)) {
      tokens.need('state');
      rule.state = word;
      if (word !== 'no' && tokens.sees('(')) rule.stateOptions = this.bracketed(() => this.stateOption());
      const has = (option) => rule.stateOptions?.some((each) => each.startsWith(option));
      if (has('overload') && !has('max-src-conn')) tokens.fail('overload requires max-src-conn');
      if (has('sloppy') && word !== 'keep') tokens.fail('sloppy cannot be used with synproxy or modulate');
      return 'state';
    }
    return word;
  }

  private bracketed<T>(item: () => T): T[] {
    const items: T[] = [];
    this.tokens.need('(');
    do items.push(item());
    while (this.tokens.take(',') || !this.tokens.take(')'));
    return items;
  }

  scrubOption(rule: Rule): boolean {
    const { tokens } = this;
    const word = tokens.take(
      'no-df',
      'random-id',
      'min-ttl',
      'max-mss',
      'reassemble',
      ...(this.modern ? [] : ['fragment']),
    );
    if ((word === 'no-df' || word === 'random-id') && rule.family === 6) tokens.fail(`inet6 does not support ${word}`);
    if (word === 'min-ttl' || word === 'max-mss') tokens.number(word === 'min-ttl' ? 255 : 65535);
    if (word === 'reassemble' && tokens.string() !== 'tcp') tokens.fail('only tcp is reassembled');
    if (word === 'reassemble' && !this.modern && rule.direction)
      tokens.fail('reassemble tcp rules can not specify direction');
    if (word === 'fragment') tokens.need('reassemble');
    return word !== undefined;
  }

  private stateOption(): string {
    const { tokens } = this;
    const counted = ['max', 'max-src-nodes', 'max-src-states', 'max-src-conn', 'max-src-conn-rate'];
    const word = tokens.need(...counted, 'overload', 'source-track', 'sloppy', 'no-sync', 'pflow');
    if (word === 'source-track') tokens.take('rule', 'global');
    if (word === 'overload')
      return `overload ${(readAddress(tokens, false) as { name: string }).name}${tokens.take('flush') ? ` flush ${tokens.take('global') ?? ''}` : ''}`.trim();
    if (!counted.includes(word)) return word;
    const count = tokens.number(0xffffffff) || tokens.fail(`${word} must be > 0`);
    return word.endsWith('rate') && tokens.need('/')
      ? `${word} ${count}/${tokens.number(0xffffffff)}`
      : `${word} ${count}`;
  }
}
