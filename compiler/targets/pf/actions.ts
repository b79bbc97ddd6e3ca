/** The parts of a rule that say what is done to a packet. */
import type { End } from '../../conditions/fields.js';
import { Network } from '../../interpreter/network.js';
import { formatIpRange, type Family } from '../../model/ip.js';
import type { IcmpRejection } from '../../model/rules.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import { describeOrigin, type Effect, type Origin, type Rule, type Translation } from '../../resolve/resolved.js';
import type { NextHop } from '../artifact.js';
import { networksIn, words } from '../bsd-text.js';
import { NativeOptions } from '../native-options.js';
import type { Context } from './context.js';
import type { Match } from './matches.js';
import { list, quoted, type Names } from './names.js';

const REJECTIONS: Readonly<Record<IcmpRejection, Record<Family, string>>> = {
  'net-unreachable': { 4: 'net-unr', 6: 'addr-unr' },
  'host-unreachable': { 4: 'host-unr', 6: 'addr-unr' },
  'protocol-unreachable': { 4: 'proto-unr', 6: 'port-unr' },
  'port-unreachable': { 4: 'port-unr', 6: 'port-unr' },
  'net-prohibited': { 4: 'net-prohib', 6: 'admin-unr' },
  'host-prohibited': { 4: 'host-prohib', 6: 'admin-unr' },
  'admin-prohibited': { 4: 'filter-prohib', 6: 'admin-unr' },
};
const POOL_TYPES = ['bitmask', 'random', 'source-hash', 'round-robin'];

export function blockText({ action }: Rule, family: Family): string {
  if (action.kind !== 'reject') return 'block drop';
  return action.resetTcp
    ? 'block return-rst'
    : `block return-icmp${family === 6 ? 6 : ''}(${REJECTIONS[action.icmp][family]})`;
}

export class Actions {
  private readonly byRule = new Map<string, [Origin, NativeOptions]>();

  /** `tableNamed` gives the run-time table that has a name in the policy. */
  constructor(
    private readonly context: Context,
    private readonly names: Names,
    private readonly tableNamed: (label: string, origin: Origin) => string | undefined,
  ) {}

  optionsOf(origin: Origin): NativeOptions {
    if (!this.byRule.has(origin.id)) this.byRule.set(origin.id, [origin, new NativeOptions(origin)]);
    return (this.byRule.get(origin.id) as [Origin, NativeOptions])[1];
  }

  reportUnused(): void {
    for (const [origin, options] of this.byRule.values()) {
      // Every accepted connection keeps state, and a pool's type goes without saying.
      options.skip(/^pf_(keep_state|pool_type_none)$/);
      if (options.unused.length > 0)
        warnAbout(this.context, origin, `options that pf cannot apply to it: ${options.unused.join(', ')}`);
    }
  }

  /** How the rule that accepts a connection tracks it. */
  state(origin: Origin, inbound: boolean, modulates: boolean): string {
    const options = this.optionsOf(origin);
    const number = (name: string, keyword: string): string | undefined => {
      const value = options.positive(name);
      return value === undefined ? undefined : `${keyword} ${value}`;
    };
    const tracks = options.flag('pf_source_tracking') || this.context.firewall.firewall.semantics === 'glacis';
    const bySource = [
      number('pf_max_src_nodes', 'max-src-nodes'),
      number('pf_max_src_states', 'max-src-states'),
    ].filter(() => tracks);
    const [rate, seconds] = [
      options.positive('pf_max_src_conn_rate_num', 4_294_966),
      options.positive('pf_max_src_conn_rate_seconds'),
    ];
    if (rate && !seconds) throw unsupported(origin, 'pf_max_src_conn_rate_num needs pf_max_src_conn_rate_seconds');
    const connections = [
      number('pf_max_src_conn', 'max-src-conn'),
      rate !== undefined && `max-src-conn-rate ${rate}/${seconds}`,
    ];
    const table = connections.some(Boolean) ? options.text('pf_max_src_conn_overload_table') : '';
    const overload =
      table !== '' &&
      words(
        `overload ${this.tableNamed(table, origin) ?? this.names.kept(table, origin)}`,
        options.flag('pf_max_src_conn_flush') && (options.flag('pf_max_src_conn_global') ? 'flush global' : 'flush'),
      );
    const sloppy = options.flag('pf_sloppy_tracker');
    const exported = this.context.dialect.modern && options.flag('pf_pflow');
    const flags = [sloppy && 'sloppy', options.flag('pf_no_sync') && 'no-sync', exported && 'pflow'];
    const all = [number('pf_rule_max_state', 'max'), ...bySource, ...connections, overload, ...flags].filter(Boolean);
    const [proxies, modulated] = [inbound && options.flag('pf_synproxy'), options.flag('pf_modulate_state')];
    if (sloppy && (proxies || modulated))
      throw unsupported(origin, 'pf cannot track a connection sloppily and modulate or proxy it too');
    const kind = proxies ? 'synproxy' : modulated || (modulates && !sloppy) ? 'modulate' : 'keep';
    return words(`${kind} state`, all.length > 0 && `(${all.join(', ')})`);
  }

