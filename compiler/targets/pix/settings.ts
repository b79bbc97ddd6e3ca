/** Firewall Builder's options for the device as a whole. What they leave off is left as the device has it. */
import { Network } from '../../interpreter/network.js';
import { formatIp } from '../../model/ip.js';
import type { Settings } from '../cisco/settings.js';
import type { Appliance } from './appliance.js';

const TIMEOUTS = ['xlate', 'conn', 'udp', 'rpc', 'h323', 'sip', 'sip_media', 'half-closed', 'uauth'];
const INSPECTORS: Readonly<Record<string, string>> = {
  h323_h225: 'h323 h225',
  h323_ras: 'h323 ras',
  icmp_error: 'icmp error',
  sip_udp: 'sip udp',
  espike: 'esp-ike',
  ...Object.fromEntries(
    'ctiqbe dns ftp http ils mgcp pptp rsh rtsp sip skinny smtp sqlnet tftp'.split(' ').map((name) => [name, name]),
  ),
};
/** Earlier names of options, which old files still carry and Firewall Builder no longer reads. */
const SUPERSEDED = /^(pix_\w+_(hh|mm|ss|abs|inact)|(ssh|telnet)_timeout|pix_syslog_level)$/;

export function deviceCommands(appliance: Appliance, settings: Settings): string[] {
  settings.skip(SUPERSEDED);
  if (settings.flag('short_script')) {
    settings.skip(/^(?!pix_(acl_no_clear|use_manual_commit|max_conns|emb_limit)$)/);
    return [];
  }
  return [
    ...settings.hostname('pix_set_host_name'),
    ...servers(appliance, settings),
    ...logging(appliance, settings),
    ...timeouts(appliance, settings),
    ...switches(appliance, settings),
    ...inspectors(appliance, settings),
  ];
}

/** The name of the interface that leads to an address. */
function towards(appliance: Appliance, address: bigint): string {
  const name = new Network(appliance.report.firewall).towards(4, address);
  const device = appliance.devices.find((each) => each.name === name);
  if (!device) throw appliance.report.refusal(`${formatIp(address, 4)} is not behind a protected interface`);
  return appliance.nameOf(device);
}

function servers(appliance: Appliance, settings: Settings): string[] {
  const ntp = [1, 2, 3].flatMap((number) => {
    const [address, prefer] = [settings.address(`pix_ntp${number}`), settings.flag(`pix_ntp${number}_pref`)];
    return address === undefined
      ? []
      : `ntp server ${formatIp(address, 4)} source ${towards(appliance, address)}${prefer ? ' prefer' : ''}`;
  });
  if (settings.flag('pix_disable_snmp_agent')) {
    settings.skip(/^pix_(\w*snmp|set_(communities|sysinfo))/);
    return [...ntp, appliance.clear('snmp-server')];
  }
  const snmp = [1, 2].flatMap((number) => {
    const [address, use] = [
      settings.address(`pix_snmp_server${number}`),
      settings.number(`pix_snmp_poll_traps_${number}`, 3),
    ];
    const only = use === 1 ? ' poll' : use === 2 ? ' trap' : '';
    return address === undefined
      ? []
      : `snmp-server host ${towards(appliance, address)} ${formatIp(address, 4)}${only}`;
  });
  return [...ntp, ...snmp, ...(settings.flag('pix_enable_snmp_traps') ? ['snmp-server enable traps'] : [])];
}

function logging(appliance: Appliance, settings: Settings): string[] {
  const [host, emblem, trap] = [
    settings.address('pix_syslog_host'),
    settings.flag('pix_emblem_log_format'),
    settings.severity('pix_logging_trap_level'),
  ];
  const [queue, facility] = [
    settings.number('pix_syslog_queue_size', 8192),
    settings.number('pix_syslog_facility', 23),
  ];
  const kind = settings.matching(
    'pix_syslog_device_id_opt',
    /^(hostname|interface|string)$/,
    'hostname, interface or string',
  );
  const id = settings.matching('pix_syslog_device_id_val', /^[\w.-]{1,48}$/, 'one word');
  const identity = kind === 'hostname' ? kind : kind && id && `${kind === 'interface' ? 'ipaddress' : kind} ${id}`;
  const remote = (address: bigint): string[] => [
    `host ${towards(appliance, address)} ${formatIp(address, 4)}${emblem && appliance.release.policyNat ? ' format emblem' : ''}`,
    `trap ${trap}`,
    ...(queue ? [`queue ${queue}`] : []),
    ...(facility ? [`facility ${facility}`] : []),
  ];
  const outputs = [...(host === undefined ? [] : remote(host)), ...settings.localLogs('pix')];
  return [
    ...outputs,
    ...(settings.flag('pix_logging_timestamp') ? ['timestamp'] : []),
    ...(identity && appliance.release.policyNat ? [`device-id ${identity}`] : []),
    ...(outputs.length > 0 ? [appliance.release.modular ? 'enable' : 'on'] : []),
  ].map((words) => `logging ${words}`);
}

