export { formatDiagnostic, hasErrors, printable } from './diagnostic.js';
export type { Diagnostic, Severity, SourcePosition } from './diagnostic.js';
export type * from './targets/artifact.js';
