// Checks what is in our sets without ever listing a large one.
import { addressList, formatAddress, sameRanges, WORDS } from '../../../compiler/address-list/index.js';
import { ToolError } from '../../system/run.js';
import { elementCursor, elementsOf, Rotation, type SlotSet } from '../elements.js';
import { listElements, transaction } from './nft.js';
import { changeElements } from './table-layout.js';
import type { LoadedTable } from './table-sets.js';

const PROBED_RANGES = 1000;
const PROBED_ELEMENTS = 2500;
const LARGEST_LISTED_SET = 5000;
const LISTED_SETS = 8;

export class Auditor {
  private round = 0;
  private readonly rotation = new Rotation();

  /** The keys of the sets found to be wrong. */
  async audit(smallSets: Iterable<SlotSet>, tables: Iterable<LoadedTable>): Promise<string[]> {
    const [probes, listings]: [Check[], Check[]] = [[], []];
    for (const set of smallSets) listings.push({ key: set.key, passes: () => holdsRanges(set) });
    for (const table of tables) {
      const { key, counts } = table;
      const listable = [...counts.keys()].filter((length) => counts.get(length)! <= LARGEST_LISTED_SET);
      listings.push(...listable.map((length) => ({ key, passes: () => holdsLength(table, length) })));
      probes.push({ key, passes: () => holdsSample(table, this.round) });
    }
    const wrong = new Set<string>();
    for (const { key, passes } of [...probes, ...this.rotation.take(listings, LISTED_SETS)]) {
      if (!wrong.has(key) && !(await passes().catch(failsIfMissing))) wrong.add(key);
    }
    this.round++;
    return [...wrong];
  }
}

interface Check {
  readonly key: string;
  readonly passes: () => Promise<boolean>;
}

function failsIfMissing(error: unknown): false {
  if (error instanceof ToolError && /No such file|does not exist/.test(error.message)) return false;
  throw error;
}

async function holdsRanges({ key, family, ranges }: SlotSet): Promise<boolean> {
  return sameRanges(addressList(await listElements(key))[family], ranges);
}

async function holdsLength({ stem, family, ranges }: LoadedTable, length: number): Promise<boolean> {
  const expected: string[] = [];
  for (const cursor = elementCursor(ranges, family); cursor.next();) {
    if (cursor.length === length) expected.push(formatAddress(cursor.address));
  }
  const [wanted, found] = [addressList(expected), addressList(await listElements(`${stem}${length}`))];
  return sameRanges(wanted[4], found[4]) && sameRanges(wanted[6], found[6]);
}

/** With `--check` the kernel tries the deletion, which fails for a missing element, and then undoes it. */
async function holdsSample({ stem, family, ranges }: LoadedTable, round: number): Promise<boolean> {
  const size = PROBED_RANGES * 2 * WORDS[family];
  const start = (round % Math.ceil(ranges.length / size || 1)) * size;
  const sample = [...elementsOf(ranges.subarray(start, start + size), family)].slice(0, PROBED_ELEMENTS);
  await transaction(changeElements('delete', stem, sample), '--check');
  return true;
}
