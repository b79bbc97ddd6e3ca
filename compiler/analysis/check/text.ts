import { groupedBy } from '../../collections.js';
import { someOf } from '../../wording.js';
import { exampleText } from '../describe/text.js';
import type { CheckResult } from './check.js';
import type { Finding, FindingKind } from './finding.js';
import type { Sorted } from './waivers.js';

const FEW_NOTES = 3;
const FEW_NAMES = 3;

/** Findings as lines of text: every warning and, unless `all`, only the first few notes of each kind. */
export function findingsText(
  { findings: each, waived, tests = [] }: Sorted & Pick<Partial<CheckResult>, 'tests'>,
  all = false,
): string[] {
  const findings = together(each);
  const lines: string[] = [];
  const notes = new Map<FindingKind, number>();
  for (const finding of findings) {
    const isNote = finding.severity === 'note';
    if (isNote) notes.set(finding.kind, (notes.get(finding.kind) ?? 0) + 1);
    if (all || !isNote || notes.get(finding.kind)! <= FEW_NOTES) lines.push(...findingText(finding, all || !isNote));
  }
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  const warnings = findings.filter(({ severity }) => severity === 'warning').length;
  const kinds = [...notes].map(([kind, number]) => `${number} ${kind}`).join(', ');
  const totals = [
    count(warnings, 'warning'),
    count(findings.length - warnings, 'note') + (kinds && ` (${kinds})`),
    ...(tests.length > 0
      ? [`${tests.filter(({ passed }) => passed).length} of ${count(tests.length, 'test')} passed`]
      : []),
    ...(waived.length > 0 ? [`${waived.length} waived`] : []),
  ];
  const isCut = !all && [...notes.values()].some((number) => number > FEW_NOTES);
  return [...lines, `${totals.join(', ')}.${isCut ? ' Add --all to see every note.' : ''}`];
}

/** A rule that many firewalls share has its finding told once. */
function together(findings: readonly Finding[]): Finding[] {
  const alike = groupedBy(findings, ({ file, line, kind, severity, message }) => [
    [file, line, kind, severity, message].join('\n'),
  ]);
  return [...alike.values()].map(([first, ...others]) => {
    const names = [...new Set([first!, ...others].map(({ firewall }) => firewall ?? ''))];
    return names.length === 1 ? first! : { ...first!, firewall: someOf(names, FEW_NAMES) };
  });
}

function findingText(
  { file, line, severity, firewall, message, kind, example, path }: Finding,
  withExample: boolean,
): string[] {
  const where = path ? `, at "${path[0]}"` : '';
  return [
    `${file}:${line}: ${severity}: ${firewall === null ? '' : `${firewall}: `}${message} [${kind}]`,
    ...(example && withExample && kind !== 'test' ? [`    for example${where}: ${exampleText(example)}`] : []),
  ];
}
