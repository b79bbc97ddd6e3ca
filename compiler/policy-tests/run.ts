/** Proves the claims that a policy makes about itself, over all packets, or finds a packet that disproves one. */
import { exampleText } from '../analysis/describe/text.js';
import type { Example } from '../analysis/example.js';
import { findPacket, type Decision, type Question } from '../analysis/query.js';
import type { Budget } from '../analysis/sets/algebra.js';
import { AnalysisLimitError } from '../analysis/sets/nodes.js';
import { nameRules, type RuleReference } from '../analysis/subject.js';
import type { CompileOptions } from '../compile.js';
import { Diagnostics, PolicyError, type SourcePosition } from '../diagnostic.js';
import { FAMILIES } from '../model/ip.js';
import type { Policy } from '../model/objects.js';
import type { PolicyTest } from '../model/policy-tests.js';
import { Addresses } from '../resolve/addresses.js';
import { NO_EXTERNALS } from '../resolve/externals.js';
import type { ResolvedFirewall } from '../resolve/resolved.js';
import { Scope } from '../resolve/scope.js';
import { findUnits, type Unit } from '../resolve/units.js';
import { questionOf } from './question.js';

export interface TestResult extends SourcePosition {
  readonly name: string;
  readonly firewall: string;
  /** A test that cannot be read or decided has not passed. */
  readonly passed: boolean;
  /** One line that names the test and, if it has not passed, says why. */
  readonly message: string;
  /** A packet that disproves the claim, and the rule that decides it. */
  readonly example?: Example;
  readonly rule?: RuleReference;
}

/** The tests that concern one firewall. `options` are those with which it was resolved. */
export function runPolicyTests(
  policy: Policy,
  firewall: ResolvedFirewall,
  options: CompileOptions & Budget = {},
): TestResult[] {
  const tests = (policy.tests ?? []).filter(({ firewalls }) => firewalls?.has(firewall.firewall.id) ?? true);
  if (tests.length === 0) return [];
  const { target = firewall.firewall.platform, externals = NO_EXTERNALS } = options;
  const [unit] = findUnits(policy, firewall.name) as [Unit];
  const scope = new Scope(policy, unit, target, externals, new Diagnostics());
  const families = FAMILIES.map((family) => new Addresses(scope, family));

  return tests.map((test) => {
    const result = { ...test.at, name: test.name, firewall: firewall.name };
    const failure = (reason: string): TestResult => ({
      ...result,
      passed: false,
      message: `the test "${test.name}" ${reason}`,
    });
    if (test.fault !== undefined) return failure(`cannot be read: ${test.fault}`);
    try {
      const questions = families.map((addresses) => ({ ...options, ...questionOf(addresses, test) }));
      const found = counterexample(firewall, test, questions);
      if (!found) return { ...result, passed: true, message: `the test "${test.name}" holds` };
      if (found === 'no packet') return failure('fails: no packet fits it on this firewall');
      const { example, rule, verdict } = found;
      return {
        ...failure(`fails: ${exampleText(example)}: ${verdict} by ${nameRules([rule])} (${rule.file}:${rule.line})`),
        example,
        rule,
      };
    } catch (error) {
      if (!(error instanceof PolicyError || error instanceof AnalysisLimitError)) throw error;
      return failure(`cannot be decided: ${error.message}`);
    }
  });
}

function counterexample(
  firewall: ResolvedFirewall,
  test: PolicyTest,
  questions: readonly Question[],
): Decision | 'no packet' | undefined {
  const find = (passes: boolean, spoofed: boolean): Decision | undefined =>
    questions.reduce<Decision | undefined>(
      (found, question) => found ?? findPacket(firewall, { ...question, spoofed }, passes),
      undefined,
    );
  if (test.expect === 'deny') {
    const passing = find(true, test.spoofed ?? true);
    // An honest packet makes the clearer example.
    return passing && (find(true, false) ?? passing);
  }
  for (const spoofed of test.spoofed === undefined ? [false, true] : [test.spoofed]) {
    const stopped = find(false, spoofed);
    if (stopped ?? find(true, spoofed)) return stopped;
  }
  return 'no packet';
}
