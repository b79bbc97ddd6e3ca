import type { Diagnostic } from '../../compiler/diagnostic.js';
import type { Externals } from '../../compiler/index.js';
import type { Artifact } from '../../compiler/targets/artifact.js';

export interface CompileJob {
  readonly path: string;
  readonly content: Uint8Array;
  readonly externals: Externals;
  readonly target?: string;
  /** By default, all but the inactive ones. */
  readonly firewalls?: readonly string[];
}

export interface Compiled {
  readonly artifact: Artifact;
  readonly artifactSha256: string;
}

export interface FirewallResult {
  readonly name: string;
  readonly inactive: boolean;
  readonly compiled?: Compiled;
  readonly diagnostics: Diagnostic[];
}

export interface CompileResult {
  readonly diagnostics: Diagnostic[];
  /** Why nothing could be compiled. */
  readonly rejection?: string;
  readonly firewalls: FirewallResult[];
}
