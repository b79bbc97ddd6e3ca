import type { Artifact } from '../messages.js';

export const pfTableOf = (slot: { readonly name: string }): string => `glacis_${slot.name}`;

export function pfRuleset({ files }: Pick<Artifact, 'files'>): string {
  const text = files.find(({ name }) => name === 'pf.conf')?.content;
  if (text === undefined) throw new Error('the ruleset has no file pf.conf');
  return text;
}

/** For a host that does not run a policy's scripts: its prolog and custom code end up in `pf.conf`, which root reads. */
export function checkSelfContained(artifact: Pick<Artifact, 'target' | 'files'>): void {
  if (artifact.target !== 'pf') return;
  // pfctl joins lines before it reads words, and either kind of quote makes a string. A macro can hold any word.
  const bare = pfRuleset(artifact)
    .replaceAll('\\\n', '')
    .replace(/"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|#.*/g, ' ');
  if (/(?<![\w<.-])(include|file|load\s+anchor|fingerprints)(?![\w>.-])|^[ \t]*\w+\s*=/m.test(bare))
    throw new Error('the ruleset reads other files, or defines macros, which needs --allow-scripts');
}
