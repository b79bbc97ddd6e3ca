import { PolicyError } from '../../diagnostic.js';
import type { FirewallOptions } from '../../model/firewall.js';
import { parseCidr } from '../../model/ip.js';
import {
  ICMP_REJECTIONS,
  LOG_LEVELS,
  type FlowKey,
  type Limit,
  type LogDetail,
  type LogSettings,
  type Rate,
  type Rejection,
} from '../../model/rules.js';
import { parseTimeZone } from '../../model/time-zone.js';
import type { Options } from './values.js';

const OTHER_PLATFORMS = 'pf_|ipf_|ipfw_|pix_|iosacl_|nxosacl_|procurve_|openbsd_|freebsd_|solaris_|macosx_|secuwall_';

/** Options that shape only the editor, the generated script or its installer: no packet's fate depends on them. */
export const IRRELEVANT_FIREWALL_OPTIONS = new RegExp(
  `^(${OTHER_PLATFORMS}|.*_path_|.*_fixup$|.*_(hh|mm|ss)$|snmp_|ssh|scp|prompt|fwdir|activation|ulog_|limit_|log_limit_)|` +
    '^(admUser|altAddress|add_check_state_rule|add_mgmt_ssh_rule_when_stoped|check_shading|classify_mark_terminating|' +
    'cmdline|comment|compiler|debug|dyn_?[aA]ddr|eliminate_duplicates|enable_ipv6|firewall_dir|firewall_is_part_of_any|' +
    'flush_and_set_default_policy|id|ignore_empty_groups|in_out_code|inst_.*|install_script|ipv4_6_order|load_modules|' +
    'log_all_dropped|loopback_interface|mgmt_addr|modules_dir|no_iochains_for_any|optimize|output_file|platform|' +
    'prolog_place|proxy_arp|script_.*|timeout_units|use_ip_tool|use_iptables_restore|use_m_set|use_mac_addr.*|' +
    'use_numeric_log_levels|verify_interfaces)$',
);

/** Options of the editor, and parameters that mean nothing unless another option is on. */
export const IRRELEVANT_RULE_OPTIONS = new RegExp(
  `^(${OTHER_PLATFORMS}|log_|ulog_|limit_|connlimit_|hashlimit_|branch_|tag|classif|ipt_|custom_str)|` +
    '^(color|id|action_on_reject|rule_name_accounting|platform)$',
);

export const KERNEL_SETTINGS: Record<string, string> = {
  ip_dynaddr: 'ipv4/ip_dynaddr',
  rp_filter: 'ipv4/conf/all/rp_filter',
  accept_source_route: 'ipv4/conf/all/accept_source_route',
  accept_redirects: 'ipv4/conf/all/accept_redirects',
  log_martians: 'ipv4/conf/all/log_martians',
  icmp_echo_ignore_broadcasts: 'ipv4/icmp_echo_ignore_broadcasts',
  icmp_echo_ignore_all: 'ipv4/icmp_echo_ignore_all',
  icmp_ignore_bogus_error_responses: 'ipv4/icmp_ignore_bogus_error_responses',
  tcp_window_scaling: 'ipv4/tcp_window_scaling',
  tcp_sack: 'ipv4/tcp_sack',
  tcp_fack: 'ipv4/tcp_fack',
  tcp_syncookies: 'ipv4/tcp_syncookies',
  tcp_ecn: 'ipv4/tcp_ecn',
  tcp_timestamps: 'ipv4/tcp_timestamps',
  conntrack_tcp_be_liberal: 'netfilter/nf_conntrack_tcp_be_liberal',
};

/** For these, 0 means "leave it alone". */
export const KERNEL_AMOUNTS: Record<string, string> = {
  tcp_fin_timeout: 'ipv4/tcp_fin_timeout',
  tcp_keepalive_interval: 'ipv4/tcp_keepalive_intvl',
  conntrack_max: 'netfilter/nf_conntrack_max',
};

export const LOG_DETAILS: Record<string, LogDetail> = {
  log_tcp_seq: 'tcp-sequence',
  log_tcp_opt: 'tcp-options',
  log_ip_opt: 'ip-options',
};

export const FLOW_KEYS: Record<string, FlowKey> = {
  srcip: 'source',
  dstip: 'destination',
  srcport: 'sourcePort',
  dstport: 'destinationPort',
};

