export * from './analysis/index.js';
export { compileFirewall, listFirewalls, resolveFirewall, TARGET_NAMES } from './compile.js';
export type { CompileOptions, CompileResult, FirewallSummary } from './compile.js';
export { formatDiagnostic, hasErrors, printable } from './diagnostic.js';
export type { Diagnostic, Severity, SourcePosition } from './diagnostic.js';
export { MAX_POLICY_BYTES, readPolicy, type ReadResult } from './formats/read.js';
export type { Policy } from './model/objects.js';
export { listExternals, type Externals, type Needs, type Unavailable } from './resolve/externals.js';
export type * from './targets/artifact.js';
