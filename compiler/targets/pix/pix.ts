import type { Device, FamilyRules } from '../../resolve/resolved.js';
import type { Entry } from '../cisco/entries.js';
import { heading, reportHost, script } from '../cisco/host.js';
import { automatic } from '../cisco/policy.js';
import { listName, replaceLists, type Binding } from '../cisco/replacement.js';
import type { Report } from '../cisco/report.js';
import { Settings } from '../cisco/settings.js';
import { Site } from '../cisco/site.js';
import { ciscoTarget } from '../cisco/target.js';
import type { Target } from '../target.js';
import { Appliance } from './appliance.js';
import { spellEntry } from './entry.js';
import { clearList, defineList } from './list-commands.js';
import { filtersOf, type Filters } from './lists.js';
import { MANAGEMENT } from './management.js';
import { NatPlan, type NatCommands } from './nat-plan.js';
import { oldNat } from './old-nat.js';
import { releaseOf } from './release.js';
import { routeCommands } from './routes.js';
import { deviceCommands, sessionTimeouts } from './settings.js';
import { twiceNat } from './twice-nat.js';

const USUAL_FRAGMENTS = 24;

/** Cisco's PIX, ASA and Firewall Services Module. */
export const pix: Target = ciscoTarget({
  name: 'pix',
  file: 'pix.cfg',
  platform(report) {
    const { name, twiceNat: seesReal } = releaseOf(report);
    return {
      name,
      keepsState: true,
      destination: seesReal ? 'translated' : 'original',
      source: 'original',
      outbound: 'inferred',
    };
  },
  commands,
});

interface Family {
  readonly site: Site;
  readonly filters: ReadonlyMap<Device, Filters>;
}

function commands(report: Report, placed: readonly FamilyRules[]): string[] {
  const appliance = new Appliance(report);
  const { release, devices } = appliance;
  const settings = new Settings(report);
  reportHost(report, /^(log_interval|asa8_nat_(auto|dns|dynamic))$/);
  const interfaces = appliance.interfaceCommands();

  let nat: NatCommands | undefined;
  const families = filtered(appliance, placed).map((rules): Family => {
    const plan = new NatPlan(appliance, new Site(report, rules));
    if (rules.family === 4) nat = (release.twiceNat ? twiceNat : oldNat)(plan);
    else plan.refuseAny();
    return { site: plan.site, filters: filtersOf(plan, (rules.family === 4 && nat?.barred) || new Map()) };
  });
  const all = families.flatMap(({ filters }) => [...filters]);
  const management = all.flatMap(([, filters]) => filters.management);
  const after = script(report, 'scriptAfter');
  reportManagement(appliance, management, after);
  const fragments = devices.map((device) => {
    const drops = all.some(([each, filters]) => each === device && filters.dropsFragments);
    return `fragment chain ${drops ? 1 : USUAL_FRAGMENTS} ${appliance.nameOf(device)}`;
  });

  const { prepare, switchOver, settle } = replaceLists(
    bindingsOf(appliance, families, settings.number('pix_default_logint', 600)),
  );
  const lines = [
    heading(report, release.name),
    ...script(report, 'scriptBefore'),
    ...interfaces,
    ...(release.modular ? ['fixup protocol icmp', 'fixup protocol icmp error'] : []),
    ...deviceCommands(appliance, settings),
    '! The new rules, under interim names',
    ...prepare,
    ...(nat?.clear ?? []),
    ...switchOver,
    ...(nat?.define ?? []),
    ...fragments,
    '! What may reach the device itself',
    ...MANAGEMENT.flatMap((command) => [
      appliance.clear(command),
      ...management.filter((line) => line.startsWith(`${command} `)),
    ]),
    ...sessionTimeouts(settings),
    '! The same rules, under their lasting names',
    ...settle,
    ...routeCommands(appliance),
    ...after,
  ];
  settings.reportIgnored();
  return lines;
}

/** The families that this version filters. */
function filtered({ report, release, devices }: Appliance, placed: readonly FamilyRules[]): readonly FamilyRules[] {
  if (!placed.some(({ family }) => family === 4)) throw report.refusal('IPv4 cannot be left unmanaged on this device');
  if (release.unified && placed.length < 2)
    report.onFirewall('one list holds both families, so IPv6 is not left alone, but dropped');
  const hasIpv6 = devices.some(({ addresses }) => addresses.some(({ family }) => family === 6));
  if (hasIpv6 && placed.length > 1 && !release.modular) throw report.refusal(`${release.name} has no IPv6`);
  return placed.filter(({ family }) => family === 4 || release.modular);
}

function reportManagement(
  { report, release }: Appliance,
  management: readonly string[],
  after: readonly string[],
): void {
  const { options } = report.firewall.firewall;
  const has = (command: string): boolean => management.some((line) => line.startsWith(`${command} `));
  if (!has('ssh')) report.onFirewall('no rule accepts SSH to the device, so it will take none');
  if (has('http') && !after.some((line) => line.trim().startsWith('http server enable')))
    report.onFirewall(
      'replacing who may use HTTPS stops that server; for ASDM, put "http server enable" into the script after the rules',
    );
  if (!release.controlPlane)
    report.onFirewall(
      `of what is for the device itself, ${release.name} filters only SSH, Telnet, HTTPS and ICMP over IPv4`,
      'note',
    );
  if (!options.acceptEstablished)
    report.onFirewall('the device always accepts the later packets of accepted connections');
  if (report.firewall.clustered) report.onFirewall('failover is not configured; send this to the active unit only');
}

function bindingsOf(appliance: Appliance, families: readonly Family[], logInterval: number | undefined): Binding[] {
  const { release } = appliance;
  const places = [
    { key: 'in', where: 'in', more: '' },
    ...(release.extended ? [{ key: 'out', where: 'out', more: '' } as const] : []),
    ...(release.controlPlane ? [{ key: 'control', where: 'in', more: ' control-plane' } as const] : []),
  ] as const;
  const lists = release.unified ? [families] : families.map((family) => [family]);
  return lists.flatMap((together) =>
    appliance.devices.flatMap((device) =>
      places.map(({ key, where, more }): Binding => {
        const separateIpv6 = together[0]?.site.family === 6;
        const isFiltered = together.some(({ filters }) => filters.get(device)?.[key]);
        const sites = new Map<Entry, Site>();
        for (const { site, filters } of together)
          for (const entry of filters.get(device)?.[key] ?? openIn(site)) sites.set(entry, site);
        const dynamic = device.dynamic && key === 'in' && !release.twiceNat ? device : undefined;
        const group = (name: string): string =>
          `access-group ${name} ${where} interface ${appliance.nameOf(device)}${more}`;
        return {
          name: listName(appliance.nameOf(device), key + (separateIpv6 ? '6' : '')),
          entries: isFiltered ? [...sites.keys()] : undefined,
          spell: (entry, definitions) =>
            spellEntry(entry, definitions, { appliance, site: sites.get(entry) as Site, dynamic, logInterval }),
          open: ['permit ip any any'],
          takesRemarks: release.policyNat && !separateIpv6,
          define: (name, lines) => defineList(appliance, name, lines, separateIpv6),
          bind: (name) => [group(name)],
          unbind: (name) => [`no ${group(name)}`],
          remove: (name) => clearList(appliance, name, separateIpv6).slice(1),
          clear: (name) => clearList(appliance, name, separateIpv6),
        };
      }),
    ),
  );
}

function openIn(site: Site): Entry[] {
  return [{ ...automatic(site, 'forwarded', true), box: {} }];
}
