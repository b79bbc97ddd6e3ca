/** How a PIX, ASA or FWSM translates a packet: in the order in which its manuals say that the NAT commands apply. */
import type { Packet } from '../../../compiler/interpreter/packet.js';
import { matches, type Line } from './appliance-config.js';
import { ApplianceNatConfig, size, type Dynamic, type Static, type Twice } from './appliance-nat-config.js';
import { everything, holds, type Net } from './words.js';

/** `refused`: the device drops it for the sake of NAT. `reverse`: a static for the other direction gave the source. */
export interface Translated {
  packet: Packet;
  exit?: string;
  refused?: 'hidden' | 'no translation';
  reverse?: boolean;
}

const turned = (packet: Packet): Packet => ({
  ...packet,
  source: packet.destination,
  destination: packet.source,
  sourcePort: packet.destinationPort,
  destinationPort: packet.sourcePort,
});
const moved = (value: bigint, [from]: Net[], [to]: Net[]) => to.first + ((value - from.first) % size(to));

export class ApplianceNat extends ApplianceNatConfig {
  level(name: string): number {
    return this.interfaces.get(name)!.level;
  }

  /** `route` gives the name of the exit, or nothing for the device's own address. */
  translate(packet: Packet, from: string, route: (packet: Packet) => string | undefined): Translated {
    if (packet.family === 6) return { packet, exit: route(packet) };
    return this.version >= 8.3 ? this.byTable(packet, from, route) : this.byRank(packet, from, route);
  }

  /** The first rule that matches applies. One that has a destination also chooses the exit. */
  private byTable(packet: Packet, from: string, route): Translated {
    const fits = ({ source, destination, service }: Twice, each: Packet, side: 0 | 1) =>
      holds(source[side], 4, each.source) &&
      (!destination || holds(destination[side], 4, each.destination)) &&
      (!service ||
        matches({ ...service[side], source: [everything(4)], destination: [everything(4)], more: [] } as never, each));
    const through = ({ source, destination, service, isStatic }: Twice, each: Packet, side: 0 | 1): Packet => {
      const map = (value, pair) => (pair[0] === pair[1] ? value : moved(value, pair[side], pair[1 - side]));
      return {
        ...each,
        source: isStatic ? map(each.source, source) : source[1][0].first,
        destination: destination ? map(each.destination, destination) : each.destination,
        destinationPort: service?.[1 - side]?.destinationPort?.single ?? each.destinationPort,
      };
    };
    const routed = route(packet);
    for (const rule of this.twice) {
      const changes = rule.source[0][0].first !== rule.source[1][0].first || !rule.isStatic;
      if (rule.from === from && (rule.destination || rule.to === routed) && fits(rule, packet, 0))
        return { packet: through(rule, packet, 0), exit: rule.to };
      if (rule.to !== from) continue;
      const answer = turned(packet);
      if (rule.bothWays && (changes || rule.from === routed) && fits(rule, answer, 1))
        return { packet: turned(through(rule, answer, 1)), exit: rule.from };
      // The answer would be translated, and the packet was not.
      if (changes && rule.from === routed && fits(rule, answer, 0)) return { packet, exit: routed, refused: 'hidden' };
    }
    return { packet, exit: routed };
  }

  /** Exemption, then statics in order, then dynamic rules with a list in order, then the most specific other one. */
  private nameOn(packet: Packet, inner: string, outer: string) {
    const own = this.dynamics.filter(
      ({ from, outside }) => from === inner && outside === this.level(outer) > this.level(inner),
    );
    const listed = (each: Dynamic) => each.list && this.lists.get(each.list)!.some((line) => matches(line, packet));
    if (own.some((each) => each.id === 0 && listed(each))) return { kind: 'exempt' };
    const fixed = this.statics.find(
      (each) => each.inner === inner && each.outer === outer && each.lines.some((line) => matches(line, packet)),
    );
    if (fixed) return { kind: 'static', fixed };
    const plain = own
      .filter(({ net }) => net && holds([net], 4, packet.source))
      .sort((one, other) => Number(size(one.net!) - size(other.net!)));
    const found = own.find(listed) ?? plain[0];
    return { kind: found ? (found.id === 0 ? 'identity' : 'dynamic') : 'none', id: found?.id, any: own.length > 0 };
  }

  private byRank(arrived: Packet, from: string, route): Translated {
    let [packet, exit, used] = [arrived, route(arrived), undefined as Static | undefined];
    for (const each of this.statics) {
      const [line] = each.lines;
      if (
        each.outer !== from ||
        !holds([each.mapped], 4, arrived.destination) ||
        (each.port ?? arrived.destinationPort) !== arrived.destinationPort
      )
        continue;
      const real = {
        ...arrived,
        destination: moved(arrived.destination, [each.mapped], line.source),
        destinationPort: line.sourcePort?.single ?? arrived.destinationPort,
      };
      if (!each.lines.some((one) => matches(one, turned(real)))) continue;
      [packet, exit, used] = [real, each.inner, each];
      break;
    }
    if (exit === undefined || exit === from) return { packet, exit };
    const controlled = this.version < 7 && this.level(from) !== this.level(exit);
    const far = this.nameOn(turned(packet), exit, from);
    if (used && far.kind === 'exempt') return { packet, exit, refused: 'no translation' };
    if (
      !used &&
      (far.kind === 'dynamic' || (far.fixed && far.fixed.mapped.first !== far.fixed.lines[0].source[0].first))
    )
      return { packet, exit, refused: 'hidden' };
    if (!used && controlled && this.level(from) < this.level(exit) && far.kind !== 'exempt' && !far.fixed) {
      const covers = (lines: Line[]) => lines.some(({ source }) => holds(source, 4, packet.destination));
      const isPartly =
        this.statics.some((each) => each.inner === exit && covers(each.lines)) ||
        this.dynamics.some(
          (each) => each.from === exit && each.id > 0 && each.list && covers(this.lists.get(each.list)!),
        );
      return { packet, exit, refused: isPartly ? 'hidden' : 'no translation' };
    }

    const { kind, fixed, id, any } = this.nameOn(packet, from, exit);
    if (fixed) {
      const source = moved(packet.source, fixed.lines[0].source, [fixed.mapped]);
      return { packet: { ...packet, source, sourcePort: fixed.port ?? packet.sourcePort }, exit, reverse: true };
    }
    const pool = this.globals.find((each) => each.to === exit && each.id === id)?.pool;
    if (kind === 'dynamic' && pool) return { packet: { ...packet, source: pool.first }, exit };
    const isMissing =
      kind === 'dynamic' || (kind === 'none' && controlled && (any || this.level(from) > this.level(exit)));
    return { packet, exit, refused: isMissing ? 'no translation' : undefined };
  }
}
