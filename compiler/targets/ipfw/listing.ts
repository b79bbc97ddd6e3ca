import { unsupported } from '../../processors/processor.js';
import type { Origin } from '../../resolve/resolved.js';
import { words } from '../bsd-text.js';
import { heading } from '../jumps/heading.js';
import { isLine, Label, type Item } from '../jumps/program.js';
import { clauseText } from './matches.js';

/** The words of a rule before and after its match. */
export interface Verb {
  readonly action: string;
  readonly options?: string;
}

/**
 * Where each part starts. A connection's state jumps to the number that its rule named, also after that rule has been
 * replaced, so these stay the same in every policy and every release.
 */
export const PARTS = {
  policy: 100,
  accepted: 40000,
  established: 45000,
  /** Each NAT instance has a number from here on, and a redirecting one the rule of that number for its replies. */
  instances: 50000,
  translated: 60000,
} as const;

export const STAGING_SET = 1;
/** ipfw would take the rest of a longer line for another command, and load the rule without it. */
const LONGEST_LINE = 4094;

export function jumpTo(part: keyof typeof PARTS): Verb {
  return { action: `skipto ${PARTS[part]}` };
}

export function add(number: number, rule: string): string {
  return `add ${number} set ${STAGING_SET} ${rule}`;
}

/** The commands for one part, with numbers from `first` and below `limit`. Rules share a number where nothing jumps between them. */
export function printPart(items: readonly Item<Verb>[], first: number, limit: number): string[] {
  const groups = new Map<Item<Verb>, number>();
  let [count, isOpen, last]: [number, boolean, Origin?] = [0, false];
  for (const item of items) {
    if (item instanceof Label) {
      groups.set(item, count);
      isOpen = false;
    }
    if (!isLine(item)) continue;
    if (!isOpen || item.origin !== last) count++;
    if (count >= limit - first) throw unsupported(item.origin, `ipfw has numbers for only ${limit - first} such rules`);
    groups.set(item, count - 1);
    // A diverted packet comes back at the next number.
    [isOpen, last] = [item.leaves, item.origin];
  }
  const step = count * 10 < limit - first ? 10 : 1;
  const numberOf = (item: Item<Verb>): number => first + step * (groups.get(item) ?? 0);

  const lines: string[] = [];
  last = undefined;
  for (const item of items) {
    if (typeof item === 'string') lines.push('', `# ${item}`);
    if (!isLine(item)) continue;
    const { origin, clause, verb, chance } = item;
    if (origin.id !== last?.id) lines.push(heading(origin));
    last = origin;
    const { action, options }: Verb = verb instanceof Label ? { action: `skipto ${numberOf(verb)}` } : verb;
    const match = action.startsWith('check-state') ? '' : clauseText(clause);
    const line = add(
      numberOf(item),
      words(chance !== undefined && `prob ${chance.toFixed(6)}`, action, match, options),
    );
    if (line.length > LONGEST_LINE) throw unsupported(origin, `ipfw reads only ${LONGEST_LINE} characters of a line`);
    lines.push(line);
  }
  return lines;
}
