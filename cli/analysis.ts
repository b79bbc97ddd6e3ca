/** What `check`, `diff` and `query` share. */
import { AnalysisLimitError } from '../compiler/analysis/sets/nodes.js';
import type { Subject } from '../compiler/analysis/subject.js';
import { resolveFirewall } from '../compiler/compile.js';
import { printable } from '../compiler/diagnostic.js';
import type { Externals } from '../compiler/resolve/externals.js';
import { activeUnits } from '../compiler/resolve/units.js';
import { gatherExternals, type Loaded } from './load.js';
import { report } from './report.js';

export { printJson } from '../agent/terminal/json.js';

/** The firewalls of a policy by name. One that has errors is reported, and has no subject. */
export function subjectsOf({ policy, units, externals }: Loaded, target?: string): Map<string, Subject | undefined> {
  return new Map(
    units.map(({ name }) => {
      const { firewall, diagnostics } = resolveFirewall(policy, name, { target, externals });
      report(diagnostics.filter(({ severity }) => severity !== 'note'));
      return [name, firewall && { firewall, policy }];
    }),
  );
}

/** The tables and names that the chosen firewalls need, and the active ones that may be on a path with them. */
export function externalsWithNeighbours({ policy, units }: Loaded): Promise<Externals> {
  return gatherExternals(policy, [...units, ...activeUnits(policy)]);
}

/** A firewall that is too much to analyse is an error of its own, and the others go on. */
export function withinLimits<T>({ firewall }: Subject, analyse: () => T): T | undefined {
  try {
    return analyse();
  } catch (error) {
    if (!(error instanceof AnalysisLimitError)) throw error;
    return void report([
      { ...firewall.firewall.at, severity: 'error', message: `firewall "${firewall.name}": ${error.message}` },
    ]);
  }
}

export function printLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
}
