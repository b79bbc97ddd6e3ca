/** The options of the platform `ipf`, as Firewall Builder names them. */
import { LOG_LEVELS, type LogLevel } from '../../model/rules.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import { unsupported } from '../../processors/processor.js';
import type { LogEffect, Origin } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { reportIgnoredOptions } from '../jumps/artifact.js';
import type { Job } from '../target.js';

const FACILITIES = /^(kern|user|mail|daemon|auth|syslog|lpr|news|uucp|cron|ftp|authpriv|security|local[0-7])$/;
const LEVEL_WORDS: Readonly<Partial<Record<LogLevel, string>>> = { error: 'err', warning: 'warn' };

/** The proxies of IPFilter 5, with the port and protocol of the connections that each looks into. */
export const PROXIES = [
  { name: 'ftp', port: 21, transport: 'tcp' },
  { name: 'rcmd', port: 514, transport: 'tcp' },
  { name: 'raudio', port: 7070, transport: 'tcp' },
  { name: 'pptp', port: 1723, transport: 'tcp' },
  { name: 'ipsec', port: 500, transport: 'udp' },
] as const;

const HONOURED = [
  ...[
    'ipf_log_facility',
    'ipf_log_level',
    'ipf_log_body',
    'ipf_log_or_block',
    'ipf_return_icmp_as_dest',
    'ipf_keep_frags',
  ],
  ...PROXIES.map(({ name }) => `ipf_nat_${name}_proxy`),
];

/** A rule's own value, or else its firewall's. */
export function optionOf({ firewall }: Job, { platform }: Pick<Origin, 'platform'>, name: string): string | undefined {
  const value = platform?.[name] ?? firewall.firewall.options.platform?.[name];
  return value === undefined || /^(false|0|)$/i.test(value) ? undefined : value;
}

export function reportOptions(job: Job): void {
  const { firewall } = job.firewall;
  if (firewall.hostOs === 'solaris' || firewall.hostOs === 'openbsd')
    warnOfFirewall(job, `the rules are for IPFilter 5, which ${firewall.hostOs} does not ship`);
  reportIgnoredOptions(job, 'ipfilter', HONOURED);
}

/** With state, only `first` keeps a rule from logging each packet of the connection. */
export function logOptions(job: Job, origin: Origin, effect: LogEffect, keepsState = false): string {
  const facility = optionOf(job, origin, 'ipf_log_facility');
  if (facility !== undefined && !FACILITIES.test(facility))
    throw unsupported(origin, `"${facility}" is not a syslog facility`);
  const isOwn = effect.level !== job.firewall.firewall.options.log.level && !origin.platform?.ipf_log_level;
  const named = (isOwn ? undefined : optionOf(job, origin, 'ipf_log_level')) ?? effect.level;
  const level = LOG_LEVELS.find((each) => each === named);
  if (named !== level) throw unsupported(origin, `"${named}" is not a syslog level`);
  const priority = level ? (LEVEL_WORDS[level] ?? level) : facility && 'info';
  return words(
    'log',
    optionOf(job, origin, 'ipf_log_body') && 'body',
    keepsState && 'first',
    optionOf(job, origin, 'ipf_log_or_block') && 'or-block',
    priority && `level ${facility ? `${facility}.` : ''}${priority}`,
  );
}
