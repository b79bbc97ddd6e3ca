import { PolicyError } from '../../diagnostic.js';
import { LOG_LEVELS } from '../../model/rules.js';
import { parseMasked, PROTOCOL } from '../../model/services.js';
import { translateTarget } from '../../resolve/custom-code.js';
import { WHOLE_MARK } from '../../resolve/marks.js';
import { LOG_DETAILS } from '../yaml/form.js';
import { parseNumber } from '../yaml/keys.js';
import { parsePorts } from '../yaml/literals.js';
import type { DataMap } from '../yaml/tree.js';
import { unlessEmpty, writeLog } from '../yaml/write/values.js';
import { addressLiteral } from './addresses.js';
import { clauseCode, settingsOf, type Clause, type ParsedRule } from './clauses.js';
import { nftablesTarget } from './nftables.js';
import type { Setting } from './setting.js';

/** What a rule does: the key that takes its service, if it has one, and its other keys. */
export interface Deed {
  readonly verb?: string;
  readonly keys?: DataMap;
}

// prettier-ignore
const REJECTIONS = new Map(Object.entries({
  'icmp-net-unreachable': 'net-unreachable', 'icmp-host-unreachable': 'host-unreachable',
  'icmp-proto-unreachable': 'protocol-unreachable', 'icmp-port-unreachable': 'port-unreachable',
  'icmp-net-prohibited': 'net-prohibited', 'icmp-host-prohibited': 'host-prohibited',
  'icmp-admin-prohibited': 'admin-prohibited', 'icmp6-addr-unreachable': 'host-unreachable',
  'icmp6-port-unreachable': 'port-unreachable', 'icmp6-adm-prohibited': 'admin-prohibited', 'tcp-reset': 'tcp-reset',
}));

// Those of iptables and of xtables-addons. Any other name can only be a chain.
const EXTENSIONS =
  /^(ACCEPT|DROP|RETURN|QUEUE|AUDIT|CHECKSUM|CLASSIFY|CLUSTERIP|CONN(SEC)?MARK|CT|[DS]NAT|[DS]NPT|DSCP|ECN|HL|HMARK|IDLETIMER|LED|(NF|U)?LOG|MARK|MASQUERADE|MIRROR|NETMAP|NFQUEUE|NOTRACK|RATEEST|REDIRECT|REJECT|SAME|SECMARK|SET|SYNPROXY|TCPMSS|TCPOPTSTRIP|TEE|TOS|TPROXY|TRACE|TTL|ACCOUNT|CHAOS|DELUDE|DHCPMAC|DNETMAP|ECHO|IPMARK|LOGMARK|PROTO|SYSRQ|TARPIT|FLOWOFFLOAD|FULLCONENAT|IMQ|NETFLOW)$/;

export function readTarget({ target }: ParsedRule, protocol: number | undefined, setting: Setting): Deed {
  if (!target) return { verb: 'continue' };
  const ruleSet = setting.chain(target.name);
  if (ruleSet !== undefined && target.options.length > 0)
    throw new PolicyError(setting.at, `the chain ${target.name} takes no options`);
  if (ruleSet !== undefined) return { keys: { [target.goto ? 'goto' : 'jump']: ruleSet } };
  if (target.goto || !EXTENSIONS.test(target.name))
    throw new PolicyError(
      setting.at,
      `"${target.name}" is neither a target nor a user chain of the table ${setting.table}`,
    );
  const known =
    readCommon(target) ?? (setting.table === 'nat' ? readNat(target, protocol, setting) : readFilter(target, setting));
  if (known) return known;

  const bits = /^(CONN)?MARK$/.test(target.name) ? markOf(target) : undefined;
  const iptables = bits === undefined ? clauseCode('-j', target) : `-j ${target.name} --set-mark ${bits}`;
  if (translateTarget(iptables, setting.at)) return { keys: { custom: { iptables } } };
  const nftables = nftablesTarget(target, setting.family);
  return { keys: { custom: setting.keep(nftables ? { iptables, nftables } : { iptables }) } };
}

