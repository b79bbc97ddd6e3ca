import { bound } from '../../conditions/bounds.js';
import { all, interfaceIs, not, pathIs, protocolIs, valueIn } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../../conditions/condition.js';
import { addressField, portField, type End } from '../../conditions/fields.js';
import { PolicyError } from '../../diagnostic.js';
import { isBsd } from '../../model/platforms.js';
import { contains, covers, normalize, span } from '../../model/ranges.js';
import { NAT_STAGES, type Field, type NatRule, type NatRuleSet } from '../../model/rules.js';
import { PROTOCOL, type PortRange, type Transport } from '../../model/services.js';
import { customAction, logEffects } from '../actions.js';
import type { Addresses } from '../addresses.js';
import { originOf, type Lists } from '../lists.js';
import { isThisFirewall } from '../places.js';
import { COUNT, type Action, type Effect, type Rule, type Translation } from '../resolved.js';
import { poolOf } from '../translations.js';
import { checkOutbound, plainMatch } from './match.js';

type NatStage = (typeof NAT_STAGES)[number] | 'nat';

interface Step extends Pick<Rule, 'match' | 'action'> {
  readonly effects?: readonly Effect[];
  /** An earlier stage has counted, logged and limited the packet for this rule. */
  readonly seenBefore: boolean;
}

const TRANSPORTS = ['tcp', 'udp'] as const;

export function resolvePlainNat(addresses: Addresses, lists: Lists): void {
  const { scope } = addresses;

  /** `pinned`: this rule, or one that led here, names its stage. */
  const stepsOf = (rule: NatRule, stage: NatStage, pinned: boolean): Step[] => {
    if (rule.stage && stage === 'nat') throw new PolicyError(rule.at, '"stage" needs the NAT order split');
    if (rule.stage ? rule.stage !== stage : stage === 'snat-input' && !pinned) return [];
    if (changes(rule, 'source') || changes(rule, 'destination')) return translate(addresses, rule, stage, pinned);
    const lateOnly = rule.outInterface !== undefined && rule.paths?.join() !== 'output';
    if (stage === 'dnat' && lateOnly && !pinned) return [];
    if (!pinned) checkOutbound(rule, stage);
    const match = plainMatch(addresses, rule, stage);
    const seenBefore = stage === 'snat' && !pinned && !lateOnly;
    return match === NEVER ? [] : [{ match, seenBefore, ...passOn(rule, stage, pinned) }];
  };

  const passOn = (rule: NatRule, stage: NatStage, pinned: boolean): Pick<Step, 'action' | 'effects'> => {
    const { instead } = rule;
    if (instead?.kind === 'custom') return customAction(scope, instead.code, rule.at);
    if (instead?.kind === 'continue' || instead?.kind === 'return') return { action: { kind: instead.kind } };
    if (!rule.branch) return { action: { kind: 'accept' } };
    if (instead && rule.limits?.length) throw new PolicyError(rule.at, '"goto" cannot have a limit');
    const target = lists.target(rule.branch, 'nat');
    const variant = pinned ? stage : `${stage}/any`;
    const list = lists.branch<NatRule>(rule, target, variant, (inner) => resolveRule(inner, target, stage, pinned));
    return { action: { kind: instead ? 'goto' : 'branch', list } };
  };

  const resolveRule = (rule: NatRule, ruleSet: NatRuleSet, stage: NatStage, pinned: boolean): Rule[] => {
    const translates = changes(rule, 'source') || changes(rule, 'destination');
    const action = rule.branch ? 'branch' : translates ? 'translate' : (rule.instead?.kind ?? 'no-nat');
    const origin = originOf(rule, ruleSet, action);
    return stepsOf(rule, stage, pinned || rule.stage !== undefined).map(({ seenBefore, effects = [], ...step }) => {
      if (seenBefore && rule.limits?.length)
        throw new PolicyError(rule.at, 'a NAT rule with a limit must work in one stage; give it a "stage"');
      const once = seenBefore ? [] : [COUNT, ...logEffects(scope, rule, ruleSet)];
      return { ...step, origin, limits: rule.limits ?? [], effects: [...once, ...effects] };
    });
  };

  for (const stage of scope.options.natOrder === 'split' ? NAT_STAGES : (['nat'] as const)) {
    for (const ruleSet of lists.top('nat'))
      lists.append(
        stage,
        lists.resolve<NatRule>(ruleSet, (rule) => resolveRule(rule, ruleSet, stage, false)),
      );
  }
}

function changes(rule: NatRule, end: End): boolean {
  if (end === 'destination') return (rule.translatedDestination ?? rule.destinationPorts) !== undefined;
  return rule.masquerade || (rule.translatedSource ?? rule.sourcePorts) !== undefined;
}

