/** What all formats share. It loads no reader, so that a caller can load only the one that a file needs. */
import { decodeText } from '../address-list/text.js';
import { Diagnostics, PolicyError, type Diagnostic } from '../diagnostic.js';
import { objectFaults } from '../model/faults.js';
import type { Policy } from '../model/objects.js';
import type { Unavailable } from '../resolve/externals.js';

export const MAX_POLICY_BYTES = 64 * 1024 * 1024;
/** For a YAML policy together with all that it includes. */
export const MAX_YAML_BYTES = 16 * 1024 * 1024;
const SNIFFED_BYTES = 64 * 1024;

export type Format = 'fwb' | 'yaml' | 'iptables-save';

/** Supplies an included file, by its path from the policy's folder. */
export type Files = (path: string) => Uint8Array | Unavailable;

export interface Reading {
  readonly policy: Policy;
  readonly faults: readonly Diagnostic[];
}

export type FormatReader = (bytes: Uint8Array, path: string, files: Files) => Reading;

export interface ReadResult {
  /** Absent if the file cannot be read at all. A fault in one object or firewall leaves the others usable. */
  readonly policy?: Policy;
  readonly diagnostics: Diagnostic[];
}

/** The content decides, not the file's name. */
export function formatOf(bytes: Uint8Array): Format {
  const head = decodeText(bytes.subarray(0, SNIFFED_BYTES));
  if (/^\s*</.test(head)) return 'fwb';
  return /^[ \t]*\*(filter|nat|mangle|raw|security)[ \t]*\r?$/im.test(head) && !/^glacis:/m.test(head)
    ? 'iptables-save'
    : 'yaml';
}

/** True only for a policy that can need no other file and no name server. It does not parse it. */
export function isSelfContained(bytes: Uint8Array): boolean {
  // A backslash may spell either word with an escape.
  return formatOf(bytes) === 'yaml' && !/include|compile-time|\\/i.test(decodeText(bytes));
}

export function readWith(reader: FormatReader, bytes: Uint8Array, path: string, files: Files): ReadResult {
  const diagnostics = new Diagnostics();
  const reading = diagnostics.attempt(() => {
    if (bytes.length > MAX_POLICY_BYTES)
      throw new PolicyError({ file: path, line: 1 }, `the file is over ${MAX_POLICY_BYTES >> 20} MiB`);
    return reader(bytes, path, files);
  });
  if (!reading) return { diagnostics: diagnostics.all };
  return { policy: reading.policy, diagnostics: [...reading.faults, ...objectFaults(reading.policy)] };
}
