import { Diagnostics, PolicyError, type Diagnostic } from '../diagnostic.js';
import { objectFaults } from '../model/faults.js';
import type { Policy } from '../model/objects.js';
import { readFwb } from './fwb/read.js';

export const MAX_POLICY_BYTES = 64 * 1024 * 1024;

export interface ReadResult {
  /** Absent if the file cannot be read at all. A fault in one object or firewall leaves the others usable. */
  readonly policy?: Policy;
  readonly diagnostics: Diagnostic[];
}

/** Reads a policy file's bytes. `path` is only for messages. */
export function readPolicy(bytes: Uint8Array, path: string): ReadResult {
  const diagnostics = new Diagnostics();
  const policy = diagnostics.attempt(() => {
    if (bytes.length > MAX_POLICY_BYTES)
      throw new PolicyError({ file: path, line: 1 }, `the file is over ${MAX_POLICY_BYTES >> 20} MiB`);
    return readFwb(bytes, path);
  });
  return { policy, diagnostics: policy ? objectFaults(policy) : diagnostics.all };
}
