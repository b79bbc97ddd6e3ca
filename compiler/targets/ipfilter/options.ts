/** The options of the platform `ipf`, as Firewall Builder names them. */
import { LOG_LEVELS, type LogLevel } from '../../model/rules.js';
import { warnOfFirewall } from '../../processors/interfaces/warnings.js';
import type { LogEffect, Origin } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { reportIgnoredOptions } from '../jumps/artifact.js';
import { NativeOptions } from '../native-options.js';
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

const HONOURED = new RegExp(
  `^ipf_(log_(facility|level|body|or_block)|return_icmp_as_dest|keep_frags|nat_(${PROXIES.map(({ name }) => name).join('|')})_proxy)$`,
);

/** A rule's own options, and else its firewall's. */
export function optionsOf({ firewall }: Job, origin: Origin): NativeOptions {
  return new NativeOptions(origin, firewall.firewall.options.platform);
}

export function reportOptions(job: Job): void {
  const { firewall } = job.firewall;
  if (firewall.hostOs === 'solaris' || firewall.hostOs === 'openbsd')
    warnOfFirewall(job, `the rules are for IPFilter 5, which ${firewall.hostOs} does not ship`);
  reportIgnoredOptions(job, 'ipfilter', HONOURED);
}

/** With state, only `first` keeps a rule from logging each packet of the connection. */
export function logOptions(job: Job, origin: Origin, effect: LogEffect, keepsState = false): string {
  const options = optionsOf(job, origin);
  const facility = options.matching('ipf_log_facility', FACILITIES, 'a syslog facility');
  const isOwn = effect.level !== job.firewall.firewall.options.log.level && !origin.platform?.ipf_log_level;
  const level = (isOwn ? undefined : options.choice('ipf_log_level', LOG_LEVELS)) ?? effect.level;
  const priority = level ? (LEVEL_WORDS[level] ?? level) : facility && 'info';
  return words(
    'log',
    options.flag('ipf_log_body') && 'body',
    keepsState && 'first',
    options.flag('ipf_log_or_block') && 'or-block',
    priority && `level ${facility ? `${facility}.` : ''}${priority}`,
  );
}