function translate(addresses: Addresses, rule: NatRule, stage: NatStage, pinned: boolean): Step[] {
  const early = stage === 'dnat' || stage === 'nat';
  const [newSource, newDestination] = [changes(rule, 'source'), changes(rule, 'destination')];
  if (rule.stage && (rule.stage === 'dnat' ? newSource : newDestination))
    throw new PolicyError(rule.at, `this translation does not happen in the stage ${rule.stage}`);
  if (stage === 'dnat' ? !newDestination : !early && !newSource) return [];
  if (!pinned) checkOutbound(rule, stage);
  const written = plainMatch(addresses, rule, stage);
  const source = targetOf(addresses, rule, rule.translatedSource, 'source');
  const destination = targetOf(addresses, rule, rule.translatedDestination, 'destination');
  if (!source || !destination || written === NEVER) return [];

  return transportsOf(rule, written).map((transport): Step => {
    const translation = (to: Translation['to'], range: PortRange | undefined): Translation => {
      if (range && to.kind === 'network')
        throw new PolicyError(rule.at, 'a rule that maps one network to another cannot translate ports too');
      return {
        to,
        ports: range && transport && { transport, range },
        random: rule.random,
        persistent: rule.persistent,
      };
    };
    const protocol = transport ? protocolIs(PROTOCOL[transport]) : ALWAYS;
    const sources = (when: Condition): Extract<Action, { kind: 'translate' }>['sources'] =>
      newSource && stage !== 'dnat' ? [{ when, translation: translation(source.to, rule.sourcePorts) }] : [];
    if (early) {
      const leaves = source.to.kind === 'interface' ? not(pathIs('input')) : ALWAYS;
      const action: Action = {
        kind: 'translate',
        destination: newDestination ? translation(destination.to, rule.destinationPorts) : undefined,
        sources: sources(all([source.when, leaves, not(interfaceIs('out', ['lo']))])),
      };
      return { match: all([written, protocol]), action, seenBefore: false };
    }
    // By now the destination has been translated, so a rule that changes both ends knows its packets by the new one.
    const { destinationPorts: ports } = rule;
    const { to } = destination;
    if (to.kind === 'interface') throw new PolicyError(rule.at, 'a redirected packet keeps its source');
    const remaining = { ...rule, destination: 'range' in to ? undefined : rule.destination };
    const current = all([
      plainMatch(addresses, ports ? { ...remaining, service: undefined } : remaining, stage),
      'range' in to ? valueIn(addressField('destination', addresses.family), to.members ?? [to.range]) : ALWAYS,
      ports && transport ? valueIn(portField('destination', transport), span(...ports)) : protocol,
    ]);
    const action: Action = { kind: 'translate', sources: sources(ALWAYS) };
    return { match: all([current, source.when]), action, seenBefore: newDestination };
  });
}

/** A change of ports is one rule for each protocol. Any other translation is one rule for all. */
function transportsOf(rule: NatRule, match: Condition): (Transport | undefined)[] {
  if (!rule.sourcePorts && !rule.destinationPorts) return [undefined];
  const protocols = bound(match, 'protocol');
  if (!protocols || !covers([...span(PROTOCOL.tcp), ...span(PROTOCOL.udp)], protocols))
    throw new PolicyError(rule.at, 'to translate ports, the rule needs a "service" that is TCP or UDP');
  return TRANSPORTS.filter((transport) => contains(protocols, BigInt(PROTOCOL[transport])));
}

/** What an end becomes, and for which packets. Nothing if the rule has no address of this family to give. */
function targetOf(
  addresses: Addresses,
  rule: NatRule,
  field: Field | undefined,
  end: End,
): { to: Translation['to']; when: Condition } | undefined {
  const { scope } = addresses;
  const always = (to: Translation['to']): { to: Translation['to']; when: Condition } => ({ to, when: ALWAYS });
  const refuse = (problem: string): PolicyError => new PolicyError(rule.at, `the translated ${end} ${problem}`);
  const masquerade = end === 'source' && rule.masquerade;
  if (!field) return always({ kind: masquerade ? 'interface' : 'same' });
  if (masquerade) throw refuse('is given twice: by "snat" and by "masquerade"');
  const objects = scope.leaves(field, 'address');
  if (field.negated || objects.length === 0) throw refuse(field.negated ? 'cannot be negated' : 'is empty');
  if (objects.every((object) => isThisFirewall(scope, object))) return always({ kind: 'interface' });

  const places = addresses.places(field, { sharedOnly: true }).filter(({ autoconfigured }) => !autoconfigured);
  const [first, second] = places;
  if (!first) return undefined;
  if (end === 'source' && first.set && first.on && !second)
    return { to: { kind: 'interface' }, when: interfaceIs('out', [first.on.device]) };
  if (places.some(({ range }) => !range)) throw refuse('must be a fixed IP address');
  const members = normalize(places.flatMap(({ range }) => (range ? [range] : [])));
  const [range, apart] = members;
  if (apart && (end === 'source' ? scope.target === 'pf' : isBsd(scope.target))) return always(poolOf(members));
  if (!range || apart) throw refuse('is one pool, so its addresses must be consecutive');
  return always({ kind: first.shape === 'network' && !second && range[0] < range[1] ? 'network' : 'pool', range });
}
