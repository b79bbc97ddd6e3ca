/** What routers and appliances share around their lists. */
import { parseCidr, type Cidr } from '../../model/ip.js';
import { isCisco } from '../../model/platforms.js';
import { isTime } from '../../processors/interfaces/questions.js';
import { testsOf } from '../../processors/interfaces/steps.js';
import { type NextHop, type Route, type Script } from '../artifact.js';
import { plainText } from './phrases.js';
import type { Report } from './report.js';

/** The firewall's version as numbers, if it is one of these platforms and gives any. */
export function versionOf(
  { firewall: { firewall } }: Report,
  platforms: readonly string[],
): [number, number?] | undefined {
  const [, major, minor] = /^\s*(\d+)(?:\.(\d+))?/.exec(firewall.version) ?? [];
  if (!platforms.includes(firewall.platform) || major === undefined) return undefined;
  return [Number(major), minor === undefined ? undefined : Number(minor)];
}

/** What holds for every Cisco device, of the options that are about the host. */
export function reportHost(report: Report, known: RegExp): void {
  const { options, platform, version } = report.firewall.firewall;
  if (isCisco(platform) && version.trim() !== '' && !/^\s*\d/.test(version))
    throw report.refusal(`"${version}" is not a version such as 9.8 or 15.2`);
  if (options.bridging) throw report.refusal('only routed mode is supported, not bridging');
  if (isCisco(platform) && Object.values(options.forwarding).includes(false))
    throw report.refusal('"forwarding" cannot be switched off on this device; deny the path "forward" instead');
  if (Object.keys(options.kernel).length > 0) report.onFirewall('its kernel settings are for Linux, and are left out');
  if (!isCisco(platform) && (options.scriptBefore || options.scriptAfter))
    report.onFirewall('its scripts are for a shell, and are left out');
  report.onFirewall('what the device itself sends is not filtered', 'note');

  const rules = Object.values(report.firewall.families).flatMap(({ lists }) => [...lists.values()].flat());
  for (const { origin } of rules) {
    const ignored = Object.keys(origin.platform ?? {}).filter((name) => !known.test(name));
    if (ignored.length > 0) report.onRule(origin, `ignored options: ${ignored.join(', ')}`);
  }

  if (rules.some(({ match }) => testsOf(match, isTime).length > 0))
    report.onFirewall("time ranges are written in UTC, so the device's clock must show UTC");
}

/** The commands that the user wrote for this device. */
export function script(report: Report, when: 'scriptBefore' | 'scriptAfter'): string[] {
  const { options, platform } = report.firewall.firewall;
  const lines = isCisco(platform) ? options[when].replaceAll('\t', ' ').split(/\r\n?|\n/) : [];
  return lines.flatMap((line, index) => {
    if (/^\s*!/.test(line)) return [plainText(line, 200)];
    if (!/^[ ->@-~]*$/.test(line))
      throw report.refusal(
        `line ${index + 1} of its script ${when === 'scriptBefore' ? 'before' : 'after'} the rules must be ASCII without "?"`,
      );
    return line.trim() === '' ? [] : [line.trimEnd()];
  });
}

/** They can configure anything on the device, so a push must know of them. */
export function ownCommands(report: Report): Script[] {
  const lines = [...script(report, 'scriptBefore'), ...script(report, 'scriptAfter')];
  const text = lines.filter((line) => !/^\s*!/.test(line)).join('\n');
  return text ? [{ when: 'within', text }] : [];
}

export function heading(report: Report, release: string): string {
  return `! Glacis: ${plainText(report.firewall.name)}, for ${release}`;
}

/** Each next hop of each route. */
export function routesOf(report: Report): { route: Route; to: Cidr; hop: NextHop }[] {
  return report.firewall.host.routes.flatMap((route) => {
    const to = parseCidr(route.destination) as Cidr;
    if (route.metric > 255) throw report.refusal(`the route to ${route.destination} has a metric over 255`);
    return route.hops.map((hop) => ({ route, to, hop }));
  });
}
