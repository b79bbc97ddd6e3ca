import { PolicyError } from '../../diagnostic.js';
import type { Reading } from '../source.js';
import { FORM_VERSION } from '../yaml/form.js';
import { readTree } from '../yaml/read.js';
import { nodeOf } from '../yaml/tree.js';
import { importHost, type Imported } from './import.js';

const DUMP_FIREWALL = 'imported';

/** Reads a dump as a policy with one firewall, a rule for each of its own, and its own lines in messages. */
export function readDump(bytes: Uint8Array, path: string): Reading {
  const imported = importHost([{ path, bytes }], { name: DUMP_FIREWALL });
  const error = imported.diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new PolicyError(error, error.message);
  const { policy, faults } = readImported(imported, path);
  return { policy, faults: [...imported.diagnostics, ...faults] };
}

export function readImported({ sections, places }: Imported, file: string): Reading {
  const tree = nodeOf({ glacis: FORM_VERSION, ...sections }, { file, line: 1 }, (data) => places.get(data));
  return readTree(tree, 0, () => ({ error: 'a dump includes nothing' }));
}
