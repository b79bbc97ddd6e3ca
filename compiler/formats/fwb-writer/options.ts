import { PolicyError } from '../../diagnostic.js';
import type { Firewall } from '../../model/firewall.js';
import { formatCidr } from '../../model/ip.js';
import { isAppliance, isBsd } from '../../model/platforms.js';
import type { Limit, LogSettings, Rate, Rejection, RuleBase } from '../../model/rules.js';
import { FLOW_KEYS, KERNEL_AMOUNTS, KERNEL_SETTINGS, LOG_DETAILS } from '../fwb/options.js';
import { scriptPrefix } from '../fwb/platform-options.js';
import type { Value } from './xml.js';

type Options = Record<string, Value>;

export function rejectionName(rejection: Rejection | undefined): string | undefined {
  return rejection === 'tcp-reset' ? 'TCP RST' : rejection && `ICMP ${rejection.replace('-', ' ')}`;
}

function rateOptions(prefix: string, rate: Rate | undefined): Options {
  return rate
    ? { [`${prefix}_value`]: rate.count, [`${prefix}_suffix`]: `/${rate.per}`, [`${prefix}_burst`]: rate.burst }
    : {};
}

export function logOptions({ prefix, level, group, details = [] }: LogSettings): Options {
  const flags = Object.entries(LOG_DETAILS).map(([name, detail]): [string, Value] => [
    name,
    details.includes(detail) || undefined,
  ]);
  return { log_prefix: prefix, log_level: level, ulog_nlgroup: group, ...Object.fromEntries(flags) };
}

export function limitOptions(limits: readonly Limit[], { at }: RuleBase): Options {
  const each = limits.map((limit): Options => {
    if (limit.kind === 'connections')
      return { connlimit_value: limit.count, connlimit_above_not: !limit.over, connlimit_masklen: limit.sourcePrefix };
    if (limit.by.length === 0) return { ...rateOptions('limit', limit.rate), limit_value_not: limit.over };
    const modes = Object.entries(FLOW_KEYS).map(([word, key]): [string, Value] => [
      `hashlimit_mode_${word}`,
      limit.by.includes(key),
    ]);
    return { ...rateOptions('hashlimit', limit.rate), ...Object.fromEntries(modes) };
  });
  const isLost = (limit: Limit): boolean =>
    limit.kind === 'rate' ? limit.over && limit.by.length > 0 : limit.count === 0 || limit.sourcePrefix === 0;
  if (limits.some(isLost) || new Set(each.map((options) => Object.keys(options)[0])).size < each.length)
    throw new PolicyError(at, 'the .fwb format cannot say this limit');
  return Object.assign({}, ...each) as Options;
}

/** `lost` hears of each setting that the format has no place for. */
export function firewallOptions(
  { options, matchMac, platform, hostOs }: Firewall,
  lost: (what: string) => void,
): Options {
  const names = new Map(Object.entries({ ...KERNEL_SETTINGS, ...KERNEL_AMOUNTS }).map(([name, key]) => [key, name]));
  const kernel = Object.entries(options.kernel).flatMap(([key, value]): [string, Value][] => {
    if (!names.has(key)) lost(`the kernel setting ${key}`);
    return names.has(key) ? [[`linux24_${names.get(key)}`, value]] : [];
  });
  const { 4: forward4, 6: forward6 } = options.forwarding;
  const system = isBsd(platform) && hostOs ? hostOs : 'linux24';
  if (isBsd(platform) && !(options.acceptEstablished && options.firewallIsPartOfAny))
    lost('that replies do not pass by themselves, or that "any" leaves out the firewall');
  return {
    ...options.platform,
    accept_established: options.acceptEstablished,
    accept_new_tcp_with_no_syn: !options.dropNewWithoutSyn,
    action_on_reject: rejectionName(options.rejectWith),
    add_rules_for_ipv6_neighbor_discovery: options.acceptNeighbourDiscovery,
    bridging_fw: options.bridging,
    clamp_mss_to_mtu: options.clampMss,
    data_dir: options.dataDirectory,
    drop_invalid: options.dropInvalid,
    [`${scriptPrefix(platform)}epilog_script`]: options.scriptAfter,
    firewall_is_part_of_any_and_networks: options.firewallIsPartOfAny,
    glacis_ipv6: options.ipv6Unmanaged ? 'unmanaged' : undefined,
    glacis_nat_order: options.natOrder === 'split' && platform !== 'ipfw' ? undefined : options.natOrder,
    glacis_time_zone: options.timeZone === 'UTC' ? undefined : options.timeZone,
    // Otherwise Firewall Builder refuses a rule whose group has no member of the family at hand.
    ignore_empty_groups: true,
    [`${system}_ip_forward`]: forward4 === undefined ? undefined : Number(forward4),
    [`${system}_ipv6_forward`]: forward6 === undefined ? undefined : Number(forward6),
    ...Object.fromEntries(kernel),
    local_nat: options.localNat,
    log_all: options.logAll,
    log_invalid: options.logInvalid,
    ...logOptions(options.log),
    ...rateOptions('limit', options.log.rate),
    manage_virtual_addr: options.addNatAddresses,
    mgmt_addr: options.sshFrom && formatCidr(options.sshFrom),
    mgmt_ssh: options.sshFrom !== undefined,
    pix_assume_fw_part_of_any: isAppliance(platform) ? options.firewallIsPartOfAny : undefined,
    [`${scriptPrefix(platform)}prolog_script`]: options.scriptBefore,
    use_mac_addr_filter: matchMac || undefined,
    use_ULOG: options.log.group !== undefined,
  };
}
