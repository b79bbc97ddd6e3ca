// Whether a firewall's new rules let its own agent reach the controller, and the agents whose way leads through it.
import type { Slot } from '../../compiler/index.js';
import { Network } from '../../compiler/interpreter/network.js';
import { ADDRESS_BITS, isLoopback, networkOf, parseCidr, parseIp, type Cidr } from '../../compiler/model/ip.js';
import type { Range } from '../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { formatEndpoint } from '../../proto/address.js';
import { statusCodec } from '../../proto/messages.js';
import type { Access } from '../api.js';
import { someOf } from '../http/errors.js';
import type { Standing } from './job.js';
import { passageOf, type Connection, type Passage } from './passage.js';

interface Way extends Connection {
  readonly agent: string;
  readonly inUse: boolean;
  readonly device: string;
  readonly endpoint: string;
  /** The source as the controller saw it. */
  readonly seenAs: bigint;
}

const WORST_FIRST = ['locked-out', 'conditional', 'unknown', 'proved'] as const;

export class AccessProver {
  private readonly ways = new Map<string, Way[]>();
  /** The ways in use, by where they lead, each in the order of its source. */
  private readonly byDestination = new Map<string, Way[]>();

  constructor(private readonly fleet: ReadonlyMap<string, Standing>) {
    for (const [name, standing] of fleet) this.ways.set(name, waysOf(name, standing));
    for (const way of [...this.ways.values()].flat().sort((one, other) => Number(one.source - other.source))) {
      if (!way.inUse || isLoopback({ family: way.family, address: way.destination })) continue;
      const key = `${way.family}/${way.destination}`;
      if (!this.byDestination.get(key)?.push(way)) this.byDestination.set(key, [way]);
    }
  }

  /** `before` gives the firewall as it is now. */
  async prove(
    firewall: ResolvedFirewall,
    slots: readonly Slot[],
    before: () => Promise<ResolvedFirewall | undefined>,
  ): Promise<Access> {
    const guarded = new Set(slots.filter(({ kind, permits }) => kind === 'table' && !permits).map(({ name }) => name));
    const found = this.ownAccess(firewall, guarded);
    const network = new Network(firewall);
    const cutOff = new Map<string, string[]>();
    for (const way of this.crossing(firewall, network)) {
      const passage = passageOf(firewall, network, way, guarded);
      if (passage.verdict !== 'closed') continue;
      // Sites reuse private networks, so an agent that these rules never let through is probably somewhere else.
      const old = await before();
      if (old && passageOf(old, new Network(old), way, guarded).verdict === 'closed') continue;
      cutOff.set(passage.why, [...(cutOff.get(passage.why) ?? []), way.agent]);
    }
    for (const [why, agents] of cutOff) {
      const verdict = (await before()) ? 'locked-out' : 'conditional';
      found.push({
        verdict,
        notes: [`the connection of ${someOf(agents)} to the controller seems to cross it: ${why}`],
      });
    }
    const verdict = WORST_FIRST.find((worst) => found.some((each) => each.verdict === worst))!;
    return { verdict, notes: [...new Set(found.flatMap(({ notes }) => notes))] };
  }

  private ownAccess(firewall: ResolvedFirewall, guarded: ReadonlySet<string>): Access[] {
    const ways = this.ways.get(firewall.name) ?? [];
    if (!ways.some(({ inUse }) => inUse)) {
      const why = this.fleet.get(firewall.name)?.hasAgent
        ? 'its agent has not said how it connects'
        : 'it has no agent yet';
      return [{ verdict: 'unknown', notes: [why] }];
    }
    return ways.map((way): Access => {
      const passage = ownPassage(firewall, way, guarded);
      if (passage.verdict === 'open' || (!way.inUse && passage.verdict === 'depends'))
        return { verdict: 'proved', notes: [] };
      if (!way.inUse)
        return { verdict: 'proved', notes: [`its agent could not fail over to ${way.endpoint}: ${passage.why}`] };
      return passage.verdict === 'closed'
        ? { verdict: 'locked-out', notes: [`its agent connects to ${way.endpoint}, and ${passage.why}`] }
        : { verdict: 'conditional', notes: [`its agent's connection to ${way.endpoint} depends on ${passage.why}`] };
    });
  }

  /** The connections of other agents that come from a network behind it, or that go to an address of its own. */
  private crossing({ name, devices, host }: ResolvedFirewall, network: Network): Way[] {
    const attached = devices.flatMap(({ name, addresses, loopback }) =>
      loopback ? [] : addresses.map((to) => ({ to, device: name })),
    );
    const routed = host.routes.map(({ destination, hops }) => ({
      to: parseCidr(destination),
      device: hops[0] && network.deviceOf(hops[0]),
    }));
    const behind = [...attached, ...routed].flatMap(({ to, device }) =>
      to?.prefix ? { family: to.family, range: networkOf(to), device } : [],
    );
    const crossing: Way[] = [];
    for (const ways of this.byDestination.values()) {
      const { family, destination } = ways[0] as Way;
      const exit = network.isOwn(family, destination) ? null : network.towards(family, destination);
      const inside = new Set(
        behind.flatMap((it) => (it.device !== exit && it.family === family ? comingFrom(ways, it.range) : [])),
      );
      for (const way of exit === null ? ways : inside) {
        const from = inside.has(way) ? way.source : way.seenAs;
        if (way.agent !== name && !network.isOwn(family, from))
          crossing.push({ ...way, source: from, in: network.towards(family, from) });
      }
    }
    return crossing;
  }
}

/** Those of these ways, which are in the order of their sources, that start in a range. */
function comingFrom(ways: readonly Way[], [first, last]: Range): Way[] {
  const countBelow = (address: bigint): number => {
    let [low, high] = [0, ways.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((ways[middle] as Way).source < address) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return ways.slice(countBelow(first), countBelow(last + 1n));
}

function ownPassage(firewall: ResolvedFirewall, way: Way, guarded: ReadonlySet<string>): Passage {
  const { family, source, destination, device } = way;
  const listed = firewall.devices.find(({ name }) => name === device)?.addresses ?? [];
  const own: Cidr = { family, address: source, prefix: ADDRESS_BITS[family] };
  const network = new Network(firewall, new Map([[device || 'lo', [...listed, own]]]));
  if (!network.isOwn(family, destination))
    return passageOf(
      firewall,
      network,
      { ...way, out: device && device !== network.loopback ? device : undefined },
      guarded,
    );
  // To a controller on the same host, a connection meets the rules twice.
  const leaving = passageOf(firewall, network, way, guarded);
  return leaving.verdict === 'open' ? passageOf(firewall, network, { ...way, in: network.loopback }, guarded) : leaving;
}

function waysOf(agent: string, { status, address }: Standing): Way[] {
  return (status ? statusCodec.decode(status).paths : []).flatMap(({ port, host, inUse, device, ...path }) => {
    const [source, destination, seen] = [path.source, path.destination, address ?? ''].map(parseIp);
    if (!source || source.family !== destination?.family) return [];
    const ends = {
      source: source.address,
      destination: destination.address,
      seenAs: (seen?.family === source.family ? seen : source).address,
    };
    return {
      agent,
      family: source.family,
      ...ends,
      port,
      host,
      inUse,
      device,
      endpoint: formatEndpoint({ host: path.destination, port }),
    };
  });
}
