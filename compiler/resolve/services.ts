import { all, any, bitsAre, not, pathIs, protocolIs, stateIs, valueIn } from '../conditions/build.js';
import { ALWAYS, forEachTest, NEVER, type Condition } from '../conditions/condition.js';
import { portField } from '../conditions/fields.js';
import { PolicyError, type SourcePosition } from '../diagnostic.js';
import type { Family } from '../model/ip.js';
import type { AnyObject } from '../model/objects.js';
import { isCisco } from '../model/platforms.js';
import { span } from '../model/ranges.js';
import type { Field } from '../model/rules.js';
import {
  icmpProtocol,
  parseMasked,
  parseProtocol,
  PROTOCOL,
  TCP_FLAG,
  type CustomService,
  type Masked,
  type Service,
} from '../model/services.js';
import { translateCiscoMatch } from './cisco-code.js';
import { chooseCode, translateMatch } from './custom-code.js';
import { SHARED_TAG_MASK, WHOLE_MARK } from './marks.js';
import type { Scope } from './scope.js';

const NEW = stateIs('new');
/** Many rules name the same few services. With one condition for each, later stages also do their work on it once. */
const PORT_CONDITIONS = new WeakMap<Service, Condition>();

/** A service field. A `stateful` rule matches only the packet that opens a connection. */
export function serviceMatch(scope: Scope, field: Field | undefined, family: Family, stateful: boolean): Condition {
  const opening = stateful ? NEW : ALWAYS;
  if (!field) return opening;
  const services = scope.leaves(field, 'service');
  const conditions = services.map((service) => serviceCondition(scope, service, family));
  if (field.negated) {
    // Only the firewall's own packets have a user, so "not this user" speaks of those alone.
    const scopeOfUsers = services.some(({ kind }) => kind === 'user') ? pathIs('output') : ALWAYS;
    return all([opening, scopeOfUsers, not(any(conditions))]);
  }
  const ownState = services.map((service, index) => hasOwnState(service, conditions[index] ?? NEVER));
  const tracked = any(conditions.filter((_, index) => !ownState[index]));
  return any(
    [all([opening, tracked]), ...conditions.filter((_, index) => ownState[index])].filter((option) => option !== NEVER),
  );
}

/** These would match nothing as "new": they speak of state themselves, or Linux does not track most of their packets. */
function hasOwnState(service: Service | AnyObject, condition: Condition): boolean {
  if (service.kind === 'icmp') return service.family === 6;
  if (service.kind === 'ports') return service.established === true;
  let testsState = false;
  forEachTest(condition, (test) => {
    testsState ||=
      test.kind === 'value' ? test.field === 'state' : test.kind === 'custom' && /established|related/i.test(test.code);
  });
  return testsState;
}

export function serviceCondition(scope: Scope, service: Service | AnyObject, family: Family): Condition {
  switch (service.kind) {
    case 'any':
      return ALWAYS;
    case 'ports':
      if (!PORT_CONDITIONS.has(service)) PORT_CONDITIONS.set(service, portsCondition(service));
      return PORT_CONDITIONS.get(service) as Condition;
    case 'icmp':
      if (service.family !== family) return NEVER;
      return all([
        protocolIs(icmpProtocol(family)),
        service.type === undefined ? ALWAYS : valueIn(`icmp${family}Type`, span(service.type)),
        service.code === undefined ? ALWAYS : valueIn(`icmp${family}Code`, span(service.code)),
      ]);
    case 'ip':
      return all([
        service.protocol === undefined ? ALWAYS : protocolIs(service.protocol),
        service.fragment ? { kind: 'fragment' } : ALWAYS,
        service.tos ? bitsAre('tos', service.tos) : ALWAYS,
        ...(service.options ?? []).map((option): Condition => (family === 4 ? { kind: 'ipOption', option } : NEVER)),
      ]);
    case 'tag':
      return bitsAre('mark', tagBits(scope, service.tag, service.at));
    case 'user':
      if (!/^\w[\w.-]{0,31}$/.test(service.user))
        throw new PolicyError(service.at, `"${service.user}" is not a user's name or number`);
      return { kind: 'user', user: service.user };
    case 'custom':
      return (service.family ?? family) === family ? customCondition(scope, service, family) : NEVER;
  }
}

function portsCondition(service: Extract<Service, { kind: 'ports' }>): Condition {
  const { transport, source, destination, flags, established } = service;
  return all([
    protocolIs(PROTOCOL[transport]),
    source ? valueIn(portField('source', transport), span(...source)) : ALWAYS,
    destination ? valueIn(portField('destination', transport), span(...destination)) : ALWAYS,
    flags ? bitsAre('tcpFlags', flags) : ALWAYS,
    established ? not(bitsAre('tcpFlags', { mask: TCP_FLAG.ack | TCP_FLAG.rst, value: 0 })) : ALWAYS,
  ]);
}

function customCondition(scope: Scope, service: CustomService, family: Family): Condition {
  const chosen = chooseCode(service.code, scope.target, service.at, `the custom service "${service.name}"`);
  const protocol = service.protocol === undefined ? undefined : parseProtocol(service.protocol);
  // For pf, the protocol may be a list in braces.
  const listed = chosen.platform === 'pf' ? /^\{(.*)\}$/.exec(service.protocol ?? '')?.[1] : undefined;
  const several = listed
    ?.trim()
    .split(/[\s,]+/)
    .map(parseProtocol);
  if (several?.every((each) => each !== undefined))
    return all([any(several.map(protocolIs)), { kind: 'custom', name: service.name, ...chosen }]);
  if (service.protocol !== undefined && protocol === undefined && /^pf$|tables$/.test(chosen.platform)) {
    throw new PolicyError(
      service.at,
      `the custom service "${service.name}" has the unknown protocol "${service.protocol}"; give its number`,
    );
  }
  const opaque = (code: string): Condition => ({ kind: 'custom', name: service.name, platform: chosen.platform, code });
  if (chosen.platform === 'iptables') return translateMatch(chosen.code, { family, protocol, opaque, at: service.at });
  const understood = isCisco(chosen.platform) ? translateCiscoMatch(chosen.code, protocol) : undefined;
  return understood ?? all([protocol === undefined ? ALWAYS : protocolIs(protocol), opaque(chosen.code)]);
}

/** A tag as bits of the packet mark. Words, which pf uses, are numbered downwards from 65535 in alphabetical order. */
export function tagBits({ policy, tagMask, tagNames }: Scope, tag: string, at: SourcePosition): Masked {
  if (/^[a-z_]/i.test(tag)) {
    const words = [...policy.objects.values()].flatMap((object) =>
      object.kind === 'tag' && /^[a-z_]/i.test(object.tag) ? [object.tag] : [],
    );
    if (!words.includes(tag)) throw new PolicyError(at, `no tag service has the tag "${tag}"`);
    const value = SHARED_TAG_MASK - [...new Set(words)].sort().indexOf(tag);
    tagNames.set(value, tag);
    return { mask: tagMask, value };
  }
  const bits = parseMasked(tag, tagMask);
  if (bits) return bits;
  const reason =
    tagMask === WHOLE_MARK ? '' : ', since Route and the NAT order before-policy use the upper bits of the mark';
  throw new PolicyError(at, `the tag "${tag}" is not a number from 0 to ${tagMask}${reason}`);
}
