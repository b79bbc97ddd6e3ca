import { effectOf } from '../blocks/reach.js';
import { spansOf } from '../blocks/spans.js';
import type { Ranges } from '../../compiler/model/ranges.js';
import type { BlockingTable, Job } from './job.js';

const STRENGTH = { none: 0, partial: 1, full: 2 };

/** Tells when new rules would do less with the central blocks that are in force than the present ones do. */
export class WeakenedBlocks {
  private readonly byTable: [table: string | undefined, addresses: Ranges][];

  constructor(blocks: Job['blocks']) {
    this.byTable = [...new Set(blocks.map(({ table }) => table))].map((name) => [
      name || undefined,
      spansOf(...blocks.filter(({ table }) => table === name).map(({ cidr }) => cidr)),
    ]);
  }

  /** Both are `BlockingTable[]`, as JSON. */
  notes(before: string, after: string): string[] {
    return this.byTable.flatMap(([table, addresses]) => {
      const [old, now] = [before, after].map((json) => effectOf(JSON.parse(json) as BlockingTable[], addresses, table));
      return STRENGTH[now!.effect] < STRENGTH[old!.effect]
        ? `central blocks would lose effect here: ${now!.detail}`
        : [];
    });
  }
}