function readCommon(target: Clause): Deed | undefined {
  if (target.name === 'RETURN' && target.options.length === 0) return { verb: 'return' };
  const prefixOf = (text: string | undefined): string | undefined => text?.replace(/%(?=[NAIRC%])/g, '%%');
  if (target.name === 'NFLOG') {
    const settings = settingsOf(target, ['nflog-group', 'nflog-prefix']);
    const group = parseNumber(settings?.['nflog-group'] ?? '0', 65535);
    if (!settings || group === undefined) return undefined;
    return { verb: 'continue', keys: { log: writeLog({ prefix: prefixOf(settings['nflog-prefix']), group }) } };
  }
  const settings =
    target.name === 'LOG' &&
    settingsOf(
      target,
      ['prefix', 'level', ...LOG_DETAILS].map((name) => `log-${name}`),
    );
  if (!settings) return undefined;
  const written = settings['log-level']?.toLowerCase();
  const level =
    written === undefined
      ? undefined
      : LOG_LEVELS.find((each, index) => String(index) === written || each.startsWith(written));
  if (written !== undefined && !level) return undefined;
  const details = LOG_DETAILS.filter((detail) => `log-${detail}` in settings);
  return { verb: 'continue', keys: { log: writeLog({ prefix: prefixOf(settings['log-prefix']), level, details }) } };
}

/** The mark that a target sets, unless it toggles bits. */
function markOf(target: Clause): string | undefined {
  const settings = settingsOf(target, ['set-xmark', 'set-mark']) ?? {};
  const text = settings['set-xmark'] ?? settings['set-mark'] ?? '';
  const bits = parseMasked(text, WHOLE_MARK);
  return bits && (bits.value & ~bits.mask) === 0 ? text.replace('/0xffffffff', '') : undefined;
}

function readFilter(target: Clause, { table }: Setting): Deed | undefined {
  const goingOn = (key: string, value: string | undefined): Deed | undefined =>
    value === undefined ? undefined : { verb: 'continue', keys: { [key]: value } };
  switch (target.name) {
    case 'ACCEPT':
    case 'DROP':
      return settingsOf(target, []) && { verb: target.name === 'DROP' ? 'deny' : 'accept' };
    case 'REJECT': {
      const settings = settingsOf(target, ['reject-with']);
      const answer = settings && REJECTIONS.get(settings['reject-with'] ?? 'icmp-port-unreachable');
      return answer && table === 'filter' ? { verb: 'reject', keys: { with: answer } } : undefined;
    }
    case 'NFQUEUE': {
      const settings = settingsOf(target, ['queue-num']);
      return settings && (settings['queue-num'] ?? '0') === '0' ? { verb: 'queue' } : undefined;
    }
    case 'MARK':
      return goingOn('mark', markOf(target));
    case 'CLASSIFY':
      return goingOn('classify', settingsOf(target, ['set-class'])?.['set-class']);
    default:
      return undefined;
  }
}

function readNat(target: Clause, protocol: number | undefined, { end: usualEnd }: Setting): Deed | undefined {
  const { name } = target;
  if (name === 'ACCEPT') return settingsOf(target, []) && { verb: 'no-nat' };
  const settings = settingsOf(target, [
    'to',
    'to-source',
    'to-destination',
    'to-ports',
    'to-port',
    'random',
    'persistent',
  ]);
  const end =
    name === 'NETMAP'
      ? usualEnd
      : /^(SNAT|MASQUERADE)$/.test(name)
        ? 'snat'
        : /^(DNAT|REDIRECT)$/.test(name)
          ? 'dnat'
          : undefined;
  if (!settings || !end) return undefined;
  const to = Object.entries(settings).find(([key]) => key.startsWith('to'))?.[1] ?? '';
  const onlyPorts = name === 'MASQUERADE' || name === 'REDIRECT';
  const [address = '', ports = ''] = onlyPorts ? ['', to] : splitEndpoint(to);
  const literal = addressLiteral(address);
  const hasPorts = protocol === PROTOCOL.tcp || protocol === PROTOCOL.udp;
  if ((address && !literal) || (ports && !(hasPorts && parsePorts(ports))) || (!onlyPorts && !literal && !ports))
    return undefined;
  return {
    keys: {
      ...(name === 'MASQUERADE' ? { masquerade: true } : { [end]: name === 'REDIRECT' ? 'firewall' : literal }),
      [`${end}-port`]: unlessEmpty(ports),
      random: unlessEmpty('random' in settings),
      persistent: unlessEmpty('persistent' in settings),
    },
  };
}

/** `ADDRESS`, `ADDRESS:PORTS`, `:PORTS` or `[ADDRESS]:PORTS`. */
function splitEndpoint(text: string): string[] {
  const bracketed = /^\[(.*)\](?::(.*))?$/.exec(text);
  if (bracketed) return [(bracketed[1] ?? '').replace(']-[', '-'), bracketed[2] ?? ''];
  return text.split(':').length === 2 ? text.split(':') : [text];
}
