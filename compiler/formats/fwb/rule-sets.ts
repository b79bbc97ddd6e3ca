import { Diagnostics, PolicyError } from '../../diagnostic.js';
import type { Family } from '../../model/ip.js';
import type { PolicyRule, RuleBase, RuleSet } from '../../model/rules.js';
import type { XmlElement } from '../xml.js';
import { readNatRule, readRoutingRule } from './network-rules.js';
import { IRRELEVANT_RULE_OPTIONS } from './options.js';
import { readPlatformOptions } from './platform-options.js';
import { readPolicyRule } from './policy-rules.js';
import { isBefore, readRuleBase, type RuleContext } from './rule-parts.js';
import { Attributes, childrenOf, idOf, named, Options, referenceTo } from './values.js';

interface Found {
  readonly element: XmlElement;
  readonly name: string;
  readonly nested: boolean;
}

type RuleReader<Rule> = (element: XmlElement, base: RuleBase, options: Options, context: RuleContext) => Rule;

/** Every rule set of a firewall or cluster, wherever the file's version keeps it. */
export function readRuleSets(owner: XmlElement, version: readonly number[], firewallOptions: Options): RuleSet[] {
  const found = childrenOf(owner, 'Policy', 'NAT', 'Routing').flatMap((element) =>
    withNested(element, named(element).name, false),
  );
  const ruleSetIds = new Map(found.map(({ element, name }) => [name, idOf(element)]));
  const platform = new Attributes(owner).text('platform').toLowerCase();
  return found.map((ruleSet) => readRuleSet(ruleSet, owner, { version, platform, firewallOptions, ruleSetIds }));
}

/** Until version 6, a branch's rules were written inside the branching rule. */
function withNested(element: XmlElement, name: string, nested: boolean): Found[] {
  const inner = element.children.flatMap((rule) =>
    childrenOf(rule, element.tag).flatMap((branch) => {
      const branchName = new Options(rule).text('branch_name') || `${name}_${rule.attributes.position ?? 0}`;
      return withNested(branch, branchName, true);
    }),
  );
  return [{ element, name, nested }, ...inner];
}

function readRuleSet({ element, name, nested }: Found, owner: XmlElement, context: RuleContext): RuleSet {
  const diagnostics = new Diagnostics();
  const attributes = new Attributes(element);
  const flag = (attribute: string): boolean | undefined => diagnostics.attempt(() => attributes.boolean(attribute));
  // Until version 10 the name said which rule set is the top one. The paper's listings give no names.
  const topByName = name === element.tag && (isBefore(context.version, [10]) || element.attributes.name === undefined);
  const top = !nested && (flag('top_rule_set') ?? topByName);
  const families: Family[] = !flag('ipv6_rule_set') ? [4] : flag('ipv4_rule_set') ? [4, 6] : [6];
  const common = { ...named(element), name, top, families };

  if (element.tag === 'NAT') {
    const written = readRules(element, readNatRule, context, diagnostics);
    const isDormant = context.platform === 'ipfw' && !context.firewallOptions.text('glacis_nat_order');
    if (isDormant && written.some(({ disabled }) => !disabled)) {
      const advice = 'to have them apply, set the option glacis_nat_order to split';
      diagnostics.add(
        'warning',
        element.at,
        `Firewall Builder compiles no NAT for ipfw, so these rules stay off; ${advice}`,
      );
    }
    const rules = isDormant ? written.map((rule) => ({ ...rule, disabled: true })) : written;
    return { kind: 'nat', ...common, rules, diagnostics: diagnostics.all };
  }
  if (element.tag === 'Routing') {
    const rules = readRules(element, readRoutingRule, context, diagnostics);
    return { kind: 'routing', ...common, rules, diagnostics: diagnostics.all };
  }
  const own = readRules(element, readPolicyRule, context, diagnostics);
  const first = top ? readInterfacePolicies(owner, context, diagnostics) : [];
  const rules = first.length === 0 ? own : [...first, ...own].map((rule, position) => ({ ...rule, position }));
  const listed = context.firewallOptions.text('ipt_mangle_only_rulesets').split(/\s+/).includes(name);
  const declared = diagnostics.attempt(() => new Options(element).flag('mangle_only_rule_set')) ?? false;
  const markingOnly = declared || (listed && isBefore(context.version, [15]));
  return { kind: 'policy', ...common, markingOnly, rules, diagnostics: diagnostics.all };
}

/** Until 2.1.2 each interface had rules of its own, which came before the firewall's. */
function readInterfacePolicies(owner: XmlElement, context: RuleContext, diagnostics: Diagnostics): PolicyRule[] {
  return childrenOf(owner, 'Interface').flatMap((device) =>
    childrenOf(device, 'InterfacePolicy')
      .flatMap((policy) => readRules(policy, readPolicyRule, context, diagnostics))
      .map((rule) => ({ ...rule, interface: { negated: false, objects: [referenceTo(device)] } })),
  );
}

function readRules<Rule extends RuleBase>(
  ruleSet: XmlElement,
  read: RuleReader<Rule>,
  context: RuleContext,
  diagnostics: Diagnostics,
): Rule[] {
  const ruleTag = `${ruleSet.tag.replace('Interface', '')}Rule`;
  const positions = new Set<number>();
  const readOne = (element: XmlElement, index: number): Rule => {
    if (element.tag !== ruleTag)
      throw new PolicyError(element.at, `<${element.tag}> does not belong in <${ruleSet.tag}>`);
    const position = new Attributes(element).number('position', 2 ** 31 - 1) ?? index;
    if (positions.has(position)) {
      diagnostics.add('warning', element.at, `two rules have position ${position}; they apply in the file's order`);
    }
    positions.add(position);
    const options = new Options(element);
    const base = { ...readRuleBase(element, position), platform: readPlatformOptions(options, context.platform) };
    const rule = read(element, base, options, context);
    const ignored = rule.disabled ? [] : options.ignored(IRRELEVANT_RULE_OPTIONS);
    if (ignored.length > 0)
      diagnostics.add('warning', options.at, `rule ${position}: ignored options: ${ignored.join(', ')}`);
    return rule;
  };
  const rules = ruleSet.children
    .filter(({ tag }) => tag !== 'RuleSetOptions')
    .flatMap((element, index) => {
      // A fault in a disabled rule is nobody's concern.
      const sink = /^true$/i.test(element.attributes.disabled ?? '') ? new Diagnostics() : diagnostics;
      return sink.attempt(() => readOne(element, index), `rule ${element.attributes.position ?? index}`) ?? [];
    });
  return rules.sort((a, b) => a.position - b.position);
}
