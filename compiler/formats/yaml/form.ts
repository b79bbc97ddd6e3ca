/**
 * Every key of the YAML form, with its type and meaning. The reader accepts these keys and no others, and the JSON
 * Schema is made from them. A type is the name of a shape here, of a value in `schema.ts`, or a list of words.
 */
import { PATHS, STATES } from '../../conditions/fields.js';
import { ICMP_REJECTIONS, LOG_LEVELS, NAT_STAGES } from '../../model/rules.js';
import { IP_OPTIONS } from '../../model/services.js';

export const FORM_VERSION = 1;
export const REJECTIONS = [...ICMP_REJECTIONS, 'tcp-reset'] as const;
export const FAMILY_NAMES = ['ipv4', 'ipv6'] as const;
export const LOG_DETAILS = ['tcp-sequence', 'tcp-options', 'ip-options', 'uid'] as const;
export const FLOW_KEYS = {
  source: 'source',
  destination: 'destination',
  'source-port': 'sourcePort',
  'destination-port': 'destinationPort',
} as const;
export const MARKING = {
  'before-tracking': 'raw',
  'before-routing': 'mark-in',
  'after-routing': 'mark-through',
  leaving: 'mark-out',
} as const;

export type Type = string | readonly string[] | { readonly several: readonly string[] };
type Keys = Readonly<Record<string, readonly [type: Type, meaning: string]>>;

const FWB = 'Only with "semantics: fwbuilder".';
const comment = ['text', 'A note for people.'] as const;
const fault = ['text', 'Why this could not be converted. Whatever uses it fails until the key is removed.'] as const;
const waive = ['texts', 'Kinds of finding that "glacis check" is not to report here.'] as const;
const platform = ['textMap', "Options of the firewall's own platform, by their names in Firewall Builder."] as const;
const family = [FAMILY_NAMES, 'Only this address family.'] as const;

const definitions = {
  addresses: ['addressDefinitions', 'Named addresses, networks, groups, tables and DNS names.'],
  services: ['serviceDefinitions', 'Named services and groups of them.'],
  times: ['timeDefinitions', 'Named time intervals and groups of them.'],
  'rule-sets': ['ruleSets', 'Named lists of rules, reached by "jump" or "goto".'],
  'nat-sets': ['natSets', 'Named lists of NAT rules, reached by "jump" or "goto".'],
} as const;

const identity = {
  name: ['text', 'Names the rule in counters and messages, and keeps its counters through edits.'],
  id: ['text', 'What counters are kept under, if not the name.'],
  comment,
  disabled: ['flag', 'The rule is kept, and does nothing.'],
  waive,
} as const;

const packets = {
  from: ['addressField', 'The source. By default, any.'],
  to: ['addressField', 'The destination. By default, any.'],
  service: ['serviceField', 'Protocols and ports. By default, any.'],
  in: ['interfaceField', 'The interface that the packet came in on.'],
  out: ['interfaceField', 'The interface that the packet leaves by.'],
  path: [{ several: PATHS }, 'To the firewall, through it or from it.'],
  time: ['timeField', "When, in the firewall's time zone."],
  family,
} as const;

const ruleParts = {
  ...identity,
  ...packets,
  platform,
  state: [{ several: STATES }, 'Only packets in these connection states.'],
  user: ['textField', 'The local user who sends the packet.'],
  marked: ['textField', 'The packet mark, as VALUE or VALUE/MASK.'],
  match: ['codes', "Further conditions in a platform's own syntax."],
  limit: ['limits', 'The rule matches only within this rate or number of connections.'],
  log: ['logging', 'true, a prefix, or settings.'],
  jump: ['text', 'Walk this rule set, and go on here if it decides nothing.'],
  goto: ['text', 'Walk this rule set, and do not come back.'],
  custom: ['code', "An action in a platform's own syntax."],
  continue: ['serviceField', 'Decide nothing about these services: only count, log or mark them.'],
  return: ['serviceField', 'For these services, leave this rule set.'],
} as const;

