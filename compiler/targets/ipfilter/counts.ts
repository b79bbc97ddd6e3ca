/** Count rules are a list of their own, which sees every packet and has no jumps. */
import { all, not } from '../../conditions/build.js';
import { ALWAYS, NEVER, type Condition } from '../../conditions/condition.js';
import type { Scene } from '../../processors/interfaces/scene.js';
import { warnAbout } from '../../processors/interfaces/warnings.js';
import { byPath, either, forEstablished } from '../jumps/conditions.js';
import { asksAbout, on, onEvery } from '../jumps/crossing.js';
import { heading } from '../jumps/heading.js';
import { Program, type Clause } from '../jumps/program.js';
import type { Direction } from '../jumps/sections.js';
import { clauseText, distinct, syntaxOf } from './matches.js';
import type { Pools } from './pools.js';

export interface Counts {
  readonly lines: string[];
  /** The ids of the Accounting rules that no count rules can stand for. The filter counts for them. */
  readonly uncounted: ReadonlySet<string>;
}

export function countRules(scene: Scene, pools: Pools, isLocal: Record<Direction, Condition>): Counts {
  const { family } = scene.rules;
  const [lines, uncounted, copies] = [[] as string[], new Set<string>(), new Map<string, number>()];
  const written = [...(scene.firewall.families[family]?.lists.values() ?? [])].flat();
  if (!written.some(({ origin }) => origin.action === 'accounting')) return { lines, uncounted };

  const program = new Program(syntaxOf(family, pools, 'count'));
  for (const { origin, match, action } of forEstablished(scene, ['policy'])) {
    if (origin.action !== 'accounting' || action.kind !== 'continue') continue;
    const forward = byPath(match, 'input', NEVER);
    const [atEntry, atExit] = [onEvery(forward, 'out'), asksAbout(forward, 'out') ? onEvery(forward, 'in') : NEVER];
    const parts: [Direction, Condition][] = [
      ['in', either(isLocal.in, on(byPath(match, 'input', ALWAYS), 'out', undefined), atEntry)],
      ['out', either(isLocal.out, on(byPath(match, 'output', ALWAYS), 'in', undefined), all([atExit, not(atEntry)]))],
    ];
    const clauses = parts.map(([, condition]) => program.alternatives(condition, origin));
    if (clauses.includes(undefined) || (forward !== NEVER && atEntry === NEVER && atExit === NEVER)) {
      warnAbout(
        scene,
        origin,
        'no count rule of ipfilter can say this, so only packets of no known connection are counted',
      );
      uncounted.add(origin.id);
      continue;
    }
    const texts = parts.flatMap(([direction], index) =>
      (clauses[index] as Clause[]).map((clause) => `count ${direction} ${clauseText(clause, family, origin)}`),
    );
    lines.push(heading(origin), ...[...new Set(texts)].map((text) => distinct(text, copies)));
  }
  return { lines: lines.length > 0 ? ['', `# IPv${family}, accounting`, ...lines] : [], uncounted };
}
