import { diffText } from '../../../compiler/analysis/diff/text.js';
import type { Access, PlanGroup, PlanView } from '../../../controller/api.js';
import { plural, styled, type Style } from './output.js';
import { someOf } from '../../../compiler/wording.js';

const FEW_FINDINGS = 10;
const ORDER = ['changed', 'failed', 'unchanged', 'inactive'];
const ACCESS: Record<Access['verdict'], [Style | undefined, string]> = {
  proved: [undefined, 'Controller access: proved'],
  conditional: ['yellow', 'Controller access: not proved'],
  'locked-out': ['red', 'Controller access: LOCKED OUT'],
  unknown: [undefined, 'Controller access: not checked'],
};

export function planText({ groups, tests }: PlanView, all = false): string[] {
  const sorted = [...groups].sort((a, b) => ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome));
  const failed = tests.failures.length;
  return [
    ...sorted.flatMap((group) => groupText(group, all)),
    ...(tests.passed + failed === 0
      ? []
      : [styled(failed ? 'red' : undefined, `Tests: ${tests.passed} passed${failed ? `, ${failed} FAILED` : ''}.`)]),
  ];
}

function groupText({ firewalls, outcome, target, notes, access, diff, findings }: PlanGroup, all: boolean): string[] {
  const what = {
    changed: `new rules for ${target}`,
    unchanged: 'no change',
    failed: 'does not compile; keeps any rules that it has',
    inactive: 'inactive',
  }[outcome];
  const shown = all ? findings : findings.filter(({ severity }) => severity === 'warning').slice(0, FEW_FINDINGS);
  const hidden = findings.length - shown.length;
  const lines = [
    ...notes.map((note) => `${note.charAt(0).toUpperCase()}${note.slice(1)}.`),
    ...(diff ? diffText(diff, all) : []),
    ...(shown.length > 0 ? ['New findings:'] : []),
    ...shown.map(({ file, line, severity, message }) => `  ${file}:${line}: ${severity}: ${message}`),
    ...(hidden > 0 ? [`${plural(hidden, shown.length > 0 ? 'more finding' : 'new note')}: see --all.`] : []),
  ].map((line) => styled(undefined, line));
  if (access) {
    const [style, text] = ACCESS[access.verdict];
    lines.push(styled(style, `${[text, ...access.notes].join('; ')}.`));
  }
  const title = `${someOf(firewalls, all ? Infinity : 12)}: ${what}`;
  return [
    styled(outcome === 'changed' ? 'bold' : outcome === 'failed' ? 'red' : 'dim', title),
    ...lines.map((line) => `  ${line}`),
  ];
}
