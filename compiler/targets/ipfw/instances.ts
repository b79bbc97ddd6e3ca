/**
 * ipfw's rules choose the packets, and an instance of libalias translates all that it is given. So each target has an
 * instance of its own, which holds no condition.
 */
import { bound } from '../../conditions/bounds.js';
import { all, interfaceIs, rewrite, valueIn } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type RunTimeSet } from '../../conditions/condition.js';
import { portField } from '../../conditions/fields.js';
import { formatIp } from '../../model/ip.js';
import { members, span, type Ranges } from '../../model/ranges.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { testsOf, type Step } from '../../processors/interfaces/steps.js';
import { sizeOf } from '../../processors/interfaces/values.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin, Translation } from '../../resolve/resolved.js';
import { networksIn } from '../bsd-text.js';
import { digest } from '../inventory.js';
import { PARTS } from './listing.js';
import { deviceName } from './matches.js';

/** Each has tables of its own, and a leaving packet of a known connection is looked up in all that translate sources. */
const MOST_INSTANCES = 1024;
/** What fits one line of the file. */
const MOST_PORTS = 64n;
const MOST_SERVERS = 16n;

/** Some packets of a rule, and the instance for them. `share`: it gets only this part of the connections. */
export interface Choice {
  readonly when: Condition;
  readonly instance: number;
  readonly share?: number;
}

const ip = (address: bigint): string => formatIp(address, 4);

export class Instances {
  /** The configuration of each, and the address of the packets that go back through it. */
  readonly byNumber = new Map<number, { config: string; replies: string; redirects: boolean }>();

  constructor(private readonly scene: Scene) {}

  private instance(origin: Origin, config: string, replies: string, redirects: boolean): number {
    const room = PARTS.translated - PARTS.instances;
    // The same target keeps its number, and with it its connections, from one policy to the next.
    let offset = parseInt(digest(config, 8), 16) % room;
    while ((this.byNumber.get(PARTS.instances + offset)?.config ?? config) !== config) offset = (offset + 1) % room;
    this.byNumber.set(PARTS.instances + offset, { config, replies, redirects });
    if (this.byNumber.size > MOST_INSTANCES) throw tooMany(origin);
    return PARTS.instances + offset;
  }

  aliases({ origin, match }: Step, { to, ports, random, persistent }: Translation): Choice[] {
    if (ports) throw unsupported(origin, 'ipfw cannot choose the source port of a translated packet');
    const mode = random ? '' : ' same_ports';
    const fixed = (address: bigint): number => this.instance(origin, `ip ${ip(address)}${mode}`, ip(address), false);
    if (!('range' in to)) {
      return this.devices(match, 'out').map(({ name, address }) => {
        if (name.endsWith('*'))
          throw unsupported(origin, `ipfw needs the name of each interface that masquerades, not "${name}"`);
        const instance =
          address === undefined
            ? this.instance(origin, `if ${deviceName(name, origin)}${mode}`, 'me', false)
            : fixed(address);
        return { when: interfaceIs('out', [name]), instance };
      });
    }
    const [first, last] = to.range;
    if (to.kind === 'network')
      return this.listed(origin, match, 'source4').map((own) => ({
        when: valueIn('source4', span(own)),
        instance: fixed(first | (own & (last - first))),
      }));
    if (persistent && first < last)
      throw unsupported(origin, 'ipfw cannot give a client the same address of a pool each time');
    if (last - first >= MOST_INSTANCES) throw tooMany(origin);
    return members([to.range]).map((address) => ({
      when: ALWAYS,
      instance: fixed(address),
      share: 1 / Number(last - address + 1n),
    }));
  }

