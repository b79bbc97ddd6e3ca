import { PolicyError } from '../../diagnostic.js';
import type {
  Field,
  NatRule,
  PolicyAction,
  PolicyRule,
  RouteOption,
  RoutingRule,
  RuleBase,
} from '../../model/rules.js';
import { NAT_STAGES } from '../../model/rules.js';
import type { Context } from './context.js';
import { REJECTIONS } from './form.js';
import { choice, flag, Keys, mapOf, number, parsed, text, type Reader } from './keys.js';
import { parsePorts, PORTS_EXPECTED } from './literals.js';
import { field, interfaceField } from './objects.js';
import { limits, logging, readMatch } from './rule-parts.js';
import { code } from './services.js';

/** These take the rule's services as their value. */
const VERBS = ['accept', 'deny', 'reject', 'count', 'continue', 'return', 'queue'] as const;
const NAT_VERBS = ['no-nat', 'continue', 'return'] as const;
const OTHER_ACTIONS = ['jump', 'goto', 'custom'] as const;
const TRANSLATIONS = ['dnat', 'dnat-port', 'snat', 'snat-port', 'masquerade', 'new-service'] as const;

const hop: Reader<RouteOption> = (node, what) => {
  const keys = new Keys('hop', node, what);
  const mode = keys.get('mode', choice(['through', 'copy', 'reply'] as const)) ?? 'through';
  return { gateway: keys.text('via'), device: keys.text('device'), mode };
};

export function readPolicyRule(context: Context, keys: Keys<'rule'>, base: RuleBase): PolicyRule {
  const kind = keys.oneOf([...VERBS, ...OTHER_ACTIONS], 'a rule');
  keys.belong(kind, { with: ['reject'], counter: ['count'], replies: ['count'], 'also-for-marking': ['jump'] });
  const isVerb = VERBS.some((verb) => verb === kind);
  if (isVerb) keys.refuse(['service'], `cannot go with "${kind}", whose own value is the service`);
  if (!keys.has('mark')) keys.refuse(['mark-connection'], 'goes with "mark"');
  const mark = keys.get('mark', text);
  const match = readMatch(context, keys);
  const service = isVerb ? keys.need(kind, field(context, 'service')) : match.service;
  // Not a spread, because V8 is slow to add fields to a copy.
  return Object.assign({}, base, match, {
    service,
    interface: keys.get('interface', interfaceField(context)),
    direction: keys.get('direction', choice(['in', 'out', 'both'] as const)) ?? 'both',
    action: readAction(context, keys, kind, base),
    stateless: keys.flag('stateless'),
    platform: keys.get('platform', mapOf(text)),
    mirror: keys.get('mirror', flag),
    firewallIsPartOfAny: keys.get('firewall-in-any', flag),
    log: keys.get('log', logging),
    limits: keys.get('limit', limits) ?? [],
    tag: mark === undefined ? undefined : { value: mark, wholeConnection: keys.flag('mark-connection') },
    classify: keys.get('classify', text),
    route: keys.get('route', hop),
  });
}

function readAction(
  { names }: Context,
  keys: Keys<'rule'>,
  kind: (typeof VERBS | typeof OTHER_ACTIONS)[number],
  { name = '' }: RuleBase,
): PolicyAction {
  switch (kind) {
    case 'accept':
    case 'deny':
    case 'continue':
    case 'return':
      return { kind };
    case 'queue':
      return { kind: 'pipe' };
    case 'reject':
      return { kind, with: keys.get('with', choice(REJECTIONS)) };
    case 'count':
      return { kind: 'accounting', name: keys.get('counter', text) ?? name, countReplies: keys.flag('replies') };
    case 'jump':
    case 'goto': {
      const ruleSet = keys.need(kind, (node, what) => names.refer('rule-set', text(node, what), node.at));
      return { kind: 'branch', ruleSet, alsoForMarking: keys.flag('also-for-marking'), goto: kind === 'goto' };
    }
    case 'custom':
      return { kind, code: keys.need(kind, code) };
  }
}

export function readNatRule(context: Context, keys: Keys<'natRule'>, base: RuleBase): NatRule {
  const masquerade = keys.flag('masquerade');
  const translation = TRANSLATIONS.find((key) => (key === 'masquerade' ? masquerade : keys.has(key)));
  const kind = keys.oneOf(
    [translation ?? 'dnat', ...NAT_VERBS, ...OTHER_ACTIONS, ...(translation ? [] : (['snat'] as const))],
    'a NAT rule',
  );
  const isVerb = NAT_VERBS.some((verb) => verb === kind);
  if (isVerb) keys.refuse(['service'], `cannot go with "${kind}", whose own value is the service`);
  if (!translation) keys.refuse(['random', 'persistent'], 'goes with a translation');
  const translated =
    (category: 'address' | 'service'): Reader<Field> =>
    (node, what) => {
      const found = field(context, category)(node, what);
      if (!found) throw new PolicyError(node.at, `${what} cannot be any; leave it out to keep that part as it is`);
      return found;
    };
  const ports = parsed(PORTS_EXPECTED, parsePorts);
  const leadsOn = kind === 'jump' || kind === 'goto';
  return {
    ...base,
    ...readMatch(context, keys),
    ...(isVerb && { service: keys.need(kind, field(context, 'service')) }),
    translatedSource: keys.get('snat', translated('address')),
    translatedDestination: keys.get('dnat', translated('address')),
    translatedService: keys.get('new-service', translated('service')),
    sourcePorts: keys.get('snat-port', ports),
    destinationPorts: keys.get('dnat-port', ports),
    branch: leadsOn
      ? keys.need(kind, (node, what) => context.names.refer('nat-set', text(node, what), node.at))
      : undefined,
    instead:
      kind === 'custom'
        ? { kind, code: keys.need(kind, code) }
        : kind === 'goto' || kind === 'continue' || kind === 'return'
          ? { kind }
          : undefined,
    masquerade,
    platform: keys.get('platform', mapOf(text)),
    random: keys.flag('random'),
    persistent: keys.flag('persistent'),
    stage: keys.get('stage', choice(NAT_STAGES)),
    log: keys.get('log', logging),
    limits: keys.get('limit', limits),
  };
}

export function readRoute(context: Context, keys: Keys<'route'>, base: RuleBase): RoutingRule {
  return {
    ...base,
    destination: keys.need('to', field(context, 'address')),
    gateway: keys.get('via', field(context, 'address')),
    interface: keys.get('out', interfaceField(context)),
    metric: keys.get('metric', number(2 ** 32 - 1)) ?? 0,
    mayFail: keys.flag('may-fail'),
  };
}
