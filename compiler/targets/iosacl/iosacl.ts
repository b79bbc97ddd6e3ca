import { formatIp } from '../../model/ip.js';
import { unsupported } from '../../processors/processor.js';
import type { Device, FamilyRules } from '../../resolve/resolved.js';
import { toEntries, type Decision } from '../cisco/entries.js';
import { heading, reportHost, routesOf, script, versionOf } from '../cisco/host.js';
import { networkWithMask } from '../cisco/phrases.js';
import { filterRules } from '../cisco/policy.js';
import { block, listName, replaceLists, type Binding } from '../cisco/replacement.js';
import type { Report } from '../cisco/report.js';
import { Settings } from '../cisco/settings.js';
import { devicesOf, Site } from '../cisco/site.js';
import { ciscoTarget } from '../cisco/target.js';
import type { Target } from '../target.js';
import { spellEntry, widthIn, type Dialect } from './entry.js';
import { inbound, outbound } from './lists.js';

const NAT_STAGES = ['nat', 'dnat', 'snat', 'snat-input'];
const FACILITIES =
  'kern user mail daemon auth syslog lpr news uucp cron sys10 sys11 sys12 sys13 sys14 cron local0 local1 local2 local3 local4 local5 local6 local7';

/** Extended access lists on Cisco IOS routers. */
export const iosacl: Target = ciscoTarget({
  name: 'iosacl',
  file: 'ios.cfg',
  fwbuilderAsksEachSide: { passesWithoutRules: true },
  platform(report) {
    const lists = Object.values(report.firewall.families).map((rules) => rules.lists);
    const [translating] = lists.flatMap((each) => NAT_STAGES.flatMap((stage) => each.get(stage) ?? []));
    if (translating) throw unsupported(translating.origin, 'access lists cannot translate addresses');
    const isWhole = devicesOf(report).every(({ unprotected }) => !unprotected);
    return {
      name: 'IOS',
      keepsState: false,
      destination: 'translated',
      source: 'original',
      outbound: isWhole ? 'routed' : 'inferred',
    };
  },
  commands,
});

function commands(report: Report, families: readonly FamilyRules[]): string[] {
  const settings = new Settings(report);
  // Old files say "12.x", and may have IPv6.
  const [major, minor = major === 12 ? 3 : 0] = versionOf(report, ['iosacl']) ?? [15];
  const version = major * 100 + minor;
  if (major < 12) throw report.refusal('IOS 12.1 is the oldest version that is supported');
  const objectGroups = settings.flag('iosacl_use_object_groups');
  if (objectGroups && version < 1204) throw report.refusal('object groups need IOS 12.4(20)T');
  reportHost(report, /^$/);
  reportState(report);

  const hasIpv6 =
    version >= 1203 || devicesOf(report).some(({ addresses }) => addresses.some(({ family }) => family === 6));
  if (!hasIpv6 && families.some(({ family }) => family === 6))
    report.onFirewall(`IOS ${major}.${minor} is taken to have no IPv6, as no interface has such an address`, 'note');
  const bindings = families
    .filter(({ family }) => family === 4 || hasIpv6)
    .flatMap((rules) => {
      const modern = rules.family === 4 && version >= 1204;
      return bindingsOf(new Site(report, rules), {
        family: rules.family,
        matchesDetails: modern,
        objectGroups: modern && objectGroups,
      });
    });
  const { prepare, switchOver, settle } = replaceLists(bindings);
  const lines = [
    heading(report, `ios ${major}.${minor}`),
    ...script(report, 'scriptBefore'),
    ...settings.hostname('ios_set_host_name'),
    ...logging(settings),
    '! The new rules, under interim names',
    ...prepare,
    ...switchOver,
    '! The same rules, under their lasting names',
    ...settle,
    ...routes(report),
    ...script(report, 'scriptAfter'),
  ];
  settings.reportIgnored();
  return lines;
}

function reportState(report: Report): void {
  const { acceptEstablished, dropInvalid, dropNewWithoutSyn } = report.firewall.firewall.options;
  if (acceptEstablished)
    report.onFirewall(
      'a router keeps no state, so answers pass only where a rule accepts them; mirror such rules, and switch "accept-established" off',
    );
  if (dropInvalid || dropNewWithoutSyn)
    report.onFirewall(
      `a router keeps no state, so "${dropInvalid ? 'drop-invalid' : 'drop-new-without-syn'}" has no effect`,
    );
  const names = devicesOf(report).flatMap(({ unprotected, name }) => (unprotected ? `"${name}"` : []));
  if (names.length > 0)
    report.onFirewall(
      `a packet that crosses no other interface than the unprotected ${names.join(', ')} is not filtered`,
      'note',
    );
}

function bindingsOf(site: Site, dialect: Dialect): Binding[] {
  const rules = filterRules(site, 'in');
  const leaving = outbound(site, rules);
  const [head, group, suffix, anything] =
    site.family === 4
      ? ['ip access-list extended', 'ip access-group', '', 'ip']
      : ['ipv6 access-list', 'ipv6 traffic-filter', '6', 'ipv6'];
  const binding = (device: Device, side: 'in' | 'out', decisions: Decision[] | undefined): Binding => ({
    name: listName(device.name, side + suffix),
    entries: decisions && toEntries(decisions, site.boxes, widthIn(dialect)),
    spell: (entry, definitions) => spellEntry(entry, definitions, dialect),
    open: [`permit ${anything} any any`],
    takesRemarks: true,
    define: (name, lines) => block(`${head} ${name}`, lines),
    bind: (name) => block(`interface ${device.name}`, [`${group} ${name} ${side}`]),
    unbind: (name) => block(`interface ${device.name}`, [`no ${group} ${name} ${side}`]),
    remove: (name) => [`no ${head} ${name}`],
    clear: (name) => [`no ${head} ${name}`],
  });
  return site.devices
    .filter(({ unprotected }) => !unprotected)
    .flatMap((device) => [
      binding(device, 'in', inbound(site, rules, device)),
      binding(device, 'out', leaving(device)),
    ]);
}

function logging(settings: Settings): string[] {
  if (!settings.flag('iosacl_generate_logging_commands')) {
    settings.skip(/^iosacl_(logging|syslog)_/);
    return [];
  }
  const host = settings.address('iosacl_syslog_host');
  const facility = settings.matching('iosacl_syslog_facility', /^\w+$/, 'a syslog facility');
  const trap = settings.severity('iosacl_logging_trap_level');
  return [
    ...(host === undefined ? [] : [`logging ${formatIp(host, 4)}`, `logging trap ${trap}`]),
    ...(facility ? [`logging facility ${FACILITIES.split(' ')[Number(facility)] ?? facility}`] : []),
    ...(settings.flag('iosacl_logging_timestamp') ? ['service timestamps log datetime localtime'] : []),
    ...settings.localLogs('iosacl').map((words) => `logging ${words}`),
  ];
}

function routes(report: Report): string[] {
  return routesOf(report).map(({ route, to, hop }) => {
    const head = to.family === 4 ? `ip route ${networkWithMask(to)}` : `ipv6 route ${route.destination}`;
    return [head, hop.device, hop.gateway, route.metric || ''].filter(Boolean).join(' ');
  });
}
