import { PolicyError } from '../../diagnostic.js';
import type { Category, Policy, Reference } from '../../model/objects.js';
import type { Field, NatRule, PolicyRule, RoutingRule, RuleBase } from '../../model/rules.js';
import { capital } from '../../wording.js';
import { commentOf } from './leaves.js';
import type { Library } from './library.js';
import { limitOptions, logOptions, rejectionName } from './options.js';
import { element, optionList, type Element, type Value } from './xml.js';

export interface RuleWriting {
  readonly library: Library;
  /** As the rule's firewall sees it. */
  readonly policy: Policy;
  readonly platform: string;
  readonly ruleId: (rule: RuleBase) => string;
  readonly branchId: (reference: Reference, kind: 'policy' | 'nat') => string;
}

const DIRECTIONS = { in: 'Inbound', out: 'Outbound', both: 'Both' };

function fields(
  { library, policy }: RuleWriting,
  category: Category,
  byTag: Record<string, Field | undefined>,
): Element[] {
  return Object.entries(byTag).map(([tag, field]) =>
    element(tag, { neg: field?.negated ?? false }, library.refs(policy, field?.objects, category)),
  );
}

function common(writing: RuleWriting, rule: RuleBase): Record<string, Value> {
  return {
    id: writing.ruleId(rule),
    disabled: rule.disabled,
    position: rule.position,
    comment: commentOf(rule, rule.name),
  };
}

export function writePolicyRule(writing: RuleWriting, rule: PolicyRule): Element {
  const { kind } = rule.action;
  const attributes = {
    action: capital(kind),
    direction: DIRECTIONS[rule.direction],
    log: rule.log !== undefined,
  };
  return element('PolicyRule', { ...common(writing, rule), ...attributes }, [
    ...fields(writing, 'address', { Src: rule.source, Dst: rule.destination }),
    ...fields(writing, 'service', { Srv: rule.service }),
    ...fields(writing, 'address', { Itf: rule.interface }),
    ...fields(writing, 'time', { When: rule.time }),
    optionList('PolicyRuleOptions', {
      ...rule.platform,
      stateless: rule.stateless,
      [writing.platform === 'iosacl' ? 'iosacl_add_mirror_rule' : 'glacis_mirror']: rule.mirror,
      firewall_is_part_of_any_and_networks:
        rule.firewallIsPartOfAny === undefined ? undefined : Number(rule.firewallIsPartOfAny),
      ...actionOptions(writing, rule),
      ...(rule.log && logOptions(rule.log)),
      ...limitOptions(rule.limits, rule),
      ...markingOptions(writing, rule),
    }),
  ]);
}

function actionOptions({ branchId, platform }: RuleWriting, { action }: PolicyRule): Record<string, Value> {
  switch (action.kind) {
    case 'reject':
      return { action_on_reject: rejectionName(action.with) };
    case 'accounting':
      return { rule_name_accounting: action.name, glacis_count_replies: action.countReplies || undefined };
    case 'branch':
      return { branch_id: branchId(action.ruleSet, 'policy'), ipt_branch_in_mangle: action.alsoForMarking };
    case 'custom':
      return { custom_str: action.code[platform], glacis_nftables_action: action.code.nftables };
    default:
      return {};
  }
}

function markingOptions(
  { library, policy, platform }: RuleWriting,
  { tag, classify, route, at }: PolicyRule,
): Record<string, Value> {
  const tagId = (value: Reference | string): Value =>
    typeof value === 'string'
      ? library.leaf({ kind: 'tag', id: `tag ${value}`, name: value, comment: '', at, tag: value })
      : library.refs(policy, [value], 'service')[0]?.attributes.ref;
  const byOption = platform === 'pf' || platform === 'ipf';
  if (route?.mode === 'reply' && !byOption) throw new PolicyError(at, `replies cannot be routed on ${platform}`);
  const routing = byOption
    ? {
        [`${platform}_route_option`]: `route_${route?.mode}`,
        [`${platform}_route_opt_addr`]: route?.gateway,
        [`${platform}_route_opt_if`]: route?.device,
      }
    : { ipt_gw: route?.gateway, ipt_oif: route?.device, ipt_tee: route?.mode === 'copy' };
  return {
    ...(tag && { tagging: true, tagobject_id: tagId(tag.value), ipt_mark_connections: tag.wholeConnection }),
    ...(classify !== undefined && {
      classification: true,
      classify_str: classify,
      pf_classify_str: platform === 'pf' ? classify : undefined,
    }),
    ...(route && { routing: true, ...routing }),
  };
}

export function writeNatRule(writing: RuleWriting, rule: NatRule): Element {
  return element('NATRule', { ...common(writing, rule), action: rule.branch ? 'NATBranch' : 'Translate' }, [
    ...fields(writing, 'address', { OSrc: rule.source, ODst: rule.destination }),
    ...fields(writing, 'service', { OSrv: rule.service }),
    ...fields(writing, 'address', { TSrc: rule.translatedSource, TDst: rule.translatedDestination }),
    ...fields(writing, 'service', { TSrv: rule.translatedService }),
    ...fields(writing, 'address', { ItfInb: rule.inInterface, ItfOutb: rule.outInterface }),
    ...(rule.time ? fields(writing, 'time', { When: rule.time }) : []),
    optionList('NATRuleOptions', {
      ...rule.platform,
      branch_id: rule.branch && writing.branchId(rule.branch, 'nat'),
      ipt_use_masq: rule.masquerade || undefined,
      ipt_nat_random: rule.random || undefined,
      ipt_nat_persistent: rule.persistent || undefined,
    }),
  ]);
}

export function writeRoutingRule(writing: RuleWriting, rule: RoutingRule): Element {
  return element('RoutingRule', { ...common(writing, rule), metric: rule.metric }, [
    ...fields(writing, 'address', { RDst: rule.destination, RGtw: rule.gateway, RItf: rule.interface }),
    optionList('RoutingRuleOptions', { no_fail: rule.mayFail }),
  ]);
}
