import { checkPolicy } from '../compiler/analysis/check/check.js';
import { toSarif } from '../compiler/analysis/check/sarif.js';
import { findingsText } from '../compiler/analysis/check/text.js';
import manifest from '../package.json' with { type: 'json' };
import { externalsWithNeighbours, printJson, printLines } from './analysis.js';
import { loadPolicy, type Selection } from './load.js';
import { report } from './report.js';
import { during, showProgress, step } from './progress.js';

export interface CheckFlags extends Selection {
  readonly all?: boolean;
  readonly strict?: boolean;
  readonly json?: boolean;
  readonly sarif?: boolean;
}

export async function check(path: string, flags: CheckFlags): Promise<void> {
  const loaded = await loadPolicy(path, flags.firewall);
  if (!loaded) return;
  const firewalls = flags.firewall === undefined ? undefined : loaded.units.map(({ name }) => name);
  const externals = firewalls ? await externalsWithNeighbours(loaded) : loaded.externals;
  const result = during('Checking', () =>
    checkPolicy(loaded.policy, {
      firewalls,
      externals,
      target: flags.target,
      onFirewall: (...place) => showProgress(step('Checking', ...place)),
    }),
  );
  report(result.diagnostics);
  if (result.findings.some(({ severity }) => flags.strict || severity === 'warning')) process.exitCode ||= 1;

  if (flags.sarif) printJson(toSarif(result, manifest.version));
  else if (flags.json) printJson({ findings: result.findings, waived: result.waived, tests: result.tests });
  else printLines(findingsText(result, flags.all));
}
