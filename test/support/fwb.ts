/**
 * Writes version 24 `.fwb` files from a terse description. The output is valid for the format's DTD.
 *
 * An address is `firewall`, an interface's name, `10.0.0.1`, `10.0.0.0/8`, `10.0.0.5-10.0.0.9` (IPv6 alike),
 * `table:PATH-OR-URL [keyword…]` and `dns:NAME` (run time), `file:PATH` and `name:NAME` (compile time), `mac:…`,
 * `networks:eth0` or `host:ADDRESS[,MAC]`. A service is `tcp/443`, `udp/1000-2000`, `tcp/1024-65535>80` (from > to),
 * `tcp`, `icmp/8`, `icmp/3/4`, `icmp6/128`, `ip/47`, `tag/5`, `user/1000` or `custom:IPTABLES CODE`. Anything else is
 * XML with no id and name, such as `<Interval from_hour="9"/>`. A list inside a list is a group.
 */
import { compileFirewall, formatDiagnostic, readPolicy } from '../../compiler/index.js';

export type Objects = string | Objects[];
export type FieldSpec = Objects | { not: Objects };
type Options = Record<string, string | number | boolean>;

interface CommonSpec {
  id?: string;
  comment?: string;
  disabled?: boolean;
  options?: Options;
}

export interface RuleSpec extends CommonSpec {
  src?: FieldSpec;
  dst?: FieldSpec;
  srv?: FieldSpec;
  itf?: FieldSpec;
  when?: FieldSpec;
  dir?: 'Inbound' | 'Outbound' | 'Both';
  /** By default Accept, or Branch if there is a `branch`. All but Accept are stateless, as the editor makes them. */
  action?: string;
  branch?: string;
  tag?: number | string;
  log?: boolean;
}

export interface NatSpec extends CommonSpec {
  src?: FieldSpec;
  dst?: FieldSpec;
  srv?: FieldSpec;
  in?: FieldSpec;
  out?: FieldSpec;
  when?: FieldSpec;
  toSrc?: FieldSpec;
  toDst?: FieldSpec;
  toSrv?: FieldSpec;
  branch?: string;
}

export interface RouteSpec extends CommonSpec {
  dst?: FieldSpec;
  via?: FieldSpec;
  itf?: FieldSpec;
  metric?: number;
}

export interface FirewallSpec {
  name?: string;
  platform?: string;
  version?: string;
  os?: string;
  /** The networks behind interfaces, on a PIX. */
  zones?: Record<string, Objects>;
  /** CIDR addresses, `dynamic` or `unnumbered`. The first is the outside. `lo` is always there. */
  interfaces?: Record<string, string | string[]>;
  /** Added to the usual ones: established connections are accepted, and the firewall is part of "any". */
  options?: Options;
  /** The rule sets serve IPv6 as well as IPv4. */
  ipv6?: boolean;
  policy?: RuleSpec[];
  branches?: Record<string, RuleSpec[]>;
  nat?: NatSpec[];
  natBranches?: Record<string, NatSpec[]>;
  routes?: RouteSpec[];
}

export const USUAL_INTERFACES = { eth0: '192.0.2.1/24', eth1: '10.1.0.1/24' };
const USUAL_OPTIONS = {
  accept_established: true,
  accept_new_tcp_with_no_syn: true,
  firewall_is_part_of_any_and_networks: true,
};
const KINDS = {
  address: { any: 'sysid0', ref: 'ObjectRef', group: 'ObjectGroup' },
  service: { any: 'sysid1', ref: 'ServiceRef', group: 'ServiceGroup' },
  time: { any: 'sysid2', ref: 'IntervalRef', group: 'IntervalGroup' },
};
type Kind = keyof typeof KINDS;

