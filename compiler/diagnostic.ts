import { printable } from './address-list/printable.js';

export { printable };

export interface SourcePosition {
  readonly file: string;
  readonly line: number;
}

export type Severity = 'error' | 'warning' | 'note';

export interface Diagnostic extends SourcePosition {
  readonly severity: Severity;
  readonly message: string;
}

/** Stops work on one object, rule or firewall. Whoever catches it reports it and goes on with the next. */
export class PolicyError extends Error {
  constructor(
    readonly at: SourcePosition,
    message: string,
  ) {
    super(message);
  }
}

/** Collects diagnostics, each once. */
export class Diagnostics {
  private readonly byText = new Map<string, Diagnostic>();

  add(severity: Severity, at: SourcePosition, message: string): void {
    const diagnostic = { file: at.file, line: at.line, severity, message };
    this.byText.set(formatDiagnostic(diagnostic), diagnostic);
  }

  /** Runs `work`. If it raises a {@link PolicyError}, records that, after `subject`, and returns nothing. */
  attempt<T>(work: () => T, subject?: string): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      this.add('error', error.at, subject ? `${subject}: ${error.message}` : error.message);
      return undefined;
    }
  }

  get all(): Diagnostic[] {
    return [...this.byText.values()];
  }

  get failed(): boolean {
    return hasErrors(this.all);
  }
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** `file:line: severity: message`, on one line whatever the policy's names contain. */
export function formatDiagnostic({ file, line, severity, message }: Diagnostic): string {
  return printable(`${file}:${line}: ${severity}: ${message}`);
}
