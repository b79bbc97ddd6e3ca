// Runs in a worker thread, which can be stopped, and which leaves the agents' streams alone however long it takes.
import { parentPort, workerData } from 'node:worker_threads';
import { hasErrors, type Diagnostic } from '../../compiler/diagnostic.js';
import { compileFirewall, listFirewalls, readPolicy, TARGET_NAMES, type Policy } from '../../compiler/index.js';
import { artifactCodec } from '../../proto/messages.js';
import { MAX_BUNDLE_BYTES } from '../../proto/limits.js';
import { sha256 } from '../../proto/signing.js';
import type { CompileJob, CompileResult, FirewallResult } from './compile-job.js';

/** Leaves room for the bundle's other fields and its signature. */
const MAX_ARTIFACT_BYTES = MAX_BUNDLE_BYTES - 64 * 1024;

function compile(job: CompileJob): CompileResult {
  const { policy, diagnostics } = readPolicy(job.content, job.path, job.externals.files);
  const reject = (rejection: string): CompileResult => ({ rejection, diagnostics, firewalls: [] });
  if (!policy) return reject('the policy cannot be read');
  if (job.target !== undefined && !TARGET_NAMES.some((name) => name === job.target)) {
    return reject(`there is no target ${JSON.stringify(job.target)}: choose from ${TARGET_NAMES.join(', ')}`);
  }

  const listed = listFirewalls(policy);
  const all = new Set(listed.map(({ name }) => name));
  const active = new Set(job.firewalls ?? listed.filter(({ inactive }) => !inactive).map(({ name }) => name));
  const unknown = job.firewalls?.find((name) => !all.has(name));
  if (unknown !== undefined) return reject(`the policy has no firewall ${JSON.stringify(unknown)}`);
  if (active.size === 0) return reject('the policy has no active firewall');

  const firewalls = [...(job.firewalls ? active : all)].map((name) =>
    active.has(name) ? compileOne(policy, name, job) : { name, inactive: true, diagnostics: [] },
  );
  return { diagnostics, firewalls };
}

function compileOne(policy: Policy, name: string, { path, target, externals }: CompileJob): FirewallResult {
  const failed = (diagnostics: Diagnostic[]): FirewallResult => ({ name, inactive: false, diagnostics });
  const error = (message: string): Diagnostic => ({
    file: path,
    line: 1,
    severity: 'error',
    message: `${name}: ${message}`,
  });
  try {
    const { artifact, diagnostics } = compileFirewall(policy, name, { target, externals });
    if (!artifact || hasErrors(diagnostics)) return failed(diagnostics);
    const encoded = artifactCodec.encode(artifact);
    if (encoded.length > MAX_ARTIFACT_BYTES) {
      return failed([
        ...diagnostics,
        error(`its rules pass ${MAX_BUNDLE_BYTES >> 20} MiB: make large tables run-time tables`),
      ]);
    }
    return {
      name,
      inactive: false,
      diagnostics,
      compiled: { artifact, artifactSha256: sha256(encoded).toString('hex') },
    };
  } catch (cause) {
    return failed([error(`the compiler failed: ${String(cause)}`)]);
  }
}

parentPort?.postMessage(compile(workerData as CompileJob));