const machine = {
  comment,
  fault,
  waive,
  labels: ['textMap', 'For choosing firewalls in rollouts, tests, templates and groups.'],
  inactive: ['flag', 'Leave it out unless it is asked for by name.'],
  family: [FAMILY_NAMES, 'Its rules apply to this address family only.'],
  interfaces: ['interfaces', 'Its interfaces, by the name that rules use.'],
  'match-mac': ['flag', "As a source, its addresses must come with their interface's MAC address."],
  rules: ['rules', 'The first rule that accepts, denies or rejects decides. What none decides is dropped.'],
  nat: ['natRules', 'Address and port translation.'],
  routes: ['routes', 'Static routes.'],
  'rule-sets': definitions['rule-sets'],
  'nat-sets': definitions['nat-sets'],
} as const;

const firewall = {
  ...machine,
  ...definitions,
  extends: ['texts', 'Templates to build on, the most general first.'],
  target: ['text', 'The platform to compile for. By default, nftables.'],
  version: ['text', "The platform's version."],
  os: ['text', "The host's operating system."],
  semantics: [['glacis', 'fwbuilder'], 'fwbuilder: rules mean what they do in Firewall Builder.'],
  options: ['options', 'What happens around the rules.'],
  before: ['rules', 'Rules that come before those of whatever extends this.'],
  after: ['rules', 'Rules that come after those of whatever extends this.'],
  marking: ['marking', 'Rules that run around routing and NAT.'],
} as const;

const ruleSet = {
  comment,
  fault,
  family,
  waive,
  top: ['flag', "Packets start here too, after the firewall's own list."],
} as const;

