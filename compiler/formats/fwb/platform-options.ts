import type { FirewallOptions, PlatformOptions } from '../../model/firewall.js';
import { isBsd, isCisco } from '../../model/platforms.js';
import type { Options } from './values.js';

const PIX =
  /^(pix_(?!(pro|epi)log_script$)|asa8_|ip_options_)|_fixup$|^(xlate|conn|udp|rpc|h323|sip|sip_media|half.closed|uauth)_(hh|mm|ss|abs|inact)$|^((ssh|telnet)_timeout|short_script|log_interval)$/;

const IPF = /^(ipf_(?!route_opt|.*file_name)|(openbsd|freebsd|solaris)_ip_(?!forward$)|pass_all_out$)/;

/** By platform, the options of a firewall or rule that are handed to its target, which honours or reports them. */
const PLATFORM_OPTIONS: Readonly<Record<string, RegExp>> = {
  pf: /^(pf_(?!route_opt|classify_|tag_terminating$)|(open|free)bsd_ip_(?!forward$)|(fallback_log|modulate_state|prolog_place)$)/,
  ipf: IPF,
  ipfilter: IPF,
  ipfw: /^(freebsd|macosx)_ip_(?!forward$)/,
  pix: PIX,
  fwsm: PIX,
  iosacl: /^ios(acl)?_(?!(pro|epi)log_script$|add_mirror_rule$)/,
};

export function readPlatformOptions(options: Options, platform: string): PlatformOptions | undefined {
  const names = Object.hasOwn(PLATFORM_OPTIONS, platform) ? PLATFORM_OPTIONS[platform] : undefined;
  const found = names ? options.switchedOn(names) : [];
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

/** What the names of a platform's prolog and epilog start with. */
export function scriptPrefix(platform: string): string {
  return !isCisco(platform) ? '' : platform === 'iosacl' ? 'iosacl_' : 'pix_';
}

/** The editor leaves the options of iptables in every firewall, but a Cisco device's way with state is fixed. */
export function onPlatform(read: FirewallOptions, written: Options, platform: string, hostOs: string): FirewallOptions {
  const options = { ...read, platform: readPlatformOptions(written, platform) };
  if (platform.startsWith('ipf') && options.clampMss) {
    written.dormant.push('clamp_mss_to_mtu');
    return onBsd({ ...options, clampMss: false }, written, hostOs);
  }
  if (isBsd(platform)) return onBsd(options, written, hostOs);
  if (!isCisco(platform)) return options;
  const stateful = platform !== 'iosacl';
  return {
    ...options,
    firewallIsPartOfAny: !stateful || (written.boolean('pix_assume_fw_part_of_any') ?? read.firewallIsPartOfAny),
    acceptEstablished: stateful,
    dropNewWithoutSyn: stateful,
    dropInvalid: false,
    addNatAddresses: false,
    forwarding: {},
    kernel: {},
    scriptBefore: written.text(`${scriptPrefix(platform)}prolog_script`),
    scriptAfter: written.text(`${scriptPrefix(platform)}epilog_script`),
  };
}

/** There "any" includes the firewall and replies always pass, whatever the editor has left in the options of iptables. */
function onBsd(options: FirewallOptions, written: Options, hostOs: string): FirewallOptions {
  return {
    ...options,
    firewallIsPartOfAny: true,
    acceptEstablished: true,
    forwarding: { 4: written.boolean(`${hostOs}_ip_forward`), 6: written.boolean(`${hostOs}_ipv6_forward`) },
    kernel: {},
  };
}
