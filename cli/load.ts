import { lookup } from 'node:dns/promises';
import { dirname, resolve } from 'node:path';
import { codeOf } from '../agent/system/errors.js';
import { causeOf } from '../agent/terminal/program.js';
import { MAX_TABLE_BYTES } from '../compiler/address-list/index.js';
import { compileFirewall } from '../compiler/compile.js';
import { Diagnostics } from '../compiler/diagnostic.js';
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
import { readLimited } from './files.js';
import { during } from './progress.js';
import { report } from './report.js';

export interface Loaded {
  readonly bytes: Uint8Array;
  readonly policy: Policy;
  /** The firewalls that were asked for: by default, every active one. */
  readonly units: readonly Unit[];
  readonly externals: Externals;
}

export interface Compiled {
  readonly firewall: string;
  readonly artifact: Artifact;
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
export async function compileFile(path: string, { firewall, target }: Selection): Promise<Compiled | undefined> {
  const loaded = await loadPolicy(path, firewall);
  if (!loaded) return undefined;
  const name = soleName(loaded, firewall);
  const { artifact, diagnostics } = during(`Compiling ${name}`, () =>
    compileFirewall(loaded.policy, name, { target, externals: loaded.externals }),
  );
  report(diagnostics);
  return artifact && { firewall: name, artifact };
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

async function resolveName(name: string): Promise<string[] | Unavailable> {
  try {
    return (await lookup(name, { all: true })).map(({ address }) => address).sort();
  } catch (error) {
    return { error: codeOf(error) === 'ENOTFOUND' ? 'no such name' : causeOf(error) };
  }
}
