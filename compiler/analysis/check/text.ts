import { exampleText } from '../describe/text.js';
import type { Finding, FindingKind } from './finding.js';
import type { Sorted } from './waivers.js';

const FEW_NOTES = 3;

/** Findings as lines of text: every warning and, unless `all`, only the first few notes of each kind. */
export function findingsText({ findings, waived }: Sorted, all = false): string[] {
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
    ...(waived.length > 0 ? [`${waived.length} waived`] : []),
  ];
  const isCut = !all && [...notes.values()].some((number) => number > FEW_NOTES);
  return [...lines, `${totals.join(', ')}.${isCut ? ' Add --all to see every note.' : ''}`];
}

function findingText(
  { file, line, severity, firewall, message, kind, example, path }: Finding,
  withExample: boolean,
): string[] {
  const where = path ? `, at "${path[0]}"` : '';
  return [
    `${file}:${line}: ${severity}: ${firewall === null ? '' : `${firewall}: `}${message} [${kind}]`,
    ...(example && withExample ? [`    for example${where}: ${exampleText(example)}`] : []),
  ];
}
