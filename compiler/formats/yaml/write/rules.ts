import { lookup } from '../../../model/lookup.js';
import type { Policy, Reference } from '../../../model/objects.js';
import type { NatRule, PolicyRule, RoutingRule, RuleBase } from '../../../model/rules.js';
import { ANY } from '../names.js';
import type { Data, DataMap } from '../tree.js';
import type { Definitions } from './definitions.js';
import type { Owner } from './naming.js';
import { oneOrList, unlessEmpty, writeLimit, writeLog } from './values.js';

export interface RuleWriting {
  readonly policy: Policy;
  readonly definitions: Definitions;
  /** The firewall that runs these rules, if no other does. */
  readonly home?: Owner;
  readonly keepIds: boolean;
}

function closing({ keepIds }: RuleWriting, rule: RuleBase, counted = false): DataMap {
  return {
    platform: rule.platform,
    disabled: unlessEmpty(rule.disabled),
    waive: unlessEmpty(rule.waive),
    id: keepIds || counted ? rule.id : undefined,
    comment: unlessEmpty(rule.comment.trim()),
  };
}

function ruleSetName(
  { policy, definitions: { naming }, home }: RuleWriting,
  reference: Reference,
  kind: 'policy' | 'nat',
): string {
  const place = naming.ruleSets.get(lookup(policy, reference, kind).id);
  if (!place) return reference.id;
  return place.owner === home && !place.key ? place.name : `${naming.of('address', place.owner)}.${place.name}`;
}

export function writePolicyRule(writing: RuleWriting, rule: PolicyRule): DataMap {
  const { policy, definitions, home } = writing;
  const { tag, route, action } = rule;
  return {
    ...writeAction(writing, rule, definitions.field(rule.service, 'service')),
    from: definitions.field(rule.source, 'address', home),
    to: definitions.field(rule.destination, 'address', home),
    interface: definitions.field(rule.interface, 'interface', home),
    direction: rule.direction === 'both' ? undefined : rule.direction,
    time: definitions.field(rule.time, 'time'),
    stateless: unlessEmpty(rule.stateless),
    mirror: unlessEmpty(rule.mirror),
    'firewall-in-any': rule.firewallIsPartOfAny,
    limit: unlessEmpty(oneOrList(rule.limits.map(writeLimit))),
    mark: tag && (typeof tag.value === 'string' ? tag.value : lookup(policy, tag.value, 'tag').tag),
    'mark-connection': unlessEmpty(tag?.wholeConnection),
    classify: rule.classify,
    route: route && {
      via: unlessEmpty(route.gateway),
      device: unlessEmpty(route.device),
      mode: route.mode === 'through' ? undefined : route.mode,
    },
    // The editor gives every rule a group, which counts only where the firewall logs to one.
    log:
      rule.log &&
      writeLog(
        home?.kind === 'firewall' && home.options.log.group === undefined
          ? { ...rule.log, group: undefined }
          : rule.log,
      ),
    ...closing(writing, rule, action.kind === 'accounting'),
  };
}

function writeAction(writing: RuleWriting, { action }: PolicyRule, service: Data | undefined): DataMap {
  switch (action.kind) {
    case 'branch':
      return {
        jump: ruleSetName(writing, action.ruleSet, 'policy'),
        'also-for-marking': unlessEmpty(action.alsoForMarking),
        service,
      };
    case 'custom':
      return { custom: action.code, service };
    case 'reject':
      return { reject: service ?? ANY, with: action.with };
    case 'accounting':
      return { count: service ?? ANY, counter: unlessEmpty(action.name), replies: unlessEmpty(action.countReplies) };
    case 'pipe':
      return { queue: service ?? ANY };
    default:
      return { [action.kind]: service ?? ANY };
  }
}

export function writeNatRule(writing: RuleWriting, rule: NatRule): DataMap {
  const { definitions, home } = writing;
  const service = definitions.field(rule.service, 'service');
  const translation = unlessEmpty({
    snat: definitions.field(rule.translatedSource, 'address', home),
    dnat: definitions.field(rule.translatedDestination, 'address', home),
    'new-service': definitions.field(rule.translatedService, 'service'),
  });
  const how = {
    masquerade: unlessEmpty(rule.masquerade),
    random: unlessEmpty(rule.random),
    persistent: unlessEmpty(rule.persistent),
  };
  return {
    ...(rule.branch
      ? { jump: ruleSetName(writing, rule.branch, 'nat'), service }
      : translation
        ? { service }
        : { 'no-nat': service ?? ANY }),
    from: definitions.field(rule.source, 'address', home),
    to: definitions.field(rule.destination, 'address', home),
    in: definitions.field(rule.inInterface, 'interface', home),
    out: definitions.field(rule.outInterface, 'interface', home),
    time: definitions.field(rule.time, 'time'),
    ...(translation && !rule.branch && { ...translation, ...how }),
    ...closing(writing, rule),
  };
}

export function writeRoute(writing: RuleWriting, rule: RoutingRule): DataMap {
  const { definitions, home } = writing;
  return {
    to: definitions.field(rule.destination, 'address', home) ?? ANY,
    via: definitions.field(rule.gateway, 'address', home),
    out: definitions.field(rule.interface, 'interface', home),
    metric: unlessEmpty(rule.metric),
    'may-fail': unlessEmpty(rule.mayFail),
    ...closing(writing, rule),
  };
}