// prettier-ignore
export const FORM = {
  policy: {
    glacis: ['version', 'The version of this format.'],
    include: ['texts', 'Other files of definitions, by their path from this one.'],
    ...definitions,
    templates: ['templates', 'What several firewalls share.'],
    firewalls: ['firewalls', 'The firewalls, by name.'],
    clusters: ['clusters', 'Firewalls that share rules and addresses, and stand in for each other.'],
    tests: ['tests', 'Claims that "glacis check" proves over all packets.'],
  },
  firewall,
  template: { ...firewall, 'applies-to': ['selector', 'Firewalls that get this template without naming it.'] },
  cluster: { ...machine, 'state-sync': ['peerGroups', 'Interfaces over which the members share connection state.'] },
  marking: {
    'before-tracking': ['rules', 'First of all, before connections are tracked.'],
    'before-routing': ['rules', 'Before destination NAT and routing.'],
    'after-routing': ['rules', 'For arriving packets, just before the policy.'],
    leaving: ['rules', 'After the policy, before source NAT.'],
  },
  options: {
    'accept-established': ['flag', 'Accept packets of connections that were accepted. Default: true.'],
    'accept-loopback': ['flag', 'Accept what the firewall sends to itself. Default: true.'],
    'accept-neighbour-discovery': ['flag', 'Accept what IPv6 needs on a link. Default: true.'],
    'drop-invalid': ['flag', 'Drop packets that belong to no connection and open none. Default: true.'],
    'log-invalid': ['flag', 'Log those packets.'],
    'drop-new-without-syn': ['flag', 'Drop TCP connections that are first seen in mid-stream.'],
    'ssh-from': ['text', 'Accept SSH from this address or network before any rule.'],
    'reject-with': [REJECTIONS, 'The answer of a rule that rejects and names none.'],
    ipv4: [['filter', 'unmanaged'], 'unmanaged: leave IPv4 alone.'],
    ipv6: [['filter', 'unmanaged'], 'unmanaged: leave IPv6 alone.'],
    forwarding: ['forwarding', "Switch routing on or off. By default the host's setting stays."],
    'nat-order': [['split', 'before-policy'], 'before-policy: one NAT rule applies, and rules see all its translation.'],
    'add-nat-addresses': ['flag', 'Give the host the addresses on its own networks that NAT uses.'],
    'time-zone': ['text', 'The zone of time intervals, such as Europe/Berlin. Default: UTC.'],
    log: ['log', 'Settings for every rule that logs.'],
    'log-all': ['flag', 'Log every rule.'],
    'clamp-mss': ['flag', 'Fit the segment size of forwarded TCP connections to the route.'],
    bridging: ['flag', 'Filter bridged traffic too.'],
    kernel: ['textMap', 'Values by their path under /proc/sys/net.'],
    'data-directory': ['text', "Stands for %DATADIR% in a table's path."],
    'script-before': ['text', 'Shell text to run before applying, where the host allows that.'],
    'script-after': ['text', 'Shell text to run after applying, where the host allows that.'],
    platform,
    'firewall-in-any': ['flag', `"any" and networks include the firewall. Default: true. ${FWB}`],
    'local-nat': ['flag', `Destination NAT applies to the firewall's own packets. ${FWB}`],
  },
  families: { ipv4: ['flag', 'For IPv4.'], ipv6: ['flag', 'For IPv6.'] },
  interface: {
    device: ['text', 'Its name on the host, if not the key. A last * is a wildcard.'],
    address: ['texts', 'Addresses with their prefix, or dynamic (the default), or unnumbered.'],
    mac: ['text', 'Its MAC address.'],
    label: ['text', 'A second name, for people.'],
    'security-level': ['number', '0 is the least trusted side.'],
    zone: ['texts', 'The networks that are reached through it. "any" stands for all others.'],
    'bridge-port': ['flag', 'It is a port of a bridge.'],
    unprotected: ['flag', 'Cisco targets give it no access list. In Firewall Builder, a negated list of interfaces omits it.'],
    interfaces: ['interfaces', 'Its VLANs, bridge ports and other sub-interfaces.'],
    failover: ['peers', "On a cluster: the members' interfaces behind this one."],
    comment, fault,
  },
  peers: {
    protocol: ['text', 'vrrp, heartbeat, openais, conntrack, carp, pfsync or none.'],
    members: ['texts', 'Interfaces, as FIREWALL.INTERFACE.'],
    address: ['text', 'The multicast address, if not the usual one.'],
    port: ['number', 'The UDP port, if not the usual one.'],
    unicast: ['flag', 'The members address each other directly.'],
    authenticated: ['flag', 'VRRP runs over IPsec AH.'],
  },
  rule: {
    accept: ['serviceField', 'Let these services pass.'],
    deny: ['serviceField', 'Drop these services without an answer.'],
    reject: ['serviceField', 'Refuse these services with an answer.'],
    count: ['serviceField', 'Count every packet of these services, and go on.'],
    queue: ['serviceField', 'Hand these services to a program on the firewall.'],
    ...ruleParts,
    with: [REJECTIONS, 'The answer of "reject".'],
    mirror: ['flag', 'Also match packets that look like answers, for a platform that keeps no state.'],
    counter: ['text', 'The name under which "count" is exported. By default, the name of the rule.'],
    replies: ['flag', '"count" counts the answers too.'],
    mark: ['text', 'Set the packet mark, as VALUE or VALUE/MASK.'],
    'mark-connection': ['flag', 'Give the mark to every packet of the connection.'],
    classify: ['text', 'Set the traffic class, such as 1:10.'],
    route: ['hop', 'Send the packet to this next hop.'],
    interface: ['interfaceField', `The interface that "direction" is about. ${FWB}`],
    direction: [['in', 'out', 'both'], FWB],
    stateless: ['flag', `Match every packet, not only those that open a connection. ${FWB}`],
    'firewall-in-any': ['flag', `Overrides the option. ${FWB}`],
    'also-for-marking': ['flag', `The rule set of "jump" marks packets too. ${FWB}`],
  },
  natRule: {
    dnat: ['addressField', 'The new destination. "firewall" redirects to the firewall.'],
    'dnat-port': ['text', 'The new destination port, or a range.'],
    snat: ['addressField', 'The new source.'],
    'snat-port': ['text', 'The new source port, or a range.'],
    masquerade: ['flag', 'The new source is the address of the outbound interface.'],
    'no-nat': ['serviceField', 'Leave these services as they are.'],
    ...ruleParts,
    random: ['flag', 'Choose ports at random.'],
    persistent: ['flag', 'Give a client the same address of the pool each time.'],
    stage: [NAT_STAGES, 'Run in this stage only.'],
    'new-service': ['serviceField', `The service that replaces the matched one. ${FWB}`],
  },
  route: {
    ...identity,
    to: ['addressField', 'The destination; "any" is the default route.'],
    via: ['addressField', 'The gateway.'],
    out: ['interfaceField', 'The interface.'],
    metric: ['number', 'The lowest wins.'],
    'may-fail': ['flag', 'Failing to add it raises an alert, and does not fail the apply.'],
  },
  hop: {
    via: ['text', "The gateway's address."],
    device: ['text', 'The outbound interface, by its name on the host.'],
    mode: [['through', 'copy', 'reply'], 'What is sent there: the packet, a copy, or its answers.'],
  },
  ruleSet: { ...ruleSet, rules: ['rules', 'Its rules.'], 'marking-only': ['flag', `It only marks. ${FWB}`] },
  natSet: { ...ruleSet, rules: ['natRules', 'Its rules.'] },
  limit: {
    rate: ['text', 'Such as 10/minute.'],
    burst: ['number', 'How many may come at once. Default: 5.'],
    per: [{ several: Object.keys(FLOW_KEYS) }, 'A rate for each of these.'],
    connections: ['number', 'Open connections from one source.'],
    prefix: ['number', 'Sources in a network of this size count as one.'],
    over: ['flag', 'Match what exceeds the limit, not what is within it.'],
  },
  log: {
    prefix: ['text', "%R is the rule set, %N the rule's position, %A its action and %I its interface."],
    level: [LOG_LEVELS, 'The syslog level.'],
    group: ['number', 'Send to this NFLOG group, not to the kernel log.'],
    details: [{ several: LOG_DETAILS }, 'More to log.'],
    rate: ['text', 'At most this many lines, such as 10/minute.'],
    burst: ['number', 'How many may come at once. Default: 5.'],
  },
  address: {
    address: ['addresses', 'An address, network or range, a name, or a list of them.'],
    of: ['text', 'The interface that has this one address, as FIREWALL.INTERFACE.'],
    table: ['text', 'A file or URL with addresses.'],
    refresh: ['text', 'How often to fetch the URL, such as 30m.'],
    select: ['text', 'The column or JSON path that holds the addresses.'],
    filter: ['text', 'Which rows or objects count.'],
    'drop-connections': ['flag', 'A newly listed address loses its open connections too.'],
    dns: ['text', 'A host name.'],
    'compile-time': ['flag', 'Read the table or resolve the name when compiling, not on the firewall.'],
    firewalls: ['selector', 'The addresses of these firewalls.'],
    part: ['text', 'Of each firewall, only this, such as lan.network.'],
    interfaces: ['interfaces', 'A host with these interfaces.'],
    'match-mac': machine['match-mac'],
    comment, fault, waive,
  },
  service: {
    service: ['services', 'A service such as tcp/443, a name, or a list of them.'],
    tcp: ['texts', 'Destination ports or ranges, or any.'],
    udp: ['texts', 'Destination ports or ranges, or any.'],
    'source-port': ['texts', 'Source ports or ranges.'],
    flags: ['texts', 'TCP flags, such as [syn, not ack].'],
    syn: ['flag', 'Only opening segments: SYN set, and FIN, RST and ACK clear.'],
    established: ['flag', 'Only TCP segments with ACK or RST.'],
    ip: ['text', "A protocol's number, or any."],
    fragment: ['flag', 'Only fragments.'],
    options: [{ several: IP_OPTIONS }, 'Only packets with all these IP options.'],
    tos: ['text', 'The TOS byte, as VALUE or VALUE/MASK.'],
    dscp: ['text', 'A number, or a class such as AF41.'],
    marked: ['text', 'The packet mark, as VALUE or VALUE/MASK.'],
    user: ['text', 'The local user who sends the packet.'],
    match: ['code', "A condition in a platform's own syntax."],
    protocol: ['text', 'The protocol that "match" needs.'],
    family, comment, fault, waive,
  },
  time: {
    time: ['times', 'A name, or a list of them.'],
    days: ['texts', 'Days or ranges of days, such as mon-fri.'],
    hours: ['text', 'Such as 08:00-18:00, or 22:00-06:00 over midnight.'],
    from: ['text', 'A date, with or without a time: 2027-03-01 09:00.'],
    until: ['text', 'The last date, with or without a time.'],
    comment, fault, waive,
  },
  test: {
    name: ['text', 'What the test claims.'],
    expect: [['accept', 'deny'], 'accept: every such packet passes. deny: none does.'],
    spoofed: ['flag', 'A source may arrive on any interface. By default, only with "expect: deny".'],
    firewalls: ['selector', 'The firewalls for which it must hold. By default, all.'],
    ...packets,
    comment,
  },
} as const satisfies Record<string, Keys>;

export type Shape = keyof typeof FORM;
