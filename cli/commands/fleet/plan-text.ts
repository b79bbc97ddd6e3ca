import { diffText } from '../../../compiler/analysis/diff/text.js';
import { capital, someOf } from '../../../compiler/wording.js';
import type { Access, PlanGroup, PlanView } from '../../../controller/api.js';
import { byUrgency, CONCERNS, FEW_GROUPS, themesOf } from '../../../controller/plan-summary.js';
import { heading, plural, styled, table, type Style } from './output.js';

const FEW_FINDINGS = 10;
const FEW_THEMES = 30;
const ORDER = ['changed', 'failed', 'unchanged', 'inactive'];
const ACCESS: Record<Access['verdict'], [Style | undefined, string]> = {
  proved: [undefined, 'Controller access: proved'],
  conditional: ['yellow', 'Controller access: not proved'],
  'locked-out': ['red', 'Controller access: LOCKED OUT'],
  unknown: [undefined, 'Controller access: not checked'],
};

export function planText({ groups, tests }: PlanView, all = false): string[] {
  const sorted = [...groups].sort((a, b) => ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome));
  const isLong = !all && groups.filter(({ diff }) => diff).length > FEW_GROUPS;
  const failed = tests.failures.length;
  return [
    ...(isLong ? summaryText(groups) : sorted.flatMap((group) => groupText(group, all))),
    ...(tests.passed + failed === 0
      ? []
      : [styled(failed ? 'red' : undefined, `Tests: ${tests.passed} passed${failed ? `, ${failed} FAILED` : ''}.`)]),
  ];
}

/** Every firewall that needs a look and a few others in full, and then the traffic of them all. */
function summaryText(groups: readonly PlanGroup[]): string[] {
  const namesOf = (some: readonly PlanGroup[]): string =>
    someOf(
      some.flatMap(({ firewalls }) => firewalls),
      3,
    );
  const left = byUrgency(groups).filter(
    (group, rank) => rank >= FEW_GROUPS && group.diff && !Object.values(CONCERNS).some((test) => test(group)),
  );
  const [hidden, themes] = [new Set(left), themesOf(groups)];
  const rows = themes.slice(0, FEW_THEMES).map((it) => [it.kind, it.service, it.from, it.to, namesOf(it.groups)]);
  return [
    ...byUrgency(groups).flatMap((group) => (hidden.has(group) ? [] : groupText(group, false))),
    ...(left.length > 0 ? [styled('bold', `${namesOf(left)}: new rules; see --all.`)] : []),
    ...(rows.length > 0 ? ['', styled('bold', 'Across the fleet:')] : []),
    ...(rows.length > 0 ? table([heading('NOW', 'SERVICE', 'FROM', 'TO', 'FIREWALLS'), ...rows], '  ') : []),
    ...(themes.length > rows.length ? [`  and ${themes.length - rows.length} more: see --all`] : []),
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
    ...notes.map((note) => `${capital(note)}.`),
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
