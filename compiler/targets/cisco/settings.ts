/** What routers and appliances share around their lists. */
import type { Test } from '../../conditions/condition.js';
import { formatIp, parseCidr, parseIp, type Cidr } from '../../model/ip.js';
import { isCisco } from '../../model/platforms.js';
import { LOG_LEVELS } from '../../model/rules.js';
import { testsOf } from '../../processors/interfaces/steps.js';
import type { NextHop, Route } from '../artifact.js';
import { plainText } from './phrases.js';
import type { Report } from './site.js';

/** Options that only steer Firewall Builder's checks or the layout of its script, which Glacis does in one way. */
const WITHOUT_EFFECT =
  /^\w+?_(acl_(basic|substitution|temp_addr)|add_clear_statements|assume_fw_part_of_any|check_\w+|include_comments|use_acl_remarks|regroup_commands|\w+_supported|rule_syslog_settings|(emulate|generate)_out_acl|replace_natted_objects|optimize_default_nat)$/;

/** A firewall's platform options. Those that nobody asks for are reported. */
export class Settings {
  private readonly asked = new Set<string>();
  private readonly values: ReadonlyMap<string, string>;

  constructor(readonly report: Report) {
    this.values = new Map(Object.entries(report.firewall.firewall.options.platform ?? {}));
  }

  get names(): string[] {
    return [...this.values.keys()];
  }

  /** A value, without taking care of its option. */
  peek(name: string): string | undefined {
    return this.values.get(name);
  }

  /** A value that may stand in a command. `expected` completes the error "… is not". */
  text(name: string, form: RegExp, expected: string): string | undefined {
    this.asked.add(name);
    const value = this.values.get(name)?.trim();
    if (value === undefined || form.test(value)) return value;
    throw this.report.refusal(`the option ${name} is "${value}", which is not ${expected}`);
  }

  flag(name: string): boolean {
    return /^(true|yes|on|1)$/i.test(this.text(name, /^(true|yes|on|1|false|no|off|0)$/i, 'true or false') ?? '');
  }

  number(name: string, max: number): number | undefined {
    const value = this.text(name, /^\d{1,9}$/, 'a number');
    if (Number(value) > max) throw this.report.refusal(`the option ${name} is over ${max}`);
    return value === undefined ? undefined : Number(value);
  }

  /** A syslog severity, by its number or name. */
  severity(name: string): number {
    const value = this.text(name, new RegExp(`^([0-7]|${LOG_LEVELS.join('|')})$`), 'a syslog level') ?? '0';
    return /\d/.test(value) ? Number(value) : LOG_LEVELS.findIndex((level) => level === value);
  }

  address(name: string): bigint | undefined {
    const value = this.text(name, /^[\d.]+$/, 'an IPv4 address');
    const ip = value === undefined ? undefined : parseIp(value);
    if (value !== undefined && !ip)
      throw this.report.refusal(`the option ${name} is "${value}", which is not an IPv4 address`);
    return ip?.address;
  }

  /** These options have no effect, and are not meant to have one. */
  skip(names: RegExp): void {
    for (const name of this.names) if (names.test(name)) this.asked.add(name);
  }

  hostname(option: string): string[] {
    if (!this.flag(option)) return [];
    const { name } = this.report.firewall.firewall;
    if (/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/i.test(name)) return [`hostname ${name}`];
    this.report.onFirewall('its name cannot be a host name, so that is not set');
    return [];
  }

  reportIgnored(): void {
    const ignored = this.names.filter((name) => !this.asked.has(name) && !WITHOUT_EFFECT.test(name));
    if (ignored.length > 0) this.report.onFirewall(`ignored options: ${ignored.join(', ')}`);
  }
}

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
  const isTime = (test: Test): boolean => test.kind === 'value' && ['time', 'weekday', 'daytime'].includes(test.field);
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

export function heading(report: Report, release: string): string {
  return `! Glacis: ${plainText(report.firewall.name)}, for ${release}`;
}

/** Each next hop of each route. */
export function routesOf(report: Report): { route: Route; to: Cidr; hop: NextHop; network: string }[] {
  return report.firewall.host.routes.flatMap((route) => {
    const to = parseCidr(route.destination) as Cidr;
    if (route.metric > 255) throw report.refusal(`the route to ${route.destination} has a metric over 255`);
    return route.hops.map((hop) => ({ route, to, hop, network: formatIp(to.address, to.family) }));
  });
}