function timeouts({ release, report }: Appliance, settings: Settings): string[] {
  const [absolute, idle] = [settings.flag('uauth_abs'), settings.flag('uauth_inact')];
  return TIMEOUTS.flatMap((name) => {
    const part = (unit: string, max: number): number =>
      Math.max(...[name, name.replace('-', '_')].map((each) => settings.number(`${each}_${unit}`, max) ?? 0));
    const [hours, minutes, seconds] = [part('hh', 1193), part('mm', 59), part('ss', 59)];
    if (hours + minutes + seconds === 0) return [];
    if (name === 'xlate' && hours + minutes === 0) {
      report.onFirewall('the timeout of translations is under the minute that the device needs, so it is not set');
      return [];
    }
    const clock = [hours, ...[minutes, seconds].map((each) => String(each).padStart(2, '0'))].join(':');
    const kind = name !== 'uauth' ? '' : absolute ? ' absolute' : idle ? ' inactivity' : '';
    return [`timeout ${name === 'rpc' && release.modular ? 'sunrpc' : name} ${clock}${kind}`];
  });
}

/** Clearing who may connect resets these too, so they come afterwards. */
export function sessionTimeouts(settings: Settings): string[] {
  return (settings.flag('short_script') ? [] : ['ssh', 'telnet']).flatMap((name) => {
    const minutes = settings.number(`pix_${name}_timeout`, name === 'ssh' ? 60 : 1440);
    return minutes ? `${name} timeout ${minutes}` : [];
  });
}

function switches({ release }: Appliance, settings: Settings): string[] {
  const size = settings.number('pix_tcpmss_value', 65535);
  const commands: Record<string, string | false> = {
    resetinbound: 'service resetinbound',
    resetoutside: 'service resetoutside',
    tcpmss: `sysopt connection tcpmss ${size ?? 1380}`,
    connection_timewait: 'sysopt connection timewait',
    nodnsalias_inbound: !release.twiceNat && 'sysopt nodnsalias inbound',
    nodnsalias_outbound: !release.twiceNat && 'sysopt nodnsalias outbound',
    fragguard: !release.policyNat && 'sysopt security fragguard',
    route_dnat: !release.policyNat && 'sysopt route dnat',
    floodguard: !release.modular && 'floodguard enable',
  };
  // Later versions always guard against floods and fragments.
  settings.skip(/^pix_(floodguard|fragguard)$/);
  return Object.entries(commands).flatMap(([name, command]) =>
    command && settings.flag(`pix_${name}`) ? command : [],
  );
}

/**
 * An option is "STATE PORT PORT ARGUMENT ON", where the state is 0 for on, 1 for off and 2 for as it is. Every version
 * takes `fixup`. Later ones add it to their global policy, and unlike `inspect` it can be repeated there.
 */
function inspectors({ release }: Appliance, settings: Settings): string[] {
  return settings.names.flatMap((option) => {
    const name = option.replace(/_fixup$/, '');
    if (name === option && option !== 'ip_options_rtralt') return [];
    const [state, first, last, argument, on] = settings.peek(option).split(/\s+/);
    const protocol = Object.hasOwn(INSPECTORS, name) ? INSPECTORS[name] : undefined;
    const isKnown = protocol !== undefined && !(name === 'espike' && release.modular);
    if (state === '2' || isKnown)
      settings.matching(option, /^\d \d{1,5} \d{1,5} \w+ \d$/, 'five words, such as "0 21 0 nil 0"');
    if (state === '2' || !isKnown) return [];
    const head = `${state === '1' ? 'no ' : ''}fixup protocol ${protocol}`;
    if (name === 'icmp_error' || name === 'espike') return [head];
    if (name === 'dns') return [state === '1' ? head : `${head} maximum-length ${first}`];
    if (name === 'mgcp') return [...new Set([first, last])].flatMap((port) => (port === '0' ? [] : `${head} ${port}`));
    const ports =
      first === '0'
        ? name === 'sip_udp'
          ? '5060'
          : '514'
        : last === '0' || last === first
          ? first
          : `${first}-${last}`;
    return [`${head} ${on === '1' && argument !== 'nil' ? `${argument} ` : ''}${ports}`];
  });
}
