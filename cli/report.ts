import { formatDiagnostic, hasErrors, type Diagnostic } from '../compiler/diagnostic.js';
import { clearProgress } from './progress.js';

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
  clearProgress();
  if (fresh.length > 0) console.error(fresh.join('\n'));
  if (hasErrors(diagnostics)) process.exitCode = 2;
}