  redirections({ origin, match }: Step, { to, ports, persistent }: Translation): Choice[] {
    const isDynamic = (test: Condition): boolean =>
      test.kind === 'set' && test.end === 'destination' && test.set.kind === 'interface';
    const dynamic = testsOf(match, isDynamic).flatMap((test): RunTimeSet[] => (test.kind === 'set' ? [test.set] : []));
    const publics = [
      ...this.listed(
        origin,
        rewrite(match, (test) => (isDynamic(test) ? NEVER : test)),
        'destination4',
      ).map((address) => ({
        address,
        when: valueIn('destination4', span(address)),
        own: `ip ${ip(address)}`,
      })),
      ...[...new Set(dynamic)].map((set) => ({
        address: undefined,
        when: { kind: 'set', end: 'destination', set } as const,
        own: `if ${deviceName(set.source, origin)}`,
      })),
    ];
    const matched = ports && (bound(match, portField('destination', ports.transport)) ?? span(0, 65535));
    if (matched && sizeOf(matched) > MOST_PORTS)
      throw unsupported(origin, `ipfw redirects each port by itself, and at most ${MOST_PORTS} for a rule`);

    return publics.flatMap(({ address, when, own }) => {
      const choice = (servers: Ranges, more: Condition = ALWAYS): Choice => {
        if (
          sizeOf(servers) > (matched && sizeOf(matched) > 4n ? 1n : MOST_SERVERS) ||
          (persistent && sizeOf(servers) > 1n)
        )
          throw unsupported(
            origin,
            `ipfw takes turns among at most ${MOST_SERVERS} servers, for at most 4 ports, and not by client`,
          );
        const at = (port = ''): string =>
          members(servers)
            .map((server) => ip(server) + port)
            .join(',');
        const [low = 0, high = 0] = ports?.range ?? [];
        // Address 0 is the instance's own.
        const rules = matched
          ? members(matched).map(
              (port) =>
                `redirect_port ${ports.transport} ${at(`:${port >= low && port <= high ? port : low}`)} ${port}`,
            )
          : [`redirect_addr ${at()} ${ip(address ?? 0n)}`];
        const replies = networksIn(servers, 4).join(',');
        return {
          when: all([when, more]),
          instance: this.instance(origin, `${own} skip_global ${rules.join(' ')}`, replies, true),
        };
      };
      const known = (value: bigint | undefined): bigint => {
        if (value === undefined) throw unsupported(origin, 'ipfw needs a fixed address to redirect to');
        return value;
      };
      if (to.kind === 'pool') return choice(to.members ?? [to.range]);
      if (to.kind === 'network') return choice(span(to.range[0] | (known(address) & (to.range[1] - to.range[0]))));
      if (to.kind === 'same') return choice(span(known(address)));
      return this.devices(match, 'in').map((device) =>
        choice(span(known(device.address)), interfaceIs('in', [device.name])),
      );
    });
  }

  /** The addresses at one end of the packets that a rule matches. */
  private listed(origin: Origin, match: Condition, field: 'source4' | 'destination4'): bigint[] {
    const addresses = match === NEVER ? [] : bound(match, field);
    if (addresses && sizeOf(addresses) <= MOST_INSTANCES) return members(addresses);
    throw unsupported(
      origin,
      `ipfw translates each ${field.slice(0, -1)} by itself, so the rule must name them, and at most ${MOST_INSTANCES}`,
    );
  }

  /** The listed interfaces that a rule may apply on, with their fixed addresses. */
  private devices(match: Condition, side: 'in' | 'out'): { name: string; address?: bigint }[] {
    const { firewall, reasoner, seen } = this.scene;
    return firewall.devices
      .filter(({ name, loopback }) => !loopback && reasoner.meets(reasoner.and(seen, interfaceIs(side, [name])), match))
      .map(({ name, addresses, dynamic }) => ({
        name,
        address: dynamic ? undefined : addresses.find(({ family }) => family === 4)?.address,
      }));
  }
}

function tooMany(origin: Origin): Error {
  return unsupported(origin, `ipfw needs a NAT instance for each address, and is given at most ${MOST_INSTANCES}`);
}
