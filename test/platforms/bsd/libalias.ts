/** One instance of ipfw's NAT, as libalias works. */
import { address, hasPorts, integer, protocolNumber, type Datagram, type Words } from './bsd.js';

interface Link {
  proto: number;
  local: [bigint, number?];
  alias: [bigint, number?];
  remote: string;
}

export class Alias {
  links: Link[] = [];
  readonly skipsGlobal: boolean = false;
  private readonly keepsPorts: boolean = false;
  private readonly own: bigint = 0n;
  private readonly redirects: (Omit<Link, 'remote'> & { others: Link['local'][] })[] = [];

  /** `words` is what follows `nat N config`. */
  constructor(words: Words, addressOf: (device: string, family: number) => bigint | undefined) {
    const ip = (text: string) => {
      const { family, value } = address(text);
      if (family !== 4) throw new Error('libalias knows only IPv4');
      return value;
    };
    const end = (text: string): [bigint, number] => {
      const [port, host] = text.split(':').reverse();
      return [host ? ip(host) : 0n, integer(port, 65535, 1)];
    };
    while (words.peek()) {
      const word = words.need('ip', 'if', 'same_ports', 'skip_global', 'redirect_addr', 'redirect_port');
      if (word === 'ip') this.own = ip(words.next());
      else if (word === 'if') this.own = addressOf(words.next(), 4) ?? 0n;
      else if (word === 'same_ports') this.keepsPorts = true;
      else if (word === 'skip_global') this.skipsGlobal = true;
      else {
        const proto = word === 'redirect_port' ? protocolNumber(words.need('tcp', 'udp')) : 0;
        const read = (text: string): Link['local'] => (proto ? end(text) : [ip(text)]);
        const [local, ...others] = words.next().split(',').map(read);
        this.redirects.push({ proto, local, others, alias: read(words.next()) });
      }
    }
  }

  /** What has no link and no redirection stays as it is. */
  inbound(packet: Datagram): Datagram {
    const { proto, dst, dport } = packet;
    const remote = [packet.src, packet.sport].join();
    let link = this.links.find(
      (each) => each.proto === proto && each.remote === remote && each.alias.join() === [dst, dport].join(),
    );
    if (!link) {
      const redirect = this.redirects.find(
        (each) =>
          (each.alias[0] || this.own) === dst && (!each.proto || (each.proto === proto && each.alias[1] === dport)),
      );
      const local: Link['local'] = [redirect?.local[0] ?? dst, redirect?.local[1] ?? dport];
      // The servers of a pool take turns.
      if (redirect?.others.length) redirect.local = (redirect.others.push(redirect.local), redirect.others.shift()!);
      this.links.push((link = { proto, remote, alias: [dst, dport], local }));
    }
    return { ...packet, dst: link.local[0], dport: link.local[1] };
  }

  /** Without `creates`, only a packet that has a link is translated. A port redirection is half of one. */
  outbound(packet: Datagram, creates: boolean): Datagram | undefined {
    const { proto, src, sport } = packet;
    const remote = [packet.dst, packet.dport].join();
    const isFor = (each: Omit<Link, 'remote'>) => each.proto === proto && each.local.join() === [src, sport].join();
    const link = this.links.find((each) => each.remote === remote && isFor(each)) ?? this.redirects.find(isFor);
    if (link) return { ...packet, src: link.alias[0] || this.own, sport: link.alias[1] };
    if (!creates) return undefined;
    const host = this.redirects.find((each) => !each.proto && each.local[0] === src)?.alias[0] || this.own;
    const isTaken = this.links.some(
      (each) => each.proto === proto && each.remote === remote && each.alias[1] === sport,
    );
    const port = hasPorts(packet) && (isTaken || !this.keepsPorts) ? 32768 + this.links.length : sport;
    this.links.push({ proto, remote, local: [src, sport], alias: [host, port] });
    return { ...packet, src: host, sport: port };
  }
}