  /** The first Route rule decides, and pf has one such option a rule. */
  route(carried: readonly Rule[], family: Family): string | undefined {
    const routes = carried.flatMap(({ origin, effects }) =>
      effects.flatMap((effect) =>
        effect.kind === 'copy' || (effect.kind === 'mark' && effect.of === 'packet') ? { origin, effect } : [],
      ),
    );
    const [first] = routes;
    if (!first) return undefined;
    const keywordOf = (effect: Effect): string =>
      effect.kind !== 'copy' ? 'route-to' : effect.replies ? 'reply-to' : 'dup-to';
    const { origin, effect } = first;
    const other = routes.find((each) => keywordOf(each.effect) !== keywordOf(effect));
    if (other)
      throw unsupported(
        other.origin,
        `pf cannot route a packet both by this rule and, in another way, by ${describeOrigin(origin)}`,
      );

    const { firewall, dialect } = this.context;
    const marked = firewall.host.markRoutes.find(
      (each) => each.family === family && effect.kind === 'mark' && each.mark === effect.value,
    );
    const hop: NextHop = effect.kind === 'copy' ? effect : (marked?.hop as NextHop);
    const gateways = effect.pool ?? [hop.gateway];
    const chosen = this.optionsOf(origin).choice('pf_route_load_option', POOL_TYPES);
    const type = effect.pool && this.poolType(chosen, gateways.length, origin);
    if (dialect.release >= 69) {
      const peer = hop.gateway === '' && `(${this.names.device(hop.device, origin)}:peer)`;
      return words(keywordOf(effect), peer || list(gateways), type);
    }
    const device = this.names.device(new Network(firewall).deviceOf(hop) ?? '', origin);
    if (dialect.modern)
      warnAbout(
        this.context,
        origin,
        'Route has another syntax from OpenBSD 6.9; if the host runs that, give its version',
      );
    return words(
      keywordOf(effect),
      list(gateways.map((gateway) => (gateway ? `(${device} ${gateway})` : device))),
      type,
    );
  }

  private poolType(wanted: string | undefined, members: number, origin: Origin): string {
    if (members === 1 || wanted === undefined || wanted === 'round-robin') return wanted ?? 'round-robin';
    if (this.context.dialect.release >= 57 && wanted !== 'bitmask') return wanted;
    warnAbout(this.context, origin, `this pf chooses from a list of addresses only in turn, not by ${wanted}`);
    return 'round-robin';
  }

  /** The last Classify rule decides. */
  queue(rules: readonly Rule[]): string | undefined {
    const classes = rules.flatMap(({ origin, effects }) =>
      effects.flatMap((effect) => (effect.kind === 'classify' ? { origin, ...effect } : [])),
    );
    const last = classes.at(-1);
    if (!last) return undefined;
    const { origin, trafficClass } = last;
    const { dialect, firewall } = this.context;
    const queues = trafficClass
      .replace(/^\((.*)\)$/, '$1')
      .trim()
      .split(/\s*,\s*|\s+/);
    if (queues.length > 2)
      throw unsupported(origin, 'pf takes one queue, or two of which the second is for acknowledgements');
    const text = queues.map((name) => quoted(name, 63, 'queue', origin)).join(', ');
    if (!queues.every((name) => firewall.firewall.options.scriptBefore.includes(name)))
      warnAbout(this.context, origin, `the queue ${text} must be defined, in a prolog that goes into pf.conf`);
    return `${dialect.release >= 55 ? 'set ' : ''}queue ${queues.length > 1 ? `(${text})` : text}`;
  }

  /** What follows `->`, `nat-to` or `rdr-to`. `device` is the interface that the rule is on. */
  translation(
    { to, ports, persistent }: Translation,
    end: End,
    origin: Origin,
    family: Family,
    match: Match,
    device?: string,
  ): string {
    const options = this.optionsOf(origin);
    const port = ports && `port ${[...new Set(ports.range)].join(':')}`;
    const wanted = POOL_TYPES.find((type) => type !== 'bitmask' && options.flag(`pf_${type.replace('-', '_')}`));
    const masks = options.flag('pf_bitmask');
    const keepsPort = end === 'source' && !ports && (options.flag('pf_static_port') || to.kind === 'network');
    const rest = keepsPort && 'static-port';
    if (to.kind === 'interface') return words(`(${this.names.device(device ?? '', origin)}:0)`, port, rest);
    if (!('range' in to)) {
      const sole = /^[\da-f.:]+$/.test(match[end] ?? '') && match[end];
      return sole ? words(sole, port, rest) : words(family === 4 ? '0.0.0.0/0' : '::/0', port, 'bitmask', rest);
    }
    if (to.range[0] === to.range[1]) return words(formatIpRange(to.range, family), port, rest);
    const networks = networksIn(to.members ?? [to.range], family);
    const isOne = networks.length === 1;
    const type =
      to.kind === 'network' || (masks && isOne)
        ? 'bitmask'
        : this.poolType(masks ? 'bitmask' : wanted, networks.length, origin);
    return words(
      list(networks),
      port,
      type,
      persistent && type !== 'bitmask' && type !== 'source-hash' && 'sticky-address',
      rest,
    );
  }
}
