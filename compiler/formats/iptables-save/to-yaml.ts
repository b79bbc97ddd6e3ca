import { compileFirewall } from '../../compile.js';
import type { Diagnostic } from '../../diagnostic.js';
import { printPolicy } from '../yaml/write/print.js';
import { importHost, type ImportOptions } from './import.js';
import { readImported } from './read.js';
import type { Source } from './sources.js';

const MOST_LISTED = 50;

/** The policy's text, unless there are errors. */
export function importToYaml(
  sources: readonly Source[],
  options: ImportOptions,
): { text?: string; diagnostics: Diagnostic[] } {
  const imported = importHost(sources, { ...options, tidy: true });
  const { sections, diagnostics } = imported;
  if (!sections) return { diagnostics };
  // Compiling what was read finds what no single line shows, such as a loop of chains, and names the dump's own lines.
  const { policy, faults } = readImported(imported, sources[0]?.path ?? '');
  const errors = [...faults, ...compileFirewall(policy, options.name, { optimize: false }).diagnostics].filter(
    ({ severity }) => severity === 'error',
  );
  if (errors.length > 0) return { diagnostics: errors };

  const kept = [
    ...new Set(diagnostics.filter(({ message }) => message.startsWith('kept')).map(({ message }) => `  ${message}`)),
  ];
  const listed = [
    ...kept.slice(0, MOST_LISTED),
    ...(kept.length > MOST_LISTED ? [`  and ${kept.length - MOST_LISTED} more`] : []),
  ];
  const remarks = [
    'Imported from iptables. Each chain is a rule set.',
    ...(kept.length > 0 ? ['', 'Passed on without being understood:', ...listed] : []),
  ];
  return { text: printPolicy(sections, remarks), diagnostics };
}
