import { formatCidr } from '../../model/ip.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import { listSlots } from '../../targets/inventory.js';
import type { FirewallDiff } from './change.js';

/** What a policy says of its host besides the rules, one fact a line. */
function settingsOf(firewall: ResolvedFirewall): Set<string> {
  const { devices, host } = firewall;
  const { options } = firewall.firewall;
  const addressed = devices.filter(({ loopback }) => !loopback);
  return new Set([
    ...addressed.flatMap(({ name, addresses }) => addresses.map((each) => `address ${formatCidr(each)} on ${name}`)),
    ...addressed.flatMap(({ name, dynamic }) => (dynamic ? `dynamic address on ${name}` : [])),
    ...addressed.flatMap(({ name, zone }) => zone.map((each) => `zone ${formatCidr(each)} behind ${name}`)),
    ...host.addresses.map(({ address, device }) => `NAT address ${address} on ${device}`),
    ...host.routes.flatMap(({ destination, hops, metric }) =>
      hops.map(({ gateway, device }) =>
        [`route ${destination}`, gateway && `via ${gateway}`, device && `by ${device}`, metric && `metric ${metric}`]
          .filter(Boolean)
          .join(' '),
      ),
    ),
    ...listSlots(firewall).flatMap(({ label, table }) => [
      ...(table?.refreshSeconds ? [`table ${label} is read every ${table.refreshSeconds} s`] : []),
      ...(table?.dropConnections ? [`table ${label} ends open connections`] : []),
    ]),
    ...host.kernel.map(({ key, value }) => `kernel setting ${key} = ${value}`),
    ...Object.entries(options.platform ?? {}).map(([key, value]) => `platform option ${key} = ${value}`),
    ...Object.entries({ before: options.scriptBefore, after: options.scriptAfter }).flatMap(([when, text]) =>
      text ? `script ${when} the rules: ${text.trim()}` : [],
    ),
  ]);
}

export function diffSettings(before: ResolvedFirewall, after: ResolvedFirewall): FirewallDiff['settings'] {
  const [old, now] = [settingsOf(before), settingsOf(after)];
  return { removed: [...old].filter((line) => !now.has(line)), added: [...now].filter((line) => !old.has(line)) };
}
