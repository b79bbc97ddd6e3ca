import { readFileSync, statSync } from 'node:fs';
import { lookup } from 'node:dns/promises';
import { dirname, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { MAX_TABLE_BYTES } from '../compiler/address-list/index.js';
import { compileFirewall } from '../compiler/compile.js';
import { Diagnostics, formatDiagnostic, hasErrors, type Diagnostic } from '../compiler/diagnostic.js';
import {
  formatOf,
  MAX_POLICY_BYTES,
  MAX_YAML_BYTES,
  readWith,
  type Format,
  type FormatReader,
} from '../compiler/formats/source.js';
import type { Policy } from '../compiler/model/objects.js';
import { listExternals, type Externals, type Unavailable } from '../compiler/resolve/externals.js';
import { activeUnits, findUnits, type Unit } from '../compiler/resolve/units.js';
import type { Artifact } from '../compiler/targets/artifact.js';

export interface Loaded {
  readonly bytes: Uint8Array;
  readonly policy: Policy;
  /** The firewalls that were asked for: by default, every active one. */
  readonly units: readonly Unit[];
  readonly externals: Externals;
}

export interface Selection {
  readonly firewall?: string;
  readonly target?: string;
}

/** Each is loaded only for a file that needs it. */
const READERS: Record<Format, () => Promise<FormatReader>> = {
  fwb: async () => (await import('../compiler/formats/fwb/read.js')).readFwb,
  yaml: async () => (await import('../compiler/formats/yaml/read.js')).readYaml,
  'iptables-save': async () => (await import('../compiler/formats/iptables-save/read.js')).readDump,
};

/** The messages printed so far, by their place. */
const reported = new Map<string, Set<string>>();

/** A fault that the reader reported comes again from each firewall that meets it, with the rule's name in front. */
function isFresh({ file, line, severity, message }: Diagnostic): boolean {
  const place = `${file}:${line}:${severity}`;
  const known = reported.get(place) ?? new Set();
  const endings = [0, ...[...message.matchAll(/:? /g)].map((gap) => gap.index + gap[0].length)];
  if (endings.some((start) => known.has(message.slice(start)))) return false;
  reported.set(place, known.add(message));
  return true;
}

/** Prints diagnostics, each once in a run, and makes errors count in the exit status. */
export function report(diagnostics: readonly Diagnostic[]): void {
  const fresh = diagnostics.filter(isFresh).map(formatDiagnostic);
  if (fresh.length > 0) console.error(fresh.join('\n'));
  if (hasErrors(diagnostics)) process.exitCode = 2;
}

/** Reads a policy and the files that it includes. `quiet` keeps back the faults of a policy that can still be used. */
export async function readPolicyFile(
  path: string,
  quiet = false,
): Promise<{ bytes: Uint8Array; policy: Policy; included: Externals['files'] } | undefined> {
  const bytes = readLimited(path, MAX_POLICY_BYTES);
  if ('error' in bytes)
    return void report([{ file: path, line: 1, severity: 'error', message: `cannot read the policy: ${bytes.error}` }]);
  const included = new Map<string, Uint8Array | Unavailable>();
  const { policy, diagnostics } = readWith(await READERS[formatOf(bytes)](), bytes, path, (file) => {
    const content = readLimited(resolve(dirname(path), file), MAX_YAML_BYTES);
    included.set(file, content);
    return content;
  });
  if (!policy || !quiet) report(diagnostics);
  return policy && { bytes, policy, included: Object.fromEntries(included) };
}

/** Reads a policy, with the compile-time tables and names that the chosen firewalls need. */
export async function loadPolicy(path: string, firewall?: string): Promise<Loaded | undefined> {
  // With one firewall in view, a faulty object matters only if that firewall uses it, and is then an error of its own.
  const read = await readPolicyFile(path, firewall !== undefined);
  if (!read) return undefined;
  const { bytes, policy, included } = read;

  const choice = new Diagnostics();
  const units = firewall === undefined ? activeUnits(policy) : choice.attempt(() => findUnits(policy, firewall));
  if (units?.length === 0) choice.add('error', { file: path, line: 1 }, 'the policy has no active firewall');
  report(choice.all);
  if (!units?.length) return undefined;
  const { files, names } = await gatherExternals(policy, units);
  return { bytes, policy, units, externals: { files: { ...files, ...included }, names } };
}

/** Compiles the one firewall that is named, or the only one that the file has. */
export async function compileFile(path: string, { firewall, target }: Selection): Promise<Artifact | undefined> {
  const loaded = await loadPolicy(path, firewall);
  if (!loaded) return undefined;
  const { artifact, diagnostics } = compileFirewall(loaded.policy, soleName(loaded, firewall), {
    target,
    externals: loaded.externals,
  });
  report(diagnostics);
  return artifact;
}

function soleName({ units }: Loaded, asked: string | undefined): string {
  const names = units.map(({ name }) => name);
  if (asked === undefined && names.length > 1)
    throw new Error(`choose a firewall with --firewall: ${names.slice(0, 20).join(', ')}`);
  return asked ?? names.join();
}

export async function gatherExternals(policy: Policy, units: readonly Unit[]): Promise<Externals> {
  const needs = listExternals(
    policy,
    units.flatMap(({ firewall, cluster }) => (cluster ? [firewall.id, cluster.id] : [firewall.id])),
  );
  const each = async <T>(keys: string[], get: (key: string) => T | Promise<T>): Promise<Record<string, T>> =>
    Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await get(key)] as const)));
  const [files, names] = await Promise.all([
    each(needs.files, (file) => readLimited(resolve(dirname(policy.file), file), MAX_TABLE_BYTES)),
    each(needs.names, resolveName),
  ]);
  return { files, names };
}

/** A file's bytes, or why they cannot be had. */
export function readLimited(path: string, limit: number): Uint8Array | Unavailable {
  try {
    const file = statSync(path);
    if (file.isCharacterDevice() || file.isBlockDevice()) return { error: 'it is a device' };
    return file.size > limit ? { error: `it is over ${limit >> 20} MiB` } : readFileSync(path);
  } catch (error) {
    return { error: reason(error) };
  }
}

async function resolveName(name: string): Promise<string[] | Unavailable> {
  try {
    return (await lookup(name, { all: true })).map(({ address }) => address).sort();
  } catch (error) {
    return { error: reason(error) };
  }
}

function reason(error: unknown): string {
  const { errno, code, message } = error as NodeJS.ErrnoException;
  return code === 'ENOTFOUND' ? 'no such name' : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
}