export const escapeXml = (text) =>
  String(text).replace(/[&<>"\n\r\t]/g, (character) => `&#${character.charCodeAt(0)};`);
const show = (value) => (typeof value === 'boolean' ? (value ? 'True' : 'False') : escapeXml(value));
const attributes = (values) =>
  Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${show(value)}"`))
    .join('');
const element = (tag, values = {}, body = '') => `<${tag}${attributes(values)}${body ? `>${body}</${tag}>` : '/>'}`;
const options = (tag, values = {}) =>
  element(
    tag,
    {},
    Object.entries(values)
      .map(([name, value]) => element('Option', { name }, show(value)))
      .join(''),
  );
const asId = (text) => text.replace(/\W/g, '_');

function addressXml(text, id?, tag = 'IPv4') {
  const [address, prefix = text.includes(':') ? '128' : '32'] = text.split('/');
  const mask = [24, 16, 8, 0]
    .map((shift) => Math.floor((2 ** 32 - 2 ** (32 - Number(prefix))) / 2 ** shift) % 256)
    .join('.');
  const identity = { id, name: id };
  if (!text.includes(':')) return element(tag, { ...identity, address, netmask: mask });
  return element(tag === 'IPv4' ? 'IPv6' : 'NetworkIPv6', { ...identity, address, netmask: prefix });
}

/** A TCP service with flags, such as `tcpWithFlags('syn,ack', 'syn')`. */
export function tcpWithFlags(mask: string, set: string, more: Options = {}): string {
  const flags = ['urg', 'ack', 'psh', 'rst', 'syn', 'fin'].flatMap((flag) => [
    [`${flag}_flag`, set.includes(flag)],
    [`${flag}_flag_mask`, mask.includes(flag)],
  ]);
  return element('TCPService', {
    src_range_start: 0,
    src_range_end: 0,
    dst_range_start: 0,
    dst_range_end: 0,
    ...Object.fromEntries(flags),
    ...more,
  });
}

function objectXml(text: string, id: string): string {
  const [, prefix, rest = ''] = /^([a-z][a-z\d]*)(?:[:/](.*))?$/s.exec(text) ?? [];
  const [first, second] = rest.split('/');
  switch (prefix) {
    case 'tcp':
    case 'udp': {
      const [dst = '0', src = '0'] = rest
        .split('>')
        .reverse()
        .map((side) => side || '0');
      const range = (side, ports) => ({
        [`${side}_range_start`]: ports.split('-')[0],
        [`${side}_range_end`]: ports.split('-').at(-1),
      });
      const ports = { ...range('src', src), ...range('dst', dst) };
      return prefix === 'tcp' ? tcpWithFlags('', '', ports) : element('UDPService', ports);
    }
    case 'icmp':
    case 'icmp6':
      return element(`${prefix.toUpperCase()}Service`, { type: first || -1, code: second ?? -1 });
    case 'ip':
      return element('IPService', { protocol_num: rest });
    case 'tag':
      return element('TagService', { tagcode: rest });
    case 'user':
      return element('UserService', { userid: rest });
    case 'custom':
      return element('CustomService', {}, element('CustomServiceCommand', { platform: 'iptables' }, escapeXml(rest)));
    case 'table':
    case 'file': {
      const [filename, ...keywords] = rest.split(' ');
      return element('AddressTable', {
        filename,
        run_time: prefix === 'table',
        keywords: keywords.join(',') || undefined,
      });
    }
    case 'dns':
    case 'name':
      return element('DNSName', { dnsrec: rest, run_time: prefix === 'dns' });
    case 'mac':
      return element('physAddress', { address: rest });
    case 'host': {
      const [address, mac] = rest.split(',');
      const body =
        addressXml(address, `${id}a`) +
        (mac ? element('physAddress', { id: `${id}m`, name: 'mac', address: mac }) : '');
      const device = element('Interface', { id: `${id}i`, name: 'eth0', dyn: false, security_level: 0 }, body);
      return element('Host', {}, device + options('HostOptions', { use_mac_addr_filter: mac !== undefined }));
    }
  }
  if (text.startsWith('<')) return text;
  if (text.includes('-'))
    return element('AddressRange', { start_address: text.split('-')[0], end_address: text.split('-')[1] });
  return addressXml(text, undefined, text.includes('/') ? 'Network' : 'IPv4');
}

class Writer {
  readonly objects: string[] = [];
  private readonly ids = new Map<string, string>();

  private define(key: string, name: string, xml: (id: string) => string): string {
    if (!this.ids.has(key)) {
      const id = `o${this.ids.size}`;
      this.ids.set(key, id);
      this.objects.push(xml(id).replace(/^<\w+/, (start) => start + attributes({ id, name })));
    }
    return this.ids.get(key)!;
  }

  firewall(spec: FirewallSpec): string {
    const { name = 'gw', platform = 'iptables', ipv6 = false } = spec;
    const own = asId(name);
    const interfaces = {
      ...(spec.interfaces ?? USUAL_INTERFACES),
      lo: ipv6 ? ['127.0.0.1/8', '::1/128'] : '127.0.0.1/8',
    };

    const idOf = (objects: Objects, kind: Kind): string => {
      if (Array.isArray(objects)) {
        const body = references(objects, kind);
        return this.define(kind + body, `group ${this.ids.size}`, () => element(KINDS[kind].group, {}, body));
      }
      if (objects === 'firewall') return own;
      if (objects === 'any') return KINDS[kind].any;
      if (Object.hasOwn(interfaces, objects)) return `${own}.${asId(objects)}`;
      if (objects.startsWith('networks:')) return `${own}.${asId(objects.slice(9))}.networks`;
      return this.define(objects, objects.startsWith('<') ? `object ${this.ids.size}` : objects, (id) =>
        objectXml(objects, id),
      );
    };
    const references = (list: Objects[], kind: Kind) =>
      list.map((each) => element(KINDS[kind].ref, { ref: idOf(each, kind) })).join('');
    const field = (tag: string, kind: Kind, value: FieldSpec = 'any') => {
      const negated = typeof value === 'object' && 'not' in value;
      const objects = negated ? value.not : value;
      return element(tag, { neg: negated }, references(Array.isArray(objects) ? objects : [objects], kind));
    };
    const ruleSet = (tag: string, setName: string, rules, write) => {
      const id = `${own}.${tag}.${asId(setName)}`;
      const body = rules.map((rule, position) => {
        const common = {
          id: rule.id ?? `${id}.${position}`,
          position,
          disabled: rule.disabled ?? false,
          comment: rule.comment,
        };
        return `\n${write(rule, common, rule.branch && { branch_id: `${own}.${tag}.${asId(rule.branch)}` })}`;
      });
      return element(
        tag,
        { id, name: setName, ipv4_rule_set: true, ipv6_rule_set: ipv6, top_rule_set: setName === tag },
        `${body.join('')}<RuleSetOptions/>`,
      );
    };

    const policyRule = (rule: RuleSpec, common, branch) => {
      const action = rule.action ?? (branch ? 'Branch' : 'Accept');
      const tag = rule.tag !== undefined && { tagging: true, tagobject_id: idOf(`tag/${rule.tag}`, 'service') };
      const fields =
        field('Src', 'address', rule.src) +
        field('Dst', 'address', rule.dst) +
        field('Srv', 'service', rule.srv) +
        field('Itf', 'address', rule.itf) +
        field('When', 'time', rule.when);
      const settings = options('PolicyRuleOptions', {
        stateless: action !== 'Accept',
        ...branch,
        ...tag,
        ...rule.options,
      });
      return element(
        'PolicyRule',
        { ...common, action, direction: rule.dir ?? 'Both', log: rule.log ?? false },
        fields + settings,
      );
    };
    const natRule = (rule: NatSpec, common, branch) => {
      const ends = (prefix, src, dst, srv) =>
        field(`${prefix}Src`, 'address', src) +
        field(`${prefix}Dst`, 'address', dst) +
        field(`${prefix}Srv`, 'service', srv);
      const rest =
        field('ItfInb', 'address', rule.in) +
        field('ItfOutb', 'address', rule.out) +
        (rule.when ? field('When', 'time', rule.when) : '');
      const body =
        ends('O', rule.src, rule.dst, rule.srv) +
        ends('T', rule.toSrc, rule.toDst, rule.toSrv) +
        rest +
        options('NATRuleOptions', { ...branch, ...rule.options });
      return element('NATRule', { ...common, action: branch ? 'NATBranch' : 'Translate' }, body);
    };
    const routingRule = (rule: RouteSpec, common) => {
      const body =
        field('RDst', 'address', rule.dst) + field('RGtw', 'address', rule.via) + field('RItf', 'address', rule.itf);
      return element(
        'RoutingRule',
        { ...common, metric: rule.metric ?? 0 },
        body + options('RoutingRuleOptions', rule.options),
      );
    };
    const device = ([deviceName, given], index) => {
      const id = `${own}.${asId(deviceName)}`;
      const addresses = [given]
        .flat()
        .filter((text) => text.includes('/'))
        .sort((one, other) => +one.includes(':') - +other.includes(':'));
      const body =
        addresses.map((text, n) => addressXml(text, `${id}.${n}`)).join('') +
        element('AttachedNetworks', { id: `${id}.networks`, name: `${deviceName} networks` });
      return element(
        'Interface',
        {
          id,
          name: deviceName,
          dyn: given === 'dynamic',
          unnum: given === 'unnumbered',
          security_level: index,
          network_zone: spec.zones?.[deviceName] && idOf(spec.zones[deviceName], 'address'),
        },
        body,
      );
    };

    const parts = [
      ...Object.entries({ NAT: spec.nat ?? [], ...spec.natBranches }).map(([setName, rules]) =>
        ruleSet('NAT', setName, rules, natRule),
      ),
      ...Object.entries({ Policy: spec.policy ?? [], ...spec.branches }).map(([setName, rules]) =>
        ruleSet('Policy', setName, rules, policyRule),
      ),
      ruleSet('Routing', 'Routing', spec.routes ?? [], routingRule),
      ...Object.entries(interfaces).map(device),
      options('FirewallOptions', { ...USUAL_OPTIONS, ...spec.options }),
    ];
    return element(
      'Firewall',
      { id: own, name, platform, host_OS: spec.os ?? 'linux24', version: spec.version ?? '1.4.4' },
      `\n${parts.join('\n')}\n`,
    );
  }
}

/** The text of a file with these firewalls. Each object and rule is on a line of its own. */
export function fwb(...firewalls: FirewallSpec[]): string {
  const writer = new Writer();
  const written = firewalls.map((spec) => writer.firewall(spec));
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<!DOCTYPE FWObjectDatabase SYSTEM "fwbuilder.dtd">',
    '<FWObjectDatabase xmlns="http://www.fwbuilder.org/1.0/" version="24" id="root">',
    '<Library id="syslib000" name="Standard"><AnyNetwork id="sysid0" name="Any"/><AnyIPService id="sysid1" name="Any"/><AnyInterval id="sysid2" name="Any"/></Library>',
    '<Library id="user" name="User">',
    ...writer.objects,
    `<ObjectGroup id="firewalls" name="Firewalls">\n${written.join('\n')}\n</ObjectGroup>`,
    '</Library>',
    '</FWObjectDatabase>\n',
  ].join('\n');
}

export function policyOf(...firewalls: FirewallSpec[]) {
  const { policy, diagnostics } = readPolicy(Buffer.from(fwb(...firewalls)), 'policy.fwb');
  if (!policy) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return policy;
}

/** Compiles a firewall that must have no errors. */
export function artifactOf(spec: FirewallSpec, target: string, more = {}) {
  const { artifact, diagnostics } = compileFirewall(policyOf(spec), spec.name ?? 'gw', { target, ...more });
  if (!artifact) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return artifact;
}
