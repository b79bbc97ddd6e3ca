/** The names in a ruleset, and the tables that it needs. */
import type { RunTimeSet } from '../../conditions/condition.js';
import type { Family } from '../../model/ip.js';
import type { Ranges } from '../../model/ranges.js';
import { warnAbout, warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { fewestNetworks } from '../bsd-text.js';
import { digest } from '../inventory.js';
import type { Context } from './context.js';

/** The words of either dialect that have no hyphen. pfctl takes none of them for a name. */
const RESERVED = new Set(
  (
    'all altq anchor antispoof any bandwidth binat bitmask block buckets burst cbq code codelq crop debug default delay dnpipe dnqueue ' +
    'drop ether fairq fastroute file fingerprints flags floating flows flush for fragment from global group hfsc hogs hostid in include ' +
    'inet inet6 interval keep keepcounters l3 label limit linkshare load log loginterface match matches max min modulate nat no on once ' +
    'optimization os out overload parent pass pflow port prio priority priq probability proto qlimit quantum queue quick random rdomain ' +
    'rdr realtime reassemble return ridentifier route rtable rule scrub self set skip sloppy state syncookies synproxy table tag tagged ' +
    'target tbrsize timeout to tos ttl upperlimit user weight'
  ).split(' '),
);

/** The drivers whose interfaces the system puts in a group of the driver's name. */
const GROUPED =
  /^(bridge|carp|enc|epair|gif|gre|lagg|lo|ng|ppp|pppac|pppoe|pppx|sec|svlan|tap|trunk|tun|vether|vlan|vport|vxlan|wg|wlan)$/;

const MOST_LISTED = 3;
/** The entries that FreeBSD takes in one table, unless it is told otherwise. */
const USUAL_REQUEST = 65_535;

export function list(items: readonly string[]): string {
  return items.length === 1 ? items.join() : `{ ${items.join(', ')} }`;
}

/** A name that the policy chose, between quotes. */
export function quoted(name: string, longest: number, what: string, origin: Origin): string {
  if (/^[\w.:+@-]+$/.test(name) && name.length <= longest) return `"${name}"`;
  throw unsupported(
    origin,
    `"${name}" cannot be the name of a ${what} on pf: use up to ${longest} letters, digits and _ . : + @ -`,
  );
}

export class Names {
  /** The definition of each table, by its name. */
  readonly tables = new Map<string, string>();
  /** The tables that the agent fills, by the name of their slot. */
  readonly slots = new Set<string>();
  entries = 0;
  private readonly written = new WeakMap<Ranges, { negated: boolean; networks: string[]; table?: string }>();

  constructor(private readonly job: Context) {}

  /** A wildcard is the group of its driver. */
  device(name: string, origin: Origin): string {
    const stem = name.replace(/\*$/, '');
    const isValid =
      /^[a-z][\w.-]{0,14}$/i.test(stem) && !RESERVED.has(stem) && !/^(icmp6|[a-z]+)(-(icmp6|[a-z]+))+$/.test(stem);
    if (!isValid || (stem !== name && /\d$/.test(stem)))
      throw unsupported(origin, `"${name}" cannot be the name of an interface on pf`);
    if (stem !== name && !GROUPED.test(stem))
      warnAbout(
        this.job,
        origin,
        `"${name}" is written as the interface group "${stem}", which the host must be given`,
      );
    return stem;
  }

  /** Fixed addresses, by what they leave out if that is shorter. */
  addresses(ranges: Ranges, family: Family, mayList: boolean): string {
    let known = this.written.get(ranges);
    if (!known) this.written.set(ranges, (known = fewestNetworks(ranges, family)));
    const { networks } = known;
    const not = known.negated ? '! ' : '';
    // A negated list would be a rule for each member, and so match everything.
    if (networks.length <= (mayList && !not ? MOST_LISTED : 1)) return not + list(networks);
    return not + (known.table ??= this.table(networks));
  }

  table(networks: readonly string[]): string {
    const name = `glacis_k${digest(networks.join(), 16)}`;
    if (!this.tables.has(name)) {
      const rows = Array.from({ length: Math.ceil(networks.length / 6) }, (_, row) =>
        networks.slice(6 * row, 6 * row + 6).join(', '),
      );
      this.tables.set(name, `table <${name}> const { ${rows.join(', \\\n    ')} }`);
      this.entries += networks.length;
      if (networks.length > USUAL_REQUEST && !this.job.dialect.modern)
        warnOfFirewall(this.job, `a table has ${networks.length} entries, so raise net.pf.request_maxcount on FreeBSD`);
    }
    return `<${name}>`;
  }

  runTime({ kind, name, source, label }: RunTimeSet, origin: Origin): string {
    if (kind === 'interface' || kind === 'networks')
      return `(${source === '*' ? 'self' : this.device(source, origin)}${kind === 'networks' ? ':network' : ''})`;
    if (kind === 'table' && source === '') return this.kept(label, origin);
    this.slots.add(name);
    this.tables.set(`glacis_${name}`, `table <glacis_${name}> persist`);
    return `<glacis_${name}>`;
  }

  /** A table that pf itself, or the administrator, fills. */
  kept(name: string, origin: Origin): string {
    if (!/^[a-z][\w.-]{0,30}$/i.test(name) || name.startsWith('glacis_'))
      throw unsupported(
        origin,
        `"${name}" cannot be the name of a table on pf: use up to 31 letters, digits and _ . -`,
      );
    const text = RESERVED.has(name) || name.includes('-') ? `<"${name}">` : `<${name}>`;
    this.tables.set(name, `table ${text} persist`);
    return text;
  }
}
