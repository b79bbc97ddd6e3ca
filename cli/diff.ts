import type { FirewallDiff } from '../compiler/analysis/diff/change.js';
import { diffFirewalls } from '../compiler/analysis/diff/diff.js';
import { diffText } from '../compiler/analysis/diff/text.js';
import { printJson, printLines, subjectsOf, withinLimits } from './analysis.js';
import { loadPolicy, type Selection } from './load.js';
import { during, step } from './progress.js';

export interface DiffFlags extends Selection {
  readonly limit?: number;
  readonly all?: boolean;
  readonly json?: boolean;
}

type Result = { readonly firewall: string } & (
  ({ readonly status: 'equal' | 'changed' } & FirewallDiff) | { readonly status: 'added' | 'removed' | 'error' }
);

const ABSENCES = {
  added: 'Only the new policy has this firewall.',
  removed: 'Only the old policy has this firewall.',
  error: 'Not compared, because of errors.',
};

export async function diff(oldPath: string, newPath: string, flags: DiffFlags): Promise<void> {
  const [oldFile, newFile] = [await loadPolicy(oldPath, flags.firewall), await loadPolicy(newPath, flags.firewall)];
  if (!oldFile || !newFile) return;
  let old = subjectsOf(oldFile, flags.target);
  const now = subjectsOf(newFile, flags.target);
  // Two files with one firewall each are about the same one, whatever they call it.
  if (old.size === 1 && now.size === 1) old = new Map([[[...now.keys()].join(), [...old.values()][0]]]);

  const results = [...new Set([...now.keys(), ...old.keys()])].map((firewall, index, { length }): Result => {
    if (!old.has(firewall) || !now.has(firewall)) return { firewall, status: old.has(firewall) ? 'removed' : 'added' };
    const [before, after] = [old.get(firewall), now.get(firewall)];
    const found = during(
      step('Comparing', firewall, index, length),
      () => before && after && withinLimits(after, () => diffFirewalls(before, after, { limit: flags.limit })),
    );
    return found ? { firewall, status: found.equal ? 'equal' : 'changed', ...found } : { firewall, status: 'error' };
  });
  const equal = results.every(({ status }) => status === 'equal');
  if (!equal) process.exitCode ||= 1;
  if (flags.json) return printJson({ equal, firewalls: results });

  // Firewalls that change alike, as those of one template do, are told once.
  const alike = new Map<string, { names: string[]; lines: string[] }>();
  for (const result of results) {
    const lines = 'changes' in result ? diffText(result, flags.all) : [ABSENCES[result.status]];
    const key = lines.join('\n');
    if (!alike.get(key)?.names.push(result.firewall)) alike.set(key, { names: [result.firewall], lines });
  }
  printLines(
    [...alike.values()].flatMap(({ names, lines }) =>
      results.length === 1 ? lines : [`${names.join(', ')}:`, ...lines.map((line) => `  ${line}`)],
    ),
  );
}
