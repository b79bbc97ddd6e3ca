import type { Externals } from '../resolve/externals.js';
import { readFwb } from './fwb/read.js';
import { readDump } from './iptables-save/read.js';
import { formatOf, readWith, type Format, type FormatReader, type ReadResult } from './source.js';
import { readYaml } from './yaml/read.js';

export { MAX_POLICY_BYTES, type ReadResult } from './source.js';

const READERS: Record<Format, FormatReader> = { fwb: readFwb, yaml: readYaml, 'iptables-save': readDump };

/**
 * Reads a policy file's bytes, in any format. `path` is only for messages. `files` has what a YAML policy includes, by
 * the path from the policy's folder.
 */
export function readPolicy(bytes: Uint8Array, path: string, files: Externals['files'] = {}): ReadResult {
  return readWith(READERS[formatOf(bytes)], bytes, path, (name) => {
    return (Object.hasOwn(files, name) ? files[name] : undefined) ?? { error: 'it was not supplied' };
  });
}
