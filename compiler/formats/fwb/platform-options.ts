import type { FirewallOptions, PlatformOptions } from '../../model/firewall.js';
import { isCisco } from '../../model/platforms.js';
import type { Options } from './values.js';

const PIX =
  /^(pix_(?!(pro|epi)log_script$)|asa8_)|_fixup$|^(xlate|conn|udp|rpc|h323|sip|sip_media|half.closed|uauth)_(hh|mm|ss|abs|inact)$|^((ssh|telnet)_timeout|short_script|log_interval)$/;

/** By platform, the options of a firewall or rule that are handed to its target, which honours or reports them. */
const PLATFORM_OPTIONS: Readonly<Record<string, RegExp>> = {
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
export function onPlatform(read: FirewallOptions, written: Options, platform: string): FirewallOptions {
  const options = { ...read, platform: readPlatformOptions(written, platform) };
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
