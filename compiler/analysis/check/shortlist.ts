import { countLeading } from '../../collections.js';
import type { Box } from '../sets/boxes.js';
import { DecisionList } from '../sets/decision-list.js';
import type { Node } from '../sets/nodes.js';
import type { Entry } from '../walk/flatten.js';

/** Some entries of a list. Each rule is held against those before it, so the ones that cannot matter are left out first. */
export class Shortlist {
  private readonly indices: readonly number[];
  private readonly list: DecisionList<Entry>;

  constructor({ space, items }: DecisionList<Entry>, keeps: (entry: Entry) => boolean) {
    this.indices = items.flatMap((entry, index) => (keeps(entry) ? index : []));
    this.list = new DecisionList(
      space,
      this.indices.map((index) => items[index]!),
    );
  }

  /** Those that may take packets of a set, and come before an index of the whole list. */
  takers(set: Node | Box, before: number): Entry[] {
    return this.list.takers(
      set,
      countLeading(this.indices, (index) => index < before),
    );
  }
}
