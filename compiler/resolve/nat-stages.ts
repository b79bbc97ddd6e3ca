import { all, any, interfaceIs, not, pathIs, valueIn } from '../conditions/build.js';
import { ALWAYS, NEVER, type Condition, type Side } from '../conditions/condition.js';
import { addressField, portField } from '../conditions/fields.js';
import { PolicyError } from '../diagnostic.js';
import { span } from '../model/ranges.js';
import type { Field, NatRule, NatRuleSet } from '../model/rules.js';
import type { Addresses } from './addresses.js';
import { chooseInterfaces, interfaceCondition } from './interfaces.js';
import { originOf, type Lists } from './lists.js';
import { portTranslations, type PortTranslation } from './nat-ports.js';
import { isThisFirewall } from './places.js';
import { COUNT, type Action, type Rule, type Translation } from './resolved.js';
import { timeMatch } from './times.js';
import { destinationTarget, sourceChoices } from './translations.js';
import { withZones } from './zones.js';

type NatStage = 'nat' | 'dnat' | 'snat';
type Step = Pick<Rule, 'match' | 'action'> & { readonly counted: boolean };

const SENT = pathIs('output');

export function resolveNatStages(addresses: Addresses, lists: Lists): void {
  const resolveRule = (written: NatRule, ruleSet: NatRuleSet, stage: NatStage): Rule[] => {
    const rule = withZones(addresses, written);
    const branch = rule.branch && lists.target(rule.branch, 'nat');
    const translates = rule.translatedSource ?? rule.translatedDestination ?? rule.translatedService;
    if (branch && translates) addresses.scope.warn(rule.at, 'a branch ignores its translated fields');
    const steps = portTranslations(addresses, branch ? { ...rule, translatedService: undefined } : rule).flatMap(
      (ports): Step[] => {
        if (translates && !branch) return translate(addresses, rule, ports, stage);
        const action: Action = branch
          ? {
              kind: 'branch',
              list: lists.branch<NatRule>(rule, branch, stage, (inner) => resolveRule(inner, branch, stage)),
            }
          : { kind: 'accept' };
        return passOn(addresses, rule, ports, stage, action);
      },
    );
    const origin = originOf(rule, ruleSet, branch ? 'branch' : translates ? 'translate' : 'no-nat');
    const time = timeMatch(addresses.scope, rule.time);
    return steps.map(({ match, action, counted }) => ({
      origin,
      match: all([match, time]),
      limits: [],
      effects: counted ? [COUNT] : [],
      action,
    }));
  };

  for (const stage of addresses.scope.options.natOrder === 'split' ? (['dnat', 'snat'] as const) : (['nat'] as const)) {
    lists.append(
      stage,
      lists
        .top('nat')
        .flatMap((ruleSet) => lists.resolve<NatRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, stage))),
    );
  }
}

function via({ scope }: Addresses, field: Field | undefined, side: Side): Condition {
  if (!field) return ALWAYS;
  return all([
    interfaceCondition(chooseInterfaces(scope, field), side),
    side === 'in' && field.negated ? not(SENT) : ALWAYS,
  ]);
}

/** An exemption or a branch. It holds in each stage in which its fields can be known. */
function passOn(addresses: Addresses, rule: NatRule, ports: PortTranslation, stage: NatStage, action: Action): Step[] {
  if (stage === 'nat' && rule.outInterface) throw outboundUnknown(rule);
  if (stage === 'dnat' && rule.outInterface) return [];
  const source =
    stage === 'snat'
      ? lateSource(addresses, rule)
      : stage === 'nat'
        ? addresses.match(rule.source, 'source')
        : earlySource(addresses, rule, action.kind === 'branch');
  const match = all([
    source,
    addresses.match(rule.destination, 'destination'),
    ports.match,
    via(addresses, rule.inInterface, 'in'),
    via(addresses, rule.outInterface, 'out'),
  ]);
  return [{ match, action, counted: stage !== 'snat' || rule.outInterface !== undefined }];
}

