import { posix } from 'node:path';
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import { MAX_YAML_BYTES, type Files } from '../source.js';
import { FORM_VERSION } from './form.js';
import { itemsOf, Keys, number, text } from './keys.js';
import { parseYaml } from './parse.js';
import type { Node } from './tree.js';

const MAX_INCLUDES = 20_000;
const MAX_INCLUDE_DEPTH = 16;

/** The policy and all that it includes, each file once and after those that it includes. */
export function gatherDocuments(root: Node, size: number, files: Files): Keys<'policy'>[] {
  const main = root.at.file;
  const folder = main.slice(0, Math.max(main.lastIndexOf('/'), main.lastIndexOf('\\')) + 1);
  const documents: Keys<'policy'>[] = [];
  const seen = new Set<string>();

  /** `within` ends with this file's own path from the policy's folder. */
  const visit = (node: Node, within: readonly string[]): void => {
    const keys = readDocument(node);
    for (const item of keys.get('include', (list) => (list.kind === 'empty' ? [] : itemsOf(list))) ?? []) {
      const path = includedPath(text(item, '"include"'), within.at(-1) ?? '', item.at);
      const refuse = (problem: string): PolicyError => new PolicyError(item.at, `cannot include ${path}: ${problem}`);
      if (within.includes(path)) throw refuse(`that makes a loop: ${[...within, path].join(' > ')}`);
      if (seen.has(path)) continue;
      if (seen.add(path).size > MAX_INCLUDES) throw refuse(`a policy can have ${MAX_INCLUDES} files`);
      if (within.length > MAX_INCLUDE_DEPTH) throw refuse(`includes nest over ${MAX_INCLUDE_DEPTH} deep`);
      const bytes = files(path);
      if ('error' in bytes) throw refuse(bytes.error);
      if ((size += bytes.length) > MAX_YAML_BYTES)
        throw refuse(`the files are over ${MAX_YAML_BYTES >> 20} MiB together`);
      visit(parseYaml(bytes, posix.normalize(folder + path)), [...within, path]);
    }
    documents.push(keys);
  };
  visit(root, [main.slice(folder.length)]);
  return documents;
}

function includedPath(written: string, from: string, at: SourcePosition): string {
  const path = written.trim().replaceAll('\\', '/');
  if (path === '' || /^(\/|[a-z]+:)/i.test(path))
    throw new PolicyError(at, `"${written}" must be a file's path from the file that includes it`);
  return posix.join(posix.dirname(from), path);
}

/** The version comes first: a newer file's keys may be unknown here, and saying so would mislead. */
function readDocument(node: Node): Keys<'policy'> {
  const entry = node.kind === 'map' ? node.entries.get('glacis') : undefined;
  if (!entry)
    throw new PolicyError(node.at, `this is not a policy: a YAML policy has the line "glacis: ${FORM_VERSION}"`);
  const version = number(2 ** 31, 1)(entry.value, 'the version after "glacis"');
  if (version > FORM_VERSION)
    throw new PolicyError(
      entry.at,
      `this file is in version ${version} of the format, and this release reads up to ${FORM_VERSION}; upgrade Glacis`,
    );
  return new Keys('policy', node, 'a policy');
}
