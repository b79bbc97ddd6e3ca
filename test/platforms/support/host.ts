/** A made-up host for a firewall of any policy, and packets aimed at the edges of its rules. */
import type { Condition } from '../../../compiler/conditions/condition.js';
import { FIELDS, PATHS } from '../../../compiler/conditions/fields.js';
import { interpret, type Outcome } from '../../../compiler/interpreter/interpreter.js';
import { Network } from '../../../compiler/interpreter/network.js';
import type { Packet } from '../../../compiler/interpreter/packet.js';
import { LAST_ADDRESS, networkOf, parseCidr, type Cidr, type Family } from '../../../compiler/model/ip.js';
import { normalize } from '../../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../../compiler/resolve/resolved.js';
import { Random } from '../../support/random.js';
import { HOST, TABLES } from '../../support/random-policy.js';

const LISTED = ['198.51.100.0/28', '192.168.1.16/28', '10.1.0.16/28', '2001:db8:ffff::/48'];
const NEIGHBOURS = LISTED.map((text) => parseCidr(text)!);

/** What a reader may know besides the text: the machine that it stands for. */
export class Host {
  /** The addresses of each interface, dynamic ones included. */
  readonly interfaces: ReadonlyMap<string, readonly Cidr[]>;
  /** `route(packet)` gives the way out, or `null` for the host itself, or nothing. `canAnswer` is about Reject. */
  readonly network: Network;

  constructor(readonly firewall: ResolvedFirewall) {
    const cidrs = (texts: string[]) => texts.map((text) => parseCidr(text)!);
    this.interfaces = new Map(
      firewall.devices.map(({ name, addresses, dynamic }, index) => [
        name.replace(/\*$/, '7'),
        dynamic ? cidrs(HOST[name] ?? [`100.65.${index}.2/24`, `2001:db8:65:${index}::2/64`]) : addresses,
      ]),
    );
    const devices = firewall.devices.map((device) => ({ ...device, name: device.name.replace(/\*$/, '7') }));
    this.network = new Network({ ...firewall, devices }, this.interfaces);
  }

  /** The content of a run-time table or DNS name, by the `source` of its slot. */
  listed(source: string): Cidr[] {
    if (source === '') return [];
    return (TABLES[source] ?? LISTED.filter((_, index) => (source.length + index) % 3 > 0)).map((text) =>
      parseCidr(text)!,
    );
  }

  addresses(set, family: Family) {
    if (set.kind === 'interface' || set.kind === 'networks') return this.network.interfaceSet(set, family);
    return normalize(
      this.listed(set.source)
        .filter((entry) => entry.family === family)
        .map(networkOf),
    );
  }

  /** Custom code matches nothing, and no limit is reached. */
  interpret(packet: Packet): Outcome {
    return interpret(this.firewall, packet, this.network, {
      addresses: (set, family) => this.addresses(set, family),
      guess: (test) => test.kind === 'limit' && !test.limit.over,
    });
  }

