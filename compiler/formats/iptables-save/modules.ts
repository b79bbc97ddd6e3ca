/** The match modules that have a key of their own in a rule. Each reader gives nothing unless it can be exact. */
import { STATES } from '../../conditions/fields.js';
import { formatMac, parseMac } from '../../model/ip.js';
import type { FlowKey, Rate } from '../../model/rules.js';
import { parseMasked } from '../../model/services.js';
import { WHOLE_MARK } from '../../resolve/marks.js';
import { parseNumber } from '../yaml/keys.js';
import { MAX_RATE, parseRate } from '../yaml/rule-parts.js';
import { DAYS, LAST_SECOND, parseClock } from '../yaml/times.js';
import type { Data } from '../yaml/tree.js';
import { negation, oneOrList, writeInterval, writeLimit } from '../yaml/write/values.js';
import { addressLiteral } from './addresses.js';
import { settingsOf, type Clause, type Option } from './clauses.js';
import type { Setting } from './setting.js';

export type Part = readonly [key: string, value: Data];
type ReadOption = (option: Option, setting: Setting) => Part | undefined;

const LAST_DATE = 2 ** 31 - 1;
const FLOW_KEYS = new Map<string, FlowKey>([
  ['srcip', 'source'],
  ['dstip', 'destination'],
  ['srcport', 'sourcePort'],
  ['dstport', 'destinationPort'],
]);

export function part(key: string, value: Data | undefined, negated: boolean): Part | undefined {
  return value === undefined ? undefined : [key, negated ? negation(value) : value];
}

const states: ReadOption = ({ negated, values: [list = ''] }, { table }) => {
  const words = list.toLowerCase().split(',');
  const chosen = STATES.filter((state) => words.includes(state) !== negated);
  const isKnown = words.every((word) => STATES.some((state) => state === word));
  return isKnown && chosen.length > 0 && table !== 'raw' ? ['state', oneOrList(chosen)] : undefined;
};

const OPTIONS = new Map<string, ReadOption>(
  Object.entries({
    'state --state': states,
    'conntrack --ctstate': states,
    'iprange --src-range': ({ negated, values: [range = ''] }) => part('from', addressLiteral(range), negated),
    'iprange --dst-range': ({ negated, values: [range = ''] }) => part('to', addressLiteral(range), negated),
    'set --match-set': ({ negated, values: [name = '', side] }, setting) =>
      side === 'src' || side === 'dst' ? part(side === 'src' ? 'from' : 'to', setting.set(name), negated) : undefined,
    'mark --mark': ({ negated, values: [bits = ''] }) => part('marked', parseMasked(bits, WHOLE_MARK) && bits, negated),
    'owner --uid-owner': ({ negated, values: [user = ''] }) =>
      part('user', /^(\d+|[a-z_][\w.-]{0,31})$/i.test(user) ? user : undefined, negated),
    // Negated, it still holds only for packets that have a MAC address.
    'mac --mac-source': ({ negated, values: [text = ''] }) => {
      const mac = parseMac(text);
      return mac === undefined || negated ? undefined : ['from', formatMac(mac)];
    },
  } satisfies Record<string, ReadOption>),
);

export function readModule(module: Clause, setting: Setting): Part[] | undefined {
  const whole = WHOLE_MODULES.get(module.name);
  const parts = whole
    ? [whole(module, setting)]
    : module.options.map((option) => OPTIONS.get(`${module.name} ${option.name}`)?.(option, setting));
  return parts.length > 0 && parts.every((each) => each !== undefined) ? parts : undefined;
}

function rateOf(average: string, burst = '5'): Rate | undefined {
  const size = parseNumber(burst, MAX_RATE);
  return size ? parseRate(average.includes('/') ? average : `${average}/second`, size) : undefined;
}

function readLimit(module: Clause): Part | undefined {
  const settings = settingsOf(module, ['limit', 'limit-burst']);
  const rate = settings && rateOf(settings.limit ?? '3/hour', settings['limit-burst']);
  return rate && ['limit', writeLimit({ kind: 'rate', over: false, rate, by: [] })];
}

function readHashLimit(module: Clause, setting: Setting): Part | undefined {
  const settings = settingsOf(
    module,
    ['upto', 'above', 'burst', 'mode', 'name'].map((name) => `hashlimit-${name}`),
  );
  if (!settings || setting.isShared(settings['hashlimit-name'] ?? '')) return undefined;
  const over = settings['hashlimit-above'];
  const rate = rateOf(over ?? settings['hashlimit-upto'] ?? '', settings['hashlimit-burst']);
  const by = (settings['hashlimit-mode']?.split(',') ?? []).map((word) => FLOW_KEYS.get(word));
  if (!rate || !by.every((key) => key !== undefined)) return undefined;
  return ['limit', writeLimit({ kind: 'rate', over: over !== undefined, rate, by })];
}

function readConnectionLimit(module: Clause): Part | undefined {
  const settings =
    settingsOf(
      module,
      ['upto', 'above', 'mask', 'saddr'].map((name) => `connlimit-${name}`),
    ) ?? {};
  const { 'connlimit-above': over, 'connlimit-upto': within, 'connlimit-mask': mask } = settings;
  const [count, sourcePrefix] = [parseNumber(over ?? within ?? '', 2 ** 31), parseNumber(mask ?? '', 128)];
  if (count === undefined || (mask !== undefined && sourcePrefix === undefined)) return undefined;
  return ['limit', writeLimit({ kind: 'connections', over: over !== undefined, count, sourcePrefix })];
}

function readTime(module: Clause): Part | undefined {
  const settings = settingsOf(module, ['timestart', 'timestop', 'weekdays', 'datestart', 'datestop', 'utc']);
  if (!settings) return undefined;
  const date = (text: string | undefined, usual: number): number =>
    text === undefined ? usual : /^\d{4}-\d\d-\d\dT[\d:]{8}$/.test(text) ? Date.parse(`${text}Z`) / 1000 : NaN;
  const [from, until] = [date(settings.datestart, 0), date(settings.datestop, LAST_DATE)];
  const [first, last] = [parseClock(settings.timestart ?? '00:00'), parseClock(settings.timestop ?? '24:00')];
  const weekdays = settings.weekdays
    ?.split(',')
    .map((word) => DAYS.findIndex((day) => day.slice(0, 3) === word.toLowerCase()));
  // The kernel takes a window that ends where it starts for the whole day.
  if (first === undefined || last === undefined || first === last || first === LAST_SECOND) return undefined;
  if (!(from >= 0 && from <= until) || weekdays?.includes(-1)) return undefined;
  return [
    'time',
    writeInterval({
      daily: [first, last],
      weekdays,
      from: from || undefined,
      until: until < LAST_DATE ? until : undefined,
    }),
  ];
}

const WHOLE_MODULES = new Map<string, (module: Clause, setting: Setting) => Part | undefined>([
  ['limit', readLimit],
  ['hashlimit', readHashLimit],
  ['connlimit', readConnectionLimit],
  ['time', readTime],
]);
