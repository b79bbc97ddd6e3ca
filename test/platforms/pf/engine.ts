/** What pf does to a packet at one interface, as pf.conf(5) describes it. */
import { BITS, hostMask, within, type Address, type Prefix } from './addresses.js';
import type { Ruleset } from './parser.js';
import type { Pool, Rule } from './rule.js';

export interface Flow {
  family: 4 | 6;
  protocol: number;
  source: bigint;
  destination: bigint;
  sourcePort?: number;
  destinationPort?: number;
  tcpFlags?: number;
  icmpType?: number;
  icmpCode?: number;
  tos?: number;
  fragment?: boolean;
  user?: string;
  tag?: string;
  /** pf has picked the source port itself. */
  portIsChosen?: boolean;
}

export interface Machine {
  readonly interfaces: ReadonlyMap<string, readonly Prefix[]>;
  table(name: string): readonly Prefix[];
  /** The rules that were loaded into an anchor from elsewhere. */
  anchor?(name: string): Ruleset | undefined;
}

export interface Passage {
  /** Absent if it was decided by a state or by default, which both pass. */
  readonly rule?: Rule;
  readonly passes: boolean;
  readonly flow: Flow;
  /** The rules that count and may log it. */
  readonly met: readonly Rule[];
  readonly hasState: boolean;
}

/** An interface has no address to translate to. */
export class NoAddress extends Error {}

const ENDS = ['source', 'destination', 'sourcePort', 'destinationPort'] as const;
const keyOf = (flow: Flow) => [flow.protocol, ...ENDS.map((end) => flow[end])].join();
const endsOf = (flow: Flow) => Object.fromEntries(ENDS.map((end) => [end, flow[end]]));

export function reversed(flow: Flow): Flow {
  const { source, destination, sourcePort, destinationPort } = flow;
  return {
    ...flow,
    source: destination,
    destination: source,
    sourcePort: destinationPort,
    destinationPort: sourcePort,
    tag: undefined,
  };
}

export class Engine {
  private readonly states = new Map<string, Partial<Flow>>();

  constructor(
    private readonly ruleset: Ruleset,
    private readonly machine: Machine,
  ) {}

  pass(arriving: Flow, direction: 'in' | 'out', device: string): Passage {
    if (this.ruleset.skipped.some((name) => isIn(name, device)))
      return { passes: true, flow: arriving, met: [], hasState: false };
    const known = this.states.get(`${direction} ${keyOf(arriving)}`);
    if (known) return { passes: true, flow: { ...arriving, ...known }, met: [], hasState: true };
    let flow = { ...arriving };
    const met: Rule[] = [];
    const applies = (rule: Rule, tables: Ruleset['tables']) => this.matches(rule, flow, direction, device, tables);

    // The older pf translates first, by the first rule that matches.
    const translate = ({ translations, tables }: Ruleset): boolean =>
      translations.some((rule) => {
        if (rule.action !== (direction === 'in' ? 'rdr' : 'nat') || !applies(rule, tables)) return false;
        const inner = rule.anchor && this.machine.anchor?.(rule.anchor);
        if (rule.anchor) return inner && translate(inner);
        met.push(rule);
        flow = this.translated({ ...flow, tag: rule.tag ?? flow.tag }, rule);
        return true;
      });
    const isTranslated = translate(this.ruleset) && keyOf(flow) !== keyOf(arriving);

    // The last rule that matches decides, unless one is quick. Tags, and all that `match` does, take effect at once.
    let last: Rule | undefined;
    const walk = (rules: readonly Rule[], tables: Ruleset['tables'], path = ''): boolean =>
      rules.some((rule) => {
        if (!applies(rule, tables)) return false;
        flow.tag = rule.tag ?? flow.tag;
        if (rule.action === 'anchor') {
          // A name is looked for inside the inline anchor that has it, unless it starts with a slash.
          const name = rule.anchor?.startsWith('/') ? rule.anchor.slice(1) : path + rule.anchor;
          const [before, loaded] = [last, rule.body ? undefined : this.machine.anchor?.(name)];
          const stops = walk(
            rule.body ?? loaded?.filters ?? [],
            new Map([...(loaded ? [...tables, ...loaded.tables] : tables)]),
            rule.body && `${name}/`,
          );
          return stops || (rule.quick && last !== before);
        }
        if (rule.action === 'match') {
          met.push(rule);
          flow = this.translated(flow, rule);
        } else last = rule;
        return rule.quick;
      });
    walk(this.ruleset.filters, this.ruleset.tables);
    if (last) met.push(last);
    if (last?.action === 'block') return { rule: last, passes: false, flow, met, hasState: false };
    if (last) flow = this.translated(flow, last);

    const hasState = isTranslated || (last !== undefined && last.state !== 'no');
    if (hasState) {
      this.states.set(`${direction} ${keyOf(arriving)}`, { ...endsOf(flow), tag: flow.tag });
      this.states.set(`${direction === 'in' ? 'out' : 'in'} ${keyOf(reversed(flow))}`, {
        ...endsOf(reversed(arriving)),
        tag: flow.tag,
      });
    }
    return { rule: last, passes: true, flow, met, hasState };
  }