function translate(addresses: Addresses, rule: NatRule, ports: PortTranslation, stage: NatStage): Step[] {
  const { scope, family } = addresses;
  const changesDestination = rule.translatedDestination !== undefined || ports.destination !== undefined;
  const changesSource = rule.translatedSource !== undefined || ports.source !== undefined;
  if (!changesDestination && !changesSource) return passOn(addresses, rule, ports, stage, { kind: 'accept' });
  if (rule.outInterface && (changesDestination || stage === 'nat')) throw outboundUnknown(rule);

  const flags = { random: rule.random, persistent: rule.persistent };
  const target = changesDestination ? destinationTarget(addresses, rule) : undefined;
  const choices = changesSource ? sourceChoices(addresses, rule, stage !== 'nat') : [];
  if ((changesDestination && !target) || (changesSource && choices.length === 0)) return [];
  const destination: Translation | undefined = target && { to: target, ports: ports.destination, ...flags };
  const sources = choices.map(({ when, to }) => ({ when, translation: { to, ports: ports.source, ...flags } }));
  for (const translation of [destination, ...sources.map((each) => each.translation)]) {
    if (translation?.to.kind === 'network' && translation.ports)
      throw new PolicyError(rule.at, 'a rule that maps one network to another cannot translate ports too');
  }
  const inbound = via(addresses, rule.inInterface, 'in');
  const original = all([
    addresses.match(rule.destination, 'destination', { sharedOnly: changesDestination }),
    ports.match,
    inbound,
  ]);

  if (stage === 'nat') {
    const loopback = interfaceIs(
      'out',
      scope.interfaces.flatMap((each) => (each.loopback ? [each.device] : [])).concat('lo'),
    );
    const paths = changesDestination && !scope.options.localNat ? not(SENT) : ALWAYS;
    const outside = sources.map(({ when, translation }) => ({
      when: all([when, not(loopback), translation.to.kind === 'interface' ? not(pathIs('input')) : ALWAYS]),
      translation,
    }));
    return [
      {
        match: all([paths, addresses.match(rule.source, 'source'), original]),
        action: { kind: 'translate', destination, sources: outside },
        counted: true,
      },
    ];
  }
  if (stage === 'dnat') {
    if (!destination) return [];
    return [
      {
        match: all([earlySource(addresses, rule, ['pool', 'same'].includes(destination.to.kind)), original]),
        action: { kind: 'translate', destination, sources: [] },
        counted: true,
      },
    ];
  }

  // By now the destination has been translated, so a rule that changes both ends must know its packets by the new one.
  const newAddress =
    rule.translatedDestination &&
    (destination?.to.kind === 'pool'
      ? valueIn(addressField('destination', family), destination.to.members ?? [destination.to.range])
      : addresses.match(rule.translatedDestination, 'destination'));
  const newPort =
    ports.destination &&
    valueIn(portField('destination', ports.destination.transport), span(...ports.destination.range));
  const current = changesDestination
    ? all([newAddress ?? addresses.match(rule.destination, 'destination'), newPort ?? ports.match, inbound])
    : original;
  const match = all([lateSource(addresses, rule), current, via(addresses, rule.outInterface, 'out')]);
  return sources.map(({ when, translation }) => ({
    match: all([match, when]),
    action: { kind: 'translate', sources: [{ when: ALWAYS, translation }] },
    counted: !changesDestination,
  }));
}

function outboundUnknown(rule: NatRule): PolicyError {
  return new PolicyError(
    rule.at,
    'this rule applies before the packet is routed, so it cannot depend on the outbound interface',
  );
}

/**
 * The source before routing. The firewall's own packets meet a rule only if it names the firewall or, with local NAT and
 * `withLocalNat`, if its "any" includes the firewall.
 */
function earlySource(addresses: Addresses, { source }: NatRule, withLocalNat: boolean): Condition {
  const { scope } = addresses;
  if (!source || source.negated) {
    const local = withLocalNat && scope.options.localNat && scope.options.firewallIsPartOfAny;
    return all([local ? ALWAYS : not(SENT), addresses.match(source, 'source')]);
  }
  const places = addresses.places(source);
  const sender = scope.leaves(source, 'address').some((object) => isThisFirewall(scope, object))
    ? ALWAYS
    : addresses.condition(
        places.filter((place) => ['own', 'range'].includes(addresses.roleOf(place))),
        'source',
      );
  const others = addresses.condition(
    places.filter((place) => addresses.roleOf(place) !== 'own'),
    'source',
  );
  return any([all([SENT, sender]), all([not(SENT), others])].filter((option) => option !== NEVER));
}

/** The source after routing, when the frame that brought the packet is gone. */
function lateSource(addresses: Addresses, rule: NatRule): Condition {
  const places = rule.source ? addresses.places(rule.source) : [];
  if (!places.some(({ mac }) => mac !== undefined)) return addresses.match(rule.source, 'source');
  if (places.some(({ range, set }) => !range && !set))
    throw new PolicyError(rule.at, 'source NAT cannot match a MAC address');
  addresses.scope.warn(rule.at, 'source NAT cannot match a MAC address, so only the IP address is matched');
  const listed = addresses.condition(
    places.map((place) => ({ ...place, mac: undefined })),
    'source',
  );
  return rule.source?.negated ? not(listed) : listed;
}
