import { parseIp } from '../../model/ip.js';
import { LOG_LEVELS } from '../../model/rules.js';
import { NativeOptions } from '../native-options.js';
import type { Report } from './report.js';

/** Options that only steer Firewall Builder's checks or the layout of its script, which Glacis does in one way. */
const WITHOUT_EFFECT =
  /^\w+?_(acl_(basic|substitution|temp_addr)|add_clear_statements|assume_fw_part_of_any|check_\w+|include_comments|use_acl_remarks|regroup_commands|\w+_supported|rule_syslog_settings|(emulate|generate)_out_acl|replace_natted_objects|optimize_default_nat)$/;

/** A firewall's platform options. Those that nobody asks for are reported. */
export class Settings extends NativeOptions {
  constructor(private readonly report: Report) {
    super(report.firewall);
  }

  /** A syslog severity, by its number or name. */
  severity(name: string): number {
    const value = this.matching(name, new RegExp(`^([0-7]|${LOG_LEVELS.join('|')})$`), 'a syslog level') ?? '0';
    return /\d/.test(value) ? Number(value) : LOG_LEVELS.findIndex((level) => level === value);
  }

  address(name: string): bigint | undefined {
    const text = this.matching(name, { test: (each) => parseIp(each)?.family === 4 }, 'an IPv4 address');
    return text === undefined ? undefined : parseIp(text)?.address;
  }

  /** The words after `logging` for the buffer and the console. `platform` starts the names of their options. */
  localLogs(platform: string): string[] {
    return ['buffered', 'console'].flatMap((name) => {
      const severity = this.severity(`${platform}_logging_${name}_level`);
      return this.flag(`${platform}_logging_${name}`) ? `${name} ${severity}` : [];
    });
  }

  hostname(option: string): string[] {
    if (!this.flag(option)) return [];
    const { name } = this.report.firewall.firewall;
    if (/^[a-z\d]([a-z\d-]{0,61}[a-z\d])?$/i.test(name)) return [`hostname ${name}`];
    this.report.onFirewall('its name cannot be a host name, so that is not set');
    return [];
  }

  reportIgnored(): void {
    this.skip(WITHOUT_EFFECT);
    const ignored = this.unused;
    if (ignored.length > 0) this.report.onFirewall(`ignored options: ${ignored.join(', ')}`);
  }
}
