import { PolicyError } from '../../diagnostic.js';
import { isAppliance, isBsd, isCisco } from '../../model/platforms.js';
import type { PolicyAction, PolicyRule, RouteOption, RuleBase } from '../../model/rules.js';
import type { XmlElement } from '../xml.js';
import { readLimits, readLog, readRejection } from './options.js';
import { checkFields, isBefore, readBranch, readField, type RuleContext } from './rule-parts.js';
import { Attributes, childrenOf, type Options } from './values.js';

// prettier-ignore
const ACTIONS = [
  'Accept', 'Deny', 'Drop', 'Reject', 'Accounting', 'Continue', 'Return', 'Branch', 'Pipe', 'Custom',
  'Tag', 'Classify', 'Route', 'Scrub', 'Skip', 'Modify',
] as const;
type ActionName = (typeof ACTIONS)[number];

const DIRECTIONS = { Inbound: 'in', Outbound: 'out', Both: 'both' } as const;

export function readPolicyRule(
  element: XmlElement,
  base: RuleBase,
  options: Options,
  context: RuleContext,
): PolicyRule {
  checkFields(element, ['Src', 'Dst'], ['Srv', 'Itf', 'When', 'PolicyRuleOptions', 'Policy']);
  const attributes = new Attributes(element);
  const action = attributes.choice('action', ACTIONS);
  if (!action) throw new PolicyError(element.at, 'action is missing');
  // Tag, Classify and Route were actions until version 21, and are options of any action since.
  const has = (asAction: ActionName, asOption: string): boolean => options.flag(asOption) || action === asAction;
  const service = readField(element, 'Srv');
  // On a PIX, only a rule that names a service can open the device's own management.
  const leavesManagementShut = isAppliance(context.platform) && action === 'Accept' && !service;
  return {
    source: readField(element, 'Src'),
    destination: readField(element, 'Dst'),
    service,
    interface: readField(element, 'Itf'),
    time: readField(element, 'When'),
    direction: DIRECTIONS[attributes.choice('direction', ['Inbound', 'Outbound', 'Both']) ?? 'Both'],
    action: readAction(action, element, options, context),
    stateless: options.flag('stateless') || wasStateless(action, element, context) || isCisco(context.platform),
    mirror: options.flag(context.platform === 'iosacl' ? 'iosacl_add_mirror_rule' : 'glacis_mirror') || undefined,
    firewallIsPartOfAny: readPartOfAny(options) ?? (leavesManagementShut ? false : undefined),
    log: attributes.flag('log') ? readLog(options) : undefined,
    limits: isBsd(context.platform) ? dormantLimits(options) : readLimits(options),
    tag: has('Tag', 'tagging') ? readTag(options) : undefined,
    classify: has('Classify', 'classification') ? readClass(options, context) : undefined,
    route: has('Route', 'routing') ? readRoute(options, context) : undefined,
    // Last, because V8 is slow to add fields to a copy.
    ...base,
  };
}

/** The compilers for the BSDs pass over these options of iptables, which the editor does not show there. */
function dormantLimits(options: Options): [] {
  if (readLimits(options).length > 0) options.dormant.push('the limits of iptables');
  return [];
}

function readAction(action: ActionName, element: XmlElement, options: Options, context: RuleContext): PolicyAction {
  const { platform, firewallOptions } = context;
  const acceptIf = (terminating: boolean): PolicyAction => ({ kind: terminating ? 'accept' : 'continue' });
  switch (action) {
    case 'Accept':
      return { kind: 'accept' };
    case 'Deny':
    case 'Drop':
      return { kind: 'deny' };
    case 'Continue':
      return { kind: 'continue' };
    case 'Return':
      return { kind: 'return' };
    case 'Pipe':
      if (platform !== 'ipfw' || !options.number('ipfw_pipe_port_num', 65535)) return { kind: 'pipe' };
      return { kind: 'custom', code: { ipfw: `divert ${options.number('ipfw_pipe_port_num', 65535)}` } };
    case 'Reject':
      return { kind: 'reject', with: readRejection(options) };
    case 'Accounting':
      return {
        kind: 'accounting',
        name: options.text('rule_name_accounting'),
        countReplies: options.flag('glacis_count_replies'),
      };
    case 'Branch':
      return {
        kind: 'branch',
        ruleSet: readBranch(element, options, context),
        alsoForMarking: options.flag('ipt_branch_in_mangle'),
      };
    case 'Custom': {
      const code = Object.entries({
        [platform]: options.text('custom_str'),
        nftables: options.text('glacis_nftables_action'),
      });
      return { kind: 'custom', code: Object.fromEntries(code.filter(([, text]) => text)) };
    }
    case 'Tag':
      return acceptIf(firewallOptions.flag('classify_mark_terminating') || options.flag('pf_tag_terminating'));
    case 'Classify':
      if (platform === 'pf') return acceptIf(options.boolean('pf_classify_terminating') ?? true);
      return acceptIf(
        platform === 'ipfw' || (platform === 'iptables' && firewallOptions.flag('classify_mark_terminating')),
      );
    case 'Route':
      return acceptIf(!(platform === 'iptables' && options.flag('ipt_continue')));
    case 'Scrub':
    case 'Skip':
    case 'Modify':
      throw new PolicyError(
        element.at,
        `the action ${action} has no defined meaning in a policy; use Continue or Custom`,
      );
  }
}

/** Before 2.1.12 only Accept and Tag looked at state, and files did not have to say so. */
function wasStateless(action: ActionName, element: XmlElement, { version }: RuleContext): boolean {
  const hasOptions = childrenOf(element, 'PolicyRuleOptions').length > 0;
  return isBefore(version, [2, 1, 12]) && hasOptions && action !== 'Accept' && action !== 'Tag';
}

/** This was a check box before it had three states, so "False" still means "as the firewall says". */
function readPartOfAny(options: Options): boolean | undefined {
  const name = 'firewall_is_part_of_any_and_networks';
  return /^false$/i.test(options.text(name)) ? undefined : options.boolean(name);
}

function readTag(options: Options): PolicyRule['tag'] {
  const value = options.reference('tagobject_id') ?? options.required('tagvalue', 'a tag', (text) => text);
  return { value, wholeConnection: options.flag('ipt_mark_connections') };
}

function readClass(options: Options, { platform }: RuleContext): string {
  const number = platform === 'ipfw' && options.number('ipfw_pipe_queue_num', 65535);
  if (number) return `${options.text('ipfw_classify_method') === '1' ? 'pipe' : 'queue'} ${number}`;
  return (platform === 'pf' && options.text('pf_classify_str')) || options.text('classify_str');
}

function readRoute(options: Options, { platform }: RuleContext): RouteOption {
  if (platform === 'pf' || platform === 'ipf') {
    const how = options.text(`${platform}_route_option`).toLowerCase();
    const mode = how.includes('reply') ? 'reply' : how.includes('copy') ? 'copy' : 'through';
    return {
      gateway: options.text(`${platform}_route_opt_addr`),
      device: options.text(`${platform}_route_opt_if`),
      mode,
    };
  }
  if (options.text('ipt_iif'))
    throw new PolicyError(options.at, "Route cannot change a packet's inbound interface (ipt_iif)");
  return {
    gateway: options.text('ipt_gw'),
    device: options.text('ipt_oif'),
    mode: options.flag('ipt_tee') ? 'copy' : 'through',
  };
}
