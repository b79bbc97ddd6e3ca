// Whether a firewall's new rules let its own agent reach the controller, and the agents whose way leads through it.
import { addTo } from '../../compiler/collections.js';
import type { Slot } from '../../compiler/index.js';
import { Network } from '../../compiler/interpreter/network.js';
import { ADDRESS_BITS, formatIp, isLoopback, networkOf, parseCidr, type Cidr } from '../../compiler/model/ip.js';
import { contains } from '../../compiler/model/ranges.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import type { Access } from '../api.js';
import { someOf } from '../../compiler/wording.js';
import { crossing } from './crossing.js';
import type { Standing } from './job.js';
import { passageOf, type Passage } from './passage.js';
import { farEnd, waysOf, type Way } from './ways.js';

const WORST_FIRST = ['locked-out', 'conditional', 'unknown', 'proved'] as const;

export class AccessProver {
  private readonly ways = new Map<string, Way[]>();
  /** The ways in use, by the controller's end, each in the order of the other. */
  private readonly byController = new Map<string, Way[]>();

  constructor(private readonly fleet: ReadonlyMap<string, Standing>) {
    for (const [name, standing] of fleet) this.ways.set(name, waysOf(name, standing));
    for (const way of [...this.ways.values()].flat().sort((one, other) => Number(farEnd(one) - farEnd(other)))) {
      if (!way.inUse || isLoopback({ family: way.family, address: way.destination })) continue;
      const key = `${way.family}/${way.inbound ? `from ${way.source}` : way.destination}`;
      addTo(this.byController, key, way);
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
    for (const way of crossing(firewall, network, this.byController.values())) {
      const passage = passageOf(firewall, network, way, guarded);
      if (passage.verdict !== 'closed') continue;
      // Sites reuse private networks, so an agent that these rules never let through is probably somewhere else.
      const old = await before();
      if (old && passageOf(old, new Network(old), way, guarded).verdict === 'closed') continue;
      addTo(cutOff, passage.why, way.agent);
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
      const who = way.inbound ? 'the controller' : 'its agent';
      const to = way.inbound ? `${way.endpoint} from ${formatIp(way.source, way.family)}` : way.endpoint;
      return passage.verdict === 'closed'
        ? { verdict: 'locked-out', notes: [`${who} connects to ${to}, and ${passage.why}`] }
        : { verdict: 'conditional', notes: [`${who}'s connection to ${to} depends on ${passage.why}`] };
    });
  }
}

function ownPassage(firewall: ResolvedFirewall, way: Way, guarded: ReadonlySet<string>): Passage {
  const { family, source, destination, device } = way;
  const listed = firewall.devices.find(({ name }) => name === device)?.addresses ?? [];
  const own: Cidr = { family, address: farEnd(way), prefix: ADDRESS_BITS[family] };
  const network = new Network(firewall, new Map([[device || 'lo', [...listed, own]]]));
  if (way.inbound && !network.isOwn(family, source))
    return passageOf(firewall, network, { ...way, in: entryOf(firewall, network, way) }, guarded);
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

/** By the policy's own networks and routes, or else by the interface that has the address that is dialled. */
function entryOf({ devices, host }: ResolvedFirewall, network: Network, way: Way): string | undefined {
  const { family, source, destination } = way;
  const known = [
    ...devices.flatMap(({ addresses }) => addresses),
    ...host.routes.flatMap((route) => parseCidr(route.destination) ?? []),
  ];
  const holder = devices.find(({ addresses }) => addresses.some(({ address }) => address === destination));
  const isKnown = known.some((to) => to.family === family && contains([networkOf(to)], source));
  return (isKnown ? undefined : way.device || holder?.name) ?? network.towards(family, source);
}
