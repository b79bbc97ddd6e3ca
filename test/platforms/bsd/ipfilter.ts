/**
 * IPFilter 5.1 as its kernel code works. On the way in a packet meets rdr, the count rules, the state table and the
 * filter. On the way out it meets the state table, the filter, the count rules and map.
 */
import { eachLine, isIcmp, type Datagram, type Filter, type Passage } from './bsd.js';
import { readIpfRule, readPools, type IpfRule } from './ipf-syntax.js';
import { Ipnat } from './ipnat.js';

export interface IpfilterHost {
  slots(name: string, family: number): string[];
  addressOf(device: string, family: number): bigint | undefined;
}

interface State {
  opener: Datagram;
  rule: IpfRule;
  /** By direction and sense. Each is bound to the first interface that such a packet is seen on. */
  devices: Record<string, string>;
}

/** The ICMP types that can have state, with their answers. */
const QUERIES = { 4: { 8: 0, 13: 14, 15: 16, 17: 18 }, 6: { 128: 129, 130: 131, 133: 134, 135: 136, 139: 140 } };

const dotted = (value = 0n) => [24n, 16n, 8n, 0n].map((shift) => (value >> shift) & 255n).join('.');

export class Ipfilter implements Filter {
  private readonly lists = new Map<string, IpfRule[]>();
  private readonly nat: Ipnat;
  private states: State[] = [];
  private fragments = new Set<string>();
  private readonly refused: string[] = [];
  /** The count rules that have counted a packet, once for each time. */
  counted: string[] = [];

  constructor(files: Record<string, string | undefined>, host: IpfilterHost) {
    const pools = readPools(files['ippool.conf'] ?? '', host.slots);
    const withAddresses = (text: string) =>
      text.replace(/\(([a-z]\w*)\)/g, (_, device) => dotted(host.addressOf(device, 4)));
    const seen = new Set<string>();
    eachLine(files['ipf.conf'] ?? '', (line) => {
      const rule = readIpfRule(withAddresses(line), pools);
      // The kernel refuses a rule that it has already, which moves the target of any skip across it.
      const key = line.replace(/\s+/g, ' ');
      if (seen.has(key)) return void this.refused.push(`exists already: ${line}`);
      seen.add(key);
      const list = `${rule.action === 'count' ? 'count' : 'filter'} ${rule.direction} ${rule.group}`;
      if (!this.lists.has(list)) this.lists.set(list, []);
      this.lists.get(list)!.push(rule);
    });
    this.nat = new Ipnat(withAddresses(files['ipnat.conf'] ?? ''), pools, host.addressOf);
  }

  get complaints() {
    return [...this.refused, ...this.nat.complaints];
  }

  flush() {
    [this.states, this.counted, this.fragments] = [[], [], new Set()];
    this.nat.flush();
  }

  check(direction: 'in' | 'out', device: string, arriving: Datagram): Passage {
    const logs: string[] = [];
    const { packet, undo } = direction === 'in' ? this.nat.apply('rdr', device, arriving) : { packet: arriving };
    if (!packet) return { verdict: 'drop', packet: arriving, logs };
    const scan = (list: string) => this.scan(list, direction, device, packet, logs);
    if (direction === 'in') scan('count');

    const datagram = [direction, packet.src, packet.dst, packet.proto].join();
    if (packet.fragment !== 'later' || !this.fragments.has(datagram)) {
      const state = this.stateOf(direction, device, packet);
      const rule = state?.rule ?? scan('filter');
      if (rule?.log === 'all' || (rule?.log && !state)) logs.push(rule.text);
      // With no match at all, a packet passes.
      if (
        rule &&
        (rule.action !== 'pass' || (!state && rule.keepsState && !this.keep(rule, direction, device, packet)))
      ) {
        undo?.();
        const answer = direction === 'in' ? answerOf(rule, packet) : undefined;
        return { verdict: answer ? 'reject' : 'drop', with: answer, packet, logs };
      }
      if (packet.fragment === 'first' && rule?.keepsFragments) this.fragments.add(datagram);
    }
    if (direction === 'in') return { verdict: 'pass', packet, logs };
    scan('count');
    const leaving = this.nat.apply('map', device, packet).packet;
    return { verdict: leaving ? 'pass' : 'drop', packet: leaving ?? packet, logs };
  }

  /** The last rule that matches decides, unless an earlier one is quick. */
  private scan(list: string, direction: string, device: string, packet: Datagram, logs: string[], group = '') {
    const rules = this.lists.get(`${list} ${direction} ${group}`) ?? [];
    let last: IpfRule | undefined;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index];
      if ((rule.device ?? device) !== device || !rule.checks.every((check) => check(packet))) continue;
      if (rule.action === 'count') this.counted.push(rule.text);
      if (rule.action === 'log') logs.push(rule.text);
      index += rule.skip;
      if (rule.action === 'skip' || rule.action === 'log') continue;
      const decided = (rule.head && this.scan(list, direction, device, packet, logs, rule.head)) || rule;
      // A quick rule that cannot make its state is taken not to have matched.
      if (decided.quick && decided.keepsState && !canHaveState(packet)) continue;
      last = decided;
      if (decided.quick) break;
    }
    return last;
  }

  private keep(rule: IpfRule, direction: string, device: string, opener: Datagram) {
    return canHaveState(opener) && this.states.push({ opener, rule, devices: { [`${direction} false`]: device } }) > 0;
  }

  private stateOf(direction: string, device: string, packet: Datagram) {
    return this.states.find(({ opener, devices }) => {
      if (opener.proto !== packet.proto || packet.fragment === 'later') return false;
      const ends = ({ src, sport, dst, dport }: Datagram, back = false) =>
        (back ? [dst, dport, src, sport] : [src, sport, dst, dport]).join();
      const isReply = ends(opener) !== ends(packet);
      if (isReply && ends(opener, true) !== ends(packet)) return false;
      if (isIcmp(packet) && packet.type !== (isReply ? QUERIES[packet.family][opener.type] : opener.type)) return false;
      return (devices[`${direction} ${isReply}`] ??= device) === device;
    });
  }
}

function canHaveState(packet: Datagram) {
  if (packet.fragment === 'later') return false;
  return isIcmp(packet) ? packet.type! in QUERIES[packet.family] : packet.proto !== 6 || (packet.flags! & 4) === 0;
}

function answerOf({ answer }: IpfRule, packet: Datagram) {
  if (answer === undefined) return undefined;
  if (answer === 'rst') return packet.proto === 6 && (packet.flags! & 4) === 0 ? 'tcp-reset' : undefined;
  // The code is one of IPv4, for which the kernel looks up that of IPv6.
  return packet.family === 4 ? `icmp 3/${answer}` : `icmp 1/${{ 0: 3, 1: 3, 3: 4, 9: 1, 10: 1, 13: 1 }[answer] ?? 255}`;
}
