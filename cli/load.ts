import { lookup } from 'node:dns/promises';
import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { MAX_TABLE_BYTES } from '../compiler/address-list/index.js';
import { compileFirewall } from '../compiler/compile.js';
import { Diagnostics, formatDiagnostic, hasErrors, type Diagnostic } from '../compiler/diagnostic.js';
import { MAX_POLICY_BYTES, readPolicy } from '../compiler/formats/read.js';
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

const reported = new Set<string>();

/** Prints diagnostics, each once in a run, and makes errors count in the exit status. */
export function report(diagnostics: readonly Diagnostic[]): void {
  const fresh = diagnostics.map(formatDiagnostic).filter((line) => !reported.has(line) && reported.add(line));
  if (fresh.length > 0) console.error(fresh.join('\n'));
  if (hasErrors(diagnostics)) process.exitCode = 2;
}

/** Reads a policy, with the compile-time tables and names that the chosen firewalls need. */
export async function loadPolicy(path: string, firewall?: string): Promise<Loaded | undefined> {
  const bytes = await readLimited(path, MAX_POLICY_BYTES);
  if ('error' in bytes)
    return void report([{ file: path, line: 1, severity: 'error', message: `cannot read the policy: ${bytes.error}` }]);
  const { policy, diagnostics } = readPolicy(bytes, path);
  // With one firewall in view, a faulty object matters only if that firewall uses it, and is then an error of its own.
  if (!policy || firewall === undefined) report(diagnostics);
  if (!policy) return undefined;

  const choice = new Diagnostics();
  const units = firewall === undefined ? activeUnits(policy) : choice.attempt(() => findUnits(policy, firewall));
  if (units?.length === 0) choice.add('error', { file: path, line: 1 }, 'the policy has no active firewall');
  report(choice.all);
  return units?.length ? { bytes, policy, units, externals: await gatherExternals(policy, units) } : undefined;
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
  const each = async <T>(keys: string[], get: (key: string) => Promise<T>): Promise<Record<string, T>> =>
    Object.fromEntries(await Promise.all(keys.map(async (key) => [key, await get(key)] as const)));
  const [files, names] = await Promise.all([
    each(needs.files, (file) => readLimited(resolve(dirname(policy.file), file), MAX_TABLE_BYTES)),
    each(needs.names, resolveName),
  ]);
  return { files, names };
}

/** A file's bytes, or why they cannot be had. */
export async function readLimited(path: string, limit: number): Promise<Uint8Array | Unavailable> {
  try {
    const file = await stat(path);
    if (file.isCharacterDevice() || file.isBlockDevice()) return { error: 'it is a device' };
    return file.size > limit ? { error: `it is over ${limit >> 20} MiB` } : await readFile(path);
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