export function readFirewallOptions(options: Options): FirewallOptions {
  const toGroup = options.flag('use_ULOG');
  return {
    natOrder: options.choice('glacis_nat_order', ['split', 'before-policy']) ?? 'split',
    timeZone: options.parsed('glacis_time_zone', 'a time zone such as Europe/Berlin', parseTimeZone) ?? 'UTC',
    ipv6Unmanaged: options.choice('glacis_ipv6', ['drop', 'unmanaged']) === 'unmanaged',
    firewallIsPartOfAny: options.flag('firewall_is_part_of_any_and_networks'),
    acceptEstablished: options.flag('accept_established'),
    dropNewWithoutSyn: !options.flag('accept_new_tcp_with_no_syn'),
    dropInvalid: options.flag('drop_invalid'),
    logInvalid: options.flag('log_invalid'),
    acceptNeighbourDiscovery: options.flag('add_rules_for_ipv6_neighbor_discovery'),
    sshFrom: options.flag('mgmt_ssh') ? options.parsed('mgmt_addr', 'an address or network', parseCidr) : undefined,
    rejectWith: readRejection(options),
    localNat: options.flag('local_nat'),
    bridging: options.flag('bridging_fw'),
    clampMss: options.flag('clamp_mss_to_mtu'),
    logAll: options.flag('log_all'),
    log: {
      ...readLog(options),
      rate: readRate(options, 'limit'),
      group: toGroup ? (readGroup(options) ?? 1) : undefined,
    },
    forwarding: { 4: options.boolean('linux24_ip_forward'), 6: options.boolean('linux24_ipv6_forward') },
    kernel: readKernelSettings(options),
    addNatAddresses: options.flag('manage_virtual_addr'),
    dataDirectory: options.text('data_dir'),
    scriptBefore: options.text('prolog_script'),
    scriptAfter: options.text('epilog_script'),
  };
}

function readKernelSettings(options: Options): Record<string, string> {
  const settings: Record<string, string> = {};
  for (const [name, key] of Object.entries({ ...KERNEL_SETTINGS, ...KERNEL_AMOUNTS })) {
    const option = `linux24_${name}`;
    const value = /^[a-z]/i.test(options.text(option)) ? Number(options.flag(option)) : options.number(option);
    if (value !== undefined && (value > 0 || name in KERNEL_SETTINGS)) settings[key] = String(value);
  }
  return settings;
}

export function readRejection(options: Options): Rejection | undefined {
  return options.parsed('action_on_reject', 'a way to reject, such as "ICMP port unreachable" or "TCP RST"', (text) => {
    const words = text
      .toLowerCase()
      .replace(/^icmp /, '')
      .replace('proto ', 'protocol ')
      .replace(' ', '-');
    if (words.startsWith('tcp-')) return 'tcp-reset';
    return ['unreachable', 'icmp', 'none'].includes(words)
      ? 'port-unreachable'
      : ICMP_REJECTIONS.find((known) => known === words);
  });
}

export function readLog(options: Options): LogSettings {
  const level = /^[0-7]$/.test(options.text('log_level')) ? LOG_LEVELS[Number(options.text('log_level'))] : undefined;
  return {
    prefix: options.exactText('log_prefix'),
    level: level ?? options.choice('log_level', LOG_LEVELS),
    details: Object.entries(LOG_DETAILS).flatMap(([name, detail]) => (options.flag(name) ? [detail] : [])),
    group: readGroup(options),
  };
}

function readGroup(options: Options): number | undefined {
  return options.number('ulog_nlgroup', 65535) || undefined;
}

function readRate(options: Options, prefix: 'limit' | 'hashlimit'): Rate | undefined {
  const count = options.number(`${prefix}_value`, 1_000_000);
  if (!count) return undefined;
  const per = options.parsed(`${prefix}_suffix`, '/second, /minute, /hour or /day', parsePeriod) ?? 'second';
  return { count, per, burst: options.number(`${prefix}_burst`, 1_000_000) || 5 };
}

function parsePeriod(text: string): Rate['per'] | undefined {
  const start = text.toLowerCase().replace('/', '');
  return (['second', 'minute', 'hour', 'day'] as const).find((period) => start && period.startsWith(start));
}

export function readLimits(options: Options): Limit[] {
  const limits: Limit[] = [];
  const rate = readRate(options, 'limit');
  if (rate) limits.push({ kind: 'rate', over: options.flag('limit_value_not'), rate, by: [] });

  const count = options.number('connlimit_value', 2 ** 31);
  if (count) {
    const sourcePrefix = options.number('connlimit_masklen', 128) || undefined;
    limits.push({ kind: 'connections', over: !options.flag('connlimit_above_not'), count, sourcePrefix });
  }

  const flowRate = readRate(options, 'hashlimit');
  if (flowRate) limits.push({ kind: 'rate', over: false, rate: flowRate, by: readFlowKeys(options) });
  return limits;
}

function readFlowKeys(options: Options): FlowKey[] {
  const listed = options
    .text('hashlimit_mode')
    .toLowerCase()
    .replaceAll('dest', 'dst')
    .split(/[,\s-]+/)
    .filter(Boolean);
  const unknown = listed.find((word) => !Object.hasOwn(FLOW_KEYS, word));
  if (unknown) throw new PolicyError(options.at, `hashlimit_mode "${unknown}" is not srcip, dstip, srcport or dstport`);
  const chosen = (word: string): boolean =>
    listed.length > 0 ? listed.includes(word) : options.flag(`hashlimit_mode_${word}`);
  return Object.entries(FLOW_KEYS).flatMap(([word, key]) => (chosen(word) ? [key] : []));
}