  /** First packets of their flows. Those of the firewall have one of its addresses as their source, and no others do. */
  packets(seed: number, count: number): Packet[] {
    const random = new Random(seed + 0xa1);
    const families = Object.values(this.firewall.families);
    const devices = [...this.interfaces.keys()].filter((name) => name !== this.network.loopback);
    const weighted = families.flatMap((rules) =>
      rules.family === 6 && rules.lists.get('policy')!.length < 4 ? [rules] : [rules, rules, rules, rules],
    );
    return Array.from({ length: count }, () => {
      const { family, lists } = random.pick(weighted);
      const rules = [...lists.values()].flat();
      const own = [...this.interfaces.values()].flat().filter((each) => each.family === family);
      const known = [...own, ...NEIGHBOURS.filter((each) => each.family === family)];
      const near = () =>
        (known.length > 0 ? random.pick(known).address + BigInt(random.pick([0, 3, 9])) : 5n) & LAST_ADDRESS[family];
      const icmp = family === 4 ? 1 : 58;
      const draft = {
        path: random.pick([0, 1, 1, 1, 2]),
        source: near(),
        destination: near(),
        protocol: random.pick([6, 6, 6, 17, 17, icmp, 47]),
        sourcePort: random.pick([53, 1023, 40000, 40000]),
        destinationPort: random.pick([22, 25, 53, 80, 443, 1500]),
        tcpFlags: random.pick([2, 2, 2, 2, 2, 2, 16, 18, 41, 4]),
        icmpType: random.pick(family === 4 ? [8, 8, 8, 0, 3, 13] : [128, 128, 129, 135]),
        icmpCode: 0,
        tos: random.pick([0, 0, 16]),
        user: random.pick(['0', '1000']),
        in: devices.length > 0 ? random.pick(devices) : undefined,
      };
      for (const rule of random.several(1, 3, () => random.pick(rules))) this.aim(draft, rule.match, family, random);

      const path = PATHS[draft.path];
      const isOwn = (address) => this.network.isOwn(family, address);
      if (path === 'output' && !isOwn(draft.source) && own.length > 0) draft.source = random.pick(own).address;
      if (path === 'input' && !isOwn(draft.destination) && own.length > 0 && random.chance(0.7))
        draft.destination = random.pick(own).address;
      // Only Linux has every address of the loopback network.
      if (family === 4 && draft.source >> 24n === 127n) draft.source = 0x7f000001n;
      const { source, destination, protocol, sourcePort, destinationPort, tcpFlags, icmpType, icmpCode, tos } = draft;
      const sent = isOwn(source);
      return {
        family,
        source,
        destination,
        protocol,
        tos,
        time: 1_800_000_000,
        hopLimit:
          protocol === 58 && icmpType >= 130 && icmpType <= 143 ? (icmpType > 132 && icmpType < 138 ? 255 : 1) : 64,
        ...((protocol === 6 || protocol === 17) && { sourcePort, destinationPort }),
        ...(protocol === 6 && { tcpFlags }),
        ...(protocol === icmp && { icmpType, icmpCode }),
        ...(sent ? { user: draft.user } : { in: draft.in }),
      };
    }).filter((packet) => packet.protocol !== 0 && (packet.in !== undefined || packet.user !== undefined));
  }

  /** Moves a packet to, or just past, an edge of what a condition asks. */
  private aim(draft, condition: Condition, family: Family, random: Random): void {
    const edge = (ranges, max) => {
      const [first, last] = random.pick<[bigint, bigint]>(ranges);
      const value = random.pick([
        first,
        last,
        first,
        last,
        (first + last) / 2n,
        (first + last) / 2n,
        first - 1n,
        last + 1n,
      ]);
      return value < 0n || value > max ? first : value;
    };
    switch (condition.kind) {
      case 'all':
        return condition.of.forEach((part) => random.chance(0.93) && this.aim(draft, part, family, random));
      case 'any':
        return void (condition.of.length > 0 && this.aim(draft, random.pick(condition.of), family, random));
      case 'not':
        return void (random.chance(0.4) && this.aim(draft, condition.of, family, random));
      case 'value': {
        const { max, protocol } = FIELDS[condition.field];
        const value = edge(condition.values, max);
        const key = condition.field.replace(/^(tcp|udp)(.)/, (_, __, first) => first.toLowerCase()).replace(/[46]/, '');
        if (protocol) draft.protocol = protocol;
        return void (draft[key] = FIELDS[condition.field].family ? value : Number(value));
      }
      case 'bits':
        if (condition.field === 'tcpFlags') draft.protocol = 6;
        return void (draft[condition.field] = condition.value);
      case 'set': {
        const ranges = this.addresses(condition.set, family);
        return void (ranges.length > 0 && (draft[condition.end] = edge(ranges, LAST_ADDRESS[family])));
      }
      case 'user':
        return void (draft.user = condition.user);
      case 'interface': {
        const name = random.pick(condition.names).replace(/\*$/, '7');
        const addresses = (this.interfaces.get(name) ?? []).filter((each) => each.family === family);
        if (name === this.network.loopback || !this.interfaces.has(name)) return;
        if (condition.side === 'in') draft.in = name;
        else if (addresses.length > 0 && random.chance(0.5)) draft.destination = random.pick(addresses).address ^ 6n;
      }
    }
  }
}
