import type { TestResult } from '../../policy-tests/run.js';
import type { Finding } from './finding.js';

/** A test that has not passed. Its place is the test's, and its rule is the one that decided the example. */
export function testFinding({ name, firewall, file, line, message, rule, example }: TestResult): Finding {
  return {
    kind: 'test',
    severity: 'warning',
    firewall,
    ruleSet: rule?.ruleSet ?? null,
    position: rule?.position ?? null,
    id: name,
    file,
    line,
    message,
    related: rule && rule.position >= 0 ? [rule.position] : [],
    relatedRules: rule ? [{ firewall, ...rule }] : [],
    moreRelated: false,
    example: example ?? null,
  };
}
