import { withoutSecrets } from '../../compiler/address-list/index.js';
import type { Slot } from '../plan.js';
import type { Problem } from '../problems.js';
import type { Source } from './source.js';

export function sourceProblems(slot: Slot, source: Source): Problem[] {
  const { snapshot, failure, refreshedAtMs } = source;
  const problems = source.problems();
  const report = (kind: Problem['kind'], detail: string): void => {
    problems.push({ kind, subject: slot.label, detail: `${withoutSecrets(slot.source)}: ${detail}` });
  };
  if (!snapshot || failure) {
    const effect = snapshot
      ? `the addresses from ${new Date(refreshedAtMs).toISOString()} stay`
      : `it is empty${slot.blocks ? ', so the rules that block by it block nothing' : ''}`;
    const tableKind = snapshot ? 'table-stale' : 'table-never-loaded';
    const kind = slot.kind === 'table' ? tableKind : slot.kind === 'dns' ? 'dns-failed' : 'interfaces-unreadable';
    report(kind, `${failure ?? 'not read yet'}; ${effect}`);
  }
  if (snapshot?.badLineCount) {
    report('table-bad-lines', `${snapshot.badLineCount} skipped, first on line ${snapshot.badLines?.[0]}`);
  }
  return problems;
}
