import { hasErrors, type Diagnostic } from '../../compiler/diagnostic.js';
import { compileFirewall, type Counter, type Policy, type Slot } from '../../compiler/index.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { MAX_BUNDLE_BYTES } from '../../proto/limits.js';
import { artifactCodec } from '../../proto/messages.js';
import { sha256 } from '../../proto/signing.js';
import type { RuleDescription } from '../counters/rule-books.js';
import { blockingTables } from './blocking-tables.js';
import type { NewArtifact, Source } from './job.js';

/** Leaves room for the bundle's other fields and its signature. */
const MAX_ARTIFACT_BYTES = MAX_BUNDLE_BYTES - 64 * 1024;

export interface Built {
  readonly diagnostics: Diagnostic[];
  /** These are absent if there are errors. */
  readonly artifact?: NewArtifact;
  readonly firewall?: ResolvedFirewall;
  readonly slots?: readonly Slot[];
}

/** Compiles one firewall into what the database keeps. Whatever goes wrong is an error of that firewall alone. */
export function build(policy: Policy, name: string, { path, target, externals }: Source): Built {
  const error = (message: string): Diagnostic => ({
    file: path,
    line: 1,
    severity: 'error',
    message: `${name}: ${message}`,
  });
  try {
    const { artifact, firewall, diagnostics } = compileFirewall(policy, name, { target, externals });
    if (!artifact || !firewall || hasErrors(diagnostics)) return { diagnostics };
    const content = artifactCodec.encode(artifact);
    if (content.length > MAX_ARTIFACT_BYTES) {
      const tooLarge = error(`its rules pass ${MAX_BUNDLE_BYTES >> 20} MiB: make large tables run-time tables`);
      return { diagnostics: [...diagnostics, tooLarge] };
    }
    return {
      diagnostics,
      firewall,
      slots: artifact.slots,
      artifact: {
        sha256: sha256(content).toString('hex'),
        target: artifact.target,
        tables: JSON.stringify(blockingTables(firewall, artifact.slots)),
        rules: JSON.stringify(inPolicyOrder(artifact.counters).map(describe)),
        content,
      },
    };
  } catch (cause) {
    return { diagnostics: [error(`the compiler failed: ${String(cause)}`)] };
  }
}

function describe({ ruleId, ruleSet, position, action, label, accountingName }: Counter): RuleDescription {
  return [ruleId, ruleSet, position, action, label, accountingName];
}

/** As people know them: each rule set from the top, then the rules that the compiler adds. */
function inPolicyOrder(counters: Counter[]): Counter[] {
  const written = counters.filter(({ position }) => position >= 0);
  const ruleSets = new Map([...new Set(written.map(({ ruleSet }) => ruleSet))].map((name, rank) => [name, rank]));
  const rank = ({ ruleSet }: Counter): number => ruleSets.get(ruleSet) ?? 0;
  written.sort((a, b) => rank(a) - rank(b) || a.position - b.position);
  return [...written, ...counters.filter(({ position }) => position < 0)];
}
