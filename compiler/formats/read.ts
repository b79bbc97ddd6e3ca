import type { Externals } from '../resolve/externals.js';
import { readFwb } from './fwb/read.js';
import { readDump } from './iptables-save/read.js';
import { formatOf, readWith, type Format, type FormatReader, type ReadResult } from './source.js';
import { readYaml } from './yaml/read.js';

export { MAX_POLICY_BYTES, type ReadResult } from './source.js';

const READERS: Record<Format, FormatReader> = { fwb: readFwb, yaml: readYaml, 'iptables-save': readDump };

/**
 * Reads a policy file's bytes, in any format. `path` is only for messages. `files` has what a YAML policy includes, by
 * the path from the policy's folder. `onMissing` hears of each that it lacks.
 */
export function readPolicy(
  bytes: Uint8Array,
  path: string,
  files: Externals['files'] = {},
  onMissing?: (name: string) => void,
): ReadResult {
  return readWith(READERS[formatOf(bytes)], bytes, path, (name) => {
    const file = Object.hasOwn(files, name) ? files[name] : undefined;
    if (!file) onMissing?.(name);
    return file ?? { error: 'it was not supplied' };
  });
}
