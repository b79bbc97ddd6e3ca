import type { Diagnostic, SourcePosition } from '../../diagnostic.js';
import { exampleText } from '../describe/text.js';
import { nameRules } from '../subject.js';
import type { CheckResult } from './check.js';
import { FINDING_KINDS, type Finding } from './finding.js';

function locationOf({ file, line }: SourcePosition): object {
  const uri = file
    .split('/')
    .map((part) => encodeURIComponent(Buffer.from(part).toString()))
    .join('/');
  return {
    physicalLocation: {
      artifactLocation: { uri: file.startsWith('/') ? `file://${uri}` : uri },
      region: { startLine: line },
    },
  };
}

/** Square brackets would start a link, and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}

function resultOf(finding: Finding & { readonly reason?: string }): object {
  const { kind, severity, firewall, id, message, example, relatedRules, reason, path = [] } = finding;
  const text = `${firewall === null ? '' : `${firewall}: `}${message}${example ? `. For example: ${exampleText(example)}` : ''}`;
  return {
    ruleId: kind,
    ruleIndex: Object.keys(FINDING_KINDS).indexOf(kind),
    level: severity,
    message: messageOf(text),
    locations: [locationOf(finding)],
    relatedLocations: relatedRules
      .filter(({ position }) => position >= 0)
      .map((rule, index) => ({
        id: index + 1,
        ...locationOf(rule),
        message: messageOf(`${rule.firewall}: ${nameRules([rule])}`),
      })),
    partialFingerprints: { 'glacisFinding/v1': JSON.stringify([kind, firewall, id, ...path]) },
    suppressions: reason === undefined ? [] : [{ kind: 'inSource', ...(reason && { justification: reason }) }],
    properties: { firewall, ruleSet: finding.ruleSet, position: finding.position, example },
  };
}

/** The result as a SARIF 2.1.0 log. */
export function toSarif({ findings, waived, diagnostics }: CheckResult, version: string): object {
  const rules = Object.entries(FINDING_KINDS).map(([id, text]) => ({ id, shortDescription: { text } }));
  const notification = (each: Diagnostic): object => ({
    level: each.severity,
    message: messageOf(each.message),
    locations: [locationOf(each)],
  });
  const invocation = {
    executionSuccessful: diagnostics.every(({ severity }) => severity !== 'error'),
    toolExecutionNotifications: diagnostics.map(notification),
  };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'Glacis', version, rules } },
        invocations: [invocation],
        results: [...findings, ...waived].map(resultOf),
      },
    ],
  };
}