  /** A list makes one rule for each of its members, so `{ !a, !b }` matches whatever either does. */
  private matches(rule: Rule, flow: Flow, direction: string, device: string, tables: Ruleset['tables']): boolean {
    const some = <T>(list: T[] | undefined, test: (item: T) => boolean) => list?.some(test) ?? true;
    const end = ({ addresses, ports }: Rule['from'], address: bigint, port?: number) =>
      some(
        addresses,
        (each) =>
          (each.kind !== 'network' || each.network.family === flow.family) &&
          this.has(each, flow.family, address, tables) !== each.not,
      ) && some(ports, (test) => port !== undefined && test(port));
    return (
      (rule.direction ?? direction) === direction &&
      (rule.family ?? flow.family) === flow.family &&
      (!rule.tagged || (flow.tag === rule.tagged.name) !== rule.tagged.not) &&
      some(rule.on, ({ not, name }) => isIn(name, device) !== not) &&
      some(rule.protocols, (protocol) => protocol === flow.protocol) &&
      end(rule.from, flow.source, flow.sourcePort) &&
      end(rule.to, flow.destination, flow.destinationPort) &&
      (!rule.flags || flow.protocol !== 6 || ((flow.tcpFlags ?? 2) & rule.flags.mask) === rule.flags.value) &&
      some(rule.icmp, ({ type, code }) => type === flow.icmpType && (code ?? flow.icmpCode) === flow.icmpCode) &&
      some(rule.user, ({ not, name }) => (flow.user === name) !== not) &&
      (rule.tos ?? flow.tos) === flow.tos &&
      (!rule.fragment || flow.fragment === true)
    );
  }

  private has(wanted: Address, family: 4 | 6, address: bigint, tables: Ruleset['tables']): boolean {
    if (wanted.kind !== 'table')
      return this.networksOf(wanted, family).some((network) => within(network, family, address));
    if (!tables.has(wanted.name)) throw new Error(`the table <${wanted.name}> is not defined`);
    const listed = tables
      .get(wanted.name)
      ?.flatMap((entry) => this.networksOf(entry, family).map((network) => ({ ...network, not: entry.not })));
    // The longest prefix decides, so an entry can take addresses out of a wider one.
    const fitting = (listed ?? this.machine.table(wanted.name)).filter((network) => within(network, family, address));
    const [best] = fitting.sort((one, other) => other.prefix - one.prefix);
    return best !== undefined && !('not' in best && best.not);
  }

  private networksOf(address: Address, family: 4 | 6): Prefix[] {
    if (address.kind !== 'interface')
      return address.kind === 'network' ? [address.network] : [...this.machine.table(address.name)];
    const { name, modifier } = address;
    const devices = [...this.machine.interfaces].filter(([device]) => name === 'self' || isIn(name, device));
    const own = devices.flatMap(([, all]) =>
      all.filter((each) => each.family === family).slice(0, modifier === '0' ? 1 : undefined),
    );
    if (modifier === 'network') return own;
    if (modifier === 'broadcast')
      return own
        .filter((each) => family === 4 && each.prefix < 31)
        .map((each) => ({ family, address: each.address | hostMask(each), prefix: 32 }));
    return own.map((each) => ({ ...each, prefix: BITS[family] }));
  }

  private translated(flow: Flow, rule: Rule): Flow {
    const result = { ...flow };
    for (const end of ['source', 'destination'] as const) {
      const pool = rule[end];
      if (!pool) continue;
      result[end] = this.pick(pool, flow.family, flow[end]);
      const port = flow[`${end}Port`];
      if (port === undefined) continue;
      const isFree = end === 'source' && !pool.ports && !pool.options.includes('static-port');
      const [first, last] = pool.ports ?? (isFree ? [50001, 50001] : [port, port]);
      const lowest = pool.shifts
        ? [...Array(port + 1).keys()].findIndex((each) => rule.to.ports?.some((test) => test(each)))
        : port;
      result[`${end}Port`] = pool.shifts ? first + port - lowest : port >= first && port <= last ? port : first;
      result.portIsChosen ||= isFree;
    }
    return result;
  }

  /** pf may take any address of a pool. This keeps the old one if it can, or else takes the first. */
  private pick({ addresses, options }: Pool, family: 4 | 6, old: bigint): bigint {
    const networks = addresses.flatMap((address) => this.networksOf(address, family));
    const [first] = networks;
    if (!first) throw new NoAddress();
    const base = first.address & ~hostMask(first);
    if (options.includes('bitmask')) return base | (old & hostMask(first));
    return networks.some((network) => within(network, family, old)) ? old : base;
  }
}

/** An interface is in the group of its driver. */
function isIn(name: string, device: string): boolean {
  return name === device || name === device.replace(/\d+$/, '');
}
