import type { NatRule, RoutingRule, RuleBase } from '../../model/rules.js';
import type { XmlElement } from '../xml.js';
import { checkFields, readBranch, readField, type RuleContext } from './rule-parts.js';
import { Attributes, type Options } from './values.js';

export function readNatRule(element: XmlElement, base: RuleBase, options: Options, context: RuleContext): NatRule {
  checkFields(
    element,
    ['OSrc', 'ODst', 'OSrv'],
    ['TSrc', 'TDst', 'TSrv', 'ItfInb', 'ItfOutb', 'When', 'NATRuleOptions', 'NAT'],
  );
  const action = new Attributes(element).choice('action', ['Translate', 'NATBranch', 'Branch']) ?? 'Translate';
  const [translatedSource, translatedService] = [readField(element, 'TSrc'), readField(element, 'TSrv')];
  const [translatedDestination, inbound, outbound] = ['TDst', 'ItfInb', 'ItfOutb'].map((name) =>
    readField(element, name),
  );
  // For pf the editor has one column of interfaces, and keeps it as the outbound one even for a redirection.
  const isRedirectOn =
    context.platform === 'pf' &&
    (translatedDestination ?? (translatedSource ? undefined : translatedService)) !== undefined;
  return {
    ...base,
    source: readField(element, 'OSrc'),
    destination: readField(element, 'ODst'),
    service: readField(element, 'OSrv'),
    inInterface: inbound ?? (isRedirectOn ? outbound : undefined),
    outInterface: isRedirectOn ? undefined : outbound,
    time: readField(element, 'When'),
    translatedSource,
    translatedDestination,
    translatedService,
    branch: action === 'Translate' ? undefined : readBranch(element, options, context),
    masquerade: options.flag('ipt_use_masq') && (translatedSource ?? translatedService) !== undefined,
    random: options.flag('ipt_nat_random'),
    persistent: options.flag('ipt_nat_persistent'),
  };
}

export function readRoutingRule(element: XmlElement, base: RuleBase, options: Options): RoutingRule {
  checkFields(element, ['RDst'], ['RGtw', 'RItf', 'RoutingRuleOptions', 'Routing']);
  return {
    ...base,
    destination: readField(element, 'RDst'),
    gateway: readField(element, 'RGtw'),
    interface: readField(element, 'RItf'),
    metric: new Attributes(element).number('metric', 2 ** 32 - 1) ?? 0,
    mayFail: options.flag('no_fail'),
  };
}
