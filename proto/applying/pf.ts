import type { Artifact } from '../messages.js';

export const pfTableOf = (slot: { readonly name: string }): string => `glacis_${slot.name}`;

/** The text of `pf.conf`. Throws if it reads other files: a policy's custom code ends up in it. */
export function pfRuleset({ files }: Pick<Artifact, 'files'>): string {
  const text = files.find(({ name }) => name === 'pf.conf')?.content;
  if (text === undefined) throw new Error('the ruleset has no file pf.conf');
  // pfctl joins lines before it reads words, and either kind of quote makes a string.
  const bare = text.replaceAll('\\\n', '').replace(/"(?:\\"|[^"])*"|'(?:\\'|[^'])*'|#.*/g, ' ');
  if (/(?<![\w<.-])(include|file|load\s+anchor|fingerprints)(?![\w>.-])|^\s*\w+\s*=/m.test(bare))
    throw new Error('the ruleset reads other files, or defines macros');
  return text;
}
