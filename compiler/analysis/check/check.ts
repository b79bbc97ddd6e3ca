import { resolveFirewall, type CompileOptions } from '../../compile.js';
import { Diagnostics, type Diagnostic } from '../../diagnostic.js';
import { seenFrom } from '../../model/lookup.js';
import type { Policy } from '../../model/objects.js';
import type { NatRule, NatRuleSet, PolicyRule, PolicyRuleSet } from '../../model/rules.js';
import { runPolicyTests, type TestResult } from '../../policy-tests/run.js';
import type { ResolvedFirewall } from '../../resolve/resolved.js';
import { activeUnits, findUnits, ruleSetsOf, type Unit } from '../../resolve/units.js';
import { checkPaths } from '../paths/check.js';
import { topologyOf } from '../paths/topology.js';
import type { Budget } from '../sets/algebra.js';
import { AnalysisLimitError } from '../sets/nodes.js';
import { FINDING_KINDS, type Finding } from './finding.js';
import { checkRules } from './rules.js';
import { testFinding } from './tests.js';
import { findUnused } from './unused.js';
import { applyWaivers, type Sorted } from './waivers.js';

export interface CheckOptions extends CompileOptions, Budget {
  /** The firewalls to give findings about. By default every active one, and unused objects as well. */
  readonly firewalls?: readonly string[];
  /** The ids of the only rules that findings are needed about. There may still be some about others. */
  readonly rules?: ReadonlySet<string>;
  /** Is told as the work on each firewall begins. */
  readonly onFirewall?: (name: string, index: number, count: number) => void;
}

export interface CheckResult extends Sorted {
  /** Each test of the policy on each firewall. Those that have not passed are findings too. */
  readonly tests: TestResult[];
  /** With an error, some firewall has not been checked. */
  readonly diagnostics: Diagnostic[];
}

export function checkPolicy(policy: Policy, options: CheckOptions = {}): CheckResult {
  const diagnostics = new Diagnostics();
  const active = activeUnits(policy);
  const byName = (units: readonly Unit[]): Map<string, Unit> => new Map(units.map((unit) => [unit.name, unit]));
  const chosen = byName(
    options.firewalls?.flatMap((name) => diagnostics.attempt(() => findUnits(policy, name)) ?? []) ?? active,
  );
  const units = byName([...active, ...chosen.values()]);

  const resolved = [...units.keys()].flatMap((name) => {
    const { firewall, diagnostics: found } = resolveFirewall(policy, name, options);
    if (chosen.has(name)) for (const each of found) diagnostics.add(each.severity, each, each.message);
    return firewall ?? [];
  });
  const withinLimits = ({ firewall, name }: ResolvedFirewall, work: () => Finding[]): Finding[] => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof AnalysisLimitError)) throw error;
      diagnostics.add('error', firewall.at, `firewall "${name}": ${error.message}`);
      return [];
    }
  };

  const topology = topologyOf(resolved, [...units.values()]);
  const found = topology.firewalls.flatMap((firewall, index, { length }) => {
    options.onFirewall?.(firewall.name, index, length);
    const unit = chosen.get(firewall.name);
    return [
      ...withinLimits(firewall, () =>
        unit ? checkRules(firewall, ruleSetsInUse(policy, unit), options, options.rules) : [],
      ),
      ...withinLimits(firewall, () => checkPaths(topology, firewall, (name) => chosen.has(name), options)),
    ];
  });
  const all = [...found, ...(options.firewalls ? [] : findUnused(policy))].sort(byImportance);
  const { findings, waived } = applyWaivers(policy, chosen, all, diagnostics);
  const tests = resolved.flatMap((firewall) =>
    chosen.has(firewall.name) ? runPolicyTests(policy, firewall, options) : [],
  );
  const failures = tests.filter(({ passed }) => !passed).map(testFinding);
  return { findings: [...failures, ...findings], waived, tests, diagnostics: diagnostics.all };
}

const KIND_ORDER = Object.keys(FINDING_KINDS);

function byImportance(a: Finding, b: Finding): number {
  const rank = ({ severity, kind }: Finding): number =>
    (severity === 'warning' ? 0 : KIND_ORDER.length) + KIND_ORDER.indexOf(kind);
  return rank(a) - rank(b) || a.line - b.line || (a.position ?? 0) - (b.position ?? 0);
}

/** The top rule sets, and those that their enabled rules lead to. */
function ruleSetsInUse(policy: Policy, unit: Unit): (PolicyRuleSet | NatRuleSet)[] {
  const own = ruleSetsOf(unit).filter((ruleSet) => ruleSet.kind !== 'routing');
  const inUse = new Set(own.filter(({ top }) => top));
  const targetOf = (rule: PolicyRule | NatRule): string | undefined =>
    'action' in rule ? ('ruleSet' in rule.action ? rule.action.ruleSet.id : undefined) : rule.branch?.id;
  const { bindings } = seenFrom(policy, unit.firewall, unit.cluster);
  for (const { rules } of inUse) {
    for (const rule of rules) {
      const id = targetOf(rule) ?? '';
      const target = rule.disabled ? undefined : policy.objects.get(bindings?.get(id) ?? id);
      if (target?.kind !== 'policy' && target?.kind !== 'nat') continue;
      const isReplaced =
        !own.includes(target) && [unit.firewall, unit.cluster].some((machine) => machine?.ruleSets.includes(target));
      inUse.add((isReplaced && own.find(({ kind, name }) => kind === target.kind && name === target.name)) || target);
    }
  }
  return [...inUse];
}
