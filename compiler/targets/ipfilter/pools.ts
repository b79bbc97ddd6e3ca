import type { RunTimeSet } from '../../conditions/condition.js';
import { ADDRESS_BITS, type Family } from '../../model/ip.js';
import { slotName } from '../../resolve/scope.js';
import { digest } from '../inventory.js';
import type { UsedSet } from '../jumps/artifact.js';

/** Filter rules, count rules and NAT rules each see only their own pools. */
export type Role = 'ipf' | 'count' | 'nat';

const FIRST_NUMBER = 1_000_000_000;

/** The content of ippool.conf. A pool's number follows from what it holds, so a loaded pool never has to change. */
export class Pools {
  private readonly lines = new Map<number, string>();
  private readonly sets = new Map<number, UsedSet>();

  constant(role: Role, networks: readonly string[], family: Family): string {
    const entries = networks.map((each) => (each.includes('/') ? `${each};` : `${each}/${ADDRESS_BITS[family]};`));
    return `pool/${this.add(role, `{ ${entries.join(' ')} };`)}`;
  }

  slot(role: Role, set: RunTimeSet, family: Family): string {
    const number = this.add(role, `{ ; }; # slot ${slotName(set)} ${family}`);
    this.sets.set(number, { set, family });
    return `pool/${number}`;
  }

  private add(role: Role, body: string): number {
    const lineOf = (number: number): string => `table role = ${role} type = tree number = ${number} ${body}`;
    let number = FIRST_NUMBER + (parseInt(digest(role + body, 12), 16) % FIRST_NUMBER);
    while ((this.lines.get(number) ?? lineOf(number)) !== lineOf(number)) number++;
    this.lines.set(number, lineOf(number));
    return number;
  }

  /** The pools that these rules use. */
  usedBy(rules: readonly string[]): { lines: string[]; sets: UsedSet[] } {
    const named = rules.flatMap((rule) => (rule.startsWith('#') ? [] : (rule.match(/(?<= pool\/)\d+/g) ?? [])));
    const numbers = [...new Set(named)].map(Number);
    return {
      lines: numbers.flatMap((number) => this.lines.get(number) ?? []),
      sets: numbers.flatMap((number) => this.sets.get(number) ?? []),
    };
  }
}
