/** What filter rules, NAT rules and tests have in common. */
import { PATHS, STATES } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import type { Named, Reference } from '../../model/objects.js';
import { LOG_LEVELS, type Field, type Limit, type LogSettings, type Match, type Rate } from '../../model/rules.js';
import type { CustomService, TagService, UserService } from '../../model/services.js';
import type { Context } from './context.js';
import { FLOW_KEYS, LOG_DETAILS } from './form.js';
import { choice, Keys, number, oneOrMore, parsed, parseFlag, parseNumber, text, type Reader } from './keys.js';
import { field, interfaceField, negatable } from './objects.js';
import { code, family } from './services.js';
import { canonical, type Node } from './tree.js';

type Unnamed<T> = T extends Named ? Omit<T, keyof Named> & { name?: string } : never;

export const USUAL_BURST = 5;
export const MAX_RATE = 1_000_000;
const PERIODS = ['second', 'minute', 'hour', 'day'] as const;

export function readPackets(context: Context, keys: Keys<'test' | 'rule' | 'natRule'>): Match {
  return {
    source: keys.get('from', field(context, 'address')),
    destination: keys.get('to', field(context, 'address')),
    service: keys.get('service', field(context, 'service')),
    time: keys.get('time', field(context, 'time')),
    inInterface: keys.get('in', interfaceField(context)),
    outInterface: keys.get('out', interfaceField(context)),
    paths: keys.get('path', oneOrMore(choice(PATHS))),
    family: keys.get('family', family),
  };
}

export function readMatch(context: Context, keys: Keys<'rule' | 'natRule'>): Match {
  const inline =
    (key: string, make: (node: Node) => Unnamed<TagService | UserService | CustomService>): Reader<Reference> =>
    (node) =>
      context.names.inline('service', `${key} ${canonical(node)}`, node.at, (named) => ({ ...named, ...make(node) }));
  const custom = inline('match', (node) => {
    const written = code(node, '"match"');
    return { kind: 'custom', name: Object.values(written)[0] ?? '', code: written };
  });
  const also = [
    keys.get('user', negatable(inline('user', (node) => ({ kind: 'user', user: text(node, '"user"') })))),
    keys.get('marked', negatable(inline('marked', (node) => ({ kind: 'tag', tag: text(node, '"marked"') })))),
    ...(keys.get('match', oneOrMore(custom)) ?? []).map((each): Field => ({ negated: false, objects: [each] })),
  ].filter((each) => each !== undefined);
  return {
    ...readPackets(context, keys),
    states: keys.get('state', oneOrMore(choice(STATES))),
    also: also.length > 0 ? also : undefined,
  };
}

export function parseRate(written: string, burst: number): Rate | undefined {
  const [digits = '', period = '', ...more] = written.toLowerCase().split(/ ?\/ ?/);
  const count = parseNumber(digits, MAX_RATE);
  const per = PERIODS.find((each) => period !== '' && each.startsWith(period));
  return count && per && more.length === 0 ? { count, per, burst } : undefined;
}

function rate(burst = USUAL_BURST): Reader<Rate> {
  const expected = `a rate such as 10/minute, of up to ${MAX_RATE} a second, minute, hour or day`;
  return parsed(expected, (written) => parseRate(written, burst));
}

export const limits: Reader<Limit[]> = oneOrMore((node, what): Limit => {
  if (node.kind !== 'map') return { kind: 'rate', over: false, rate: rate()(node, what), by: [] };
  const keys = new Keys('limit', node, 'a limit');
  const kind = keys.oneOf(['rate', 'connections'], 'a limit');
  keys.belong(kind, { burst: ['rate'], per: ['rate'], prefix: ['connections'] });
  const over = keys.flag('over');
  if (kind === 'connections')
    return { kind, over, count: keys.need(kind, number(2 ** 31)), sourcePrefix: keys.get('prefix', number(128)) };
  const per = keys.get('per', oneOrMore(choice(Object.keys(FLOW_KEYS)))) ?? [];
  const by = Object.entries(FLOW_KEYS).flatMap(([word, key]) => (per.includes(word) ? [key] : []));
  return { kind, over, rate: keys.need(kind, rate(keys.get('burst', number(MAX_RATE, 1)))), by };
});

export const logSettings: Reader<LogSettings> = (node, what) => {
  const keys = new Keys('log', node, what);
  if (!keys.has('rate')) keys.refuse(['burst'], 'goes with "rate"');
  return {
    prefix: keys.get('prefix', text),
    level: keys.get('level', choice(LOG_LEVELS)),
    group: keys.get('group', number(65535)),
    details: keys.get('details', oneOrMore(choice(LOG_DETAILS))),
    rate: keys.get('rate', rate(keys.get('burst', number(MAX_RATE, 1)))),
  };
};

/** `true`, `false`, a prefix, or settings. */
export const logging: Reader<LogSettings | undefined> = (node, what) => {
  if (node.kind === 'empty') throw new PolicyError(node.at, `${what} must be true, a prefix or a map, but it is empty`);
  if (node.kind !== 'text') return logSettings(node, what);
  const switched = parseFlag(node.text);
  return switched === undefined ? { prefix: node.text } : switched ? {} : undefined;
};
