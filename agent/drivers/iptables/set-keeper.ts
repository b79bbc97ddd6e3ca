import { addressList, sameRanges } from '../../../compiler/address-list/index.js';
import type { Artifact } from '../../plan.js';
import { digest } from '../../system/digest.js';
import type { Contents } from '../driver.js';
import {
  cidrOf,
  countByLength,
  differenceOf,
  digestOfRanges,
  Rotation,
  slotSetsOf,
  type SlotSet,
} from '../elements.js';
import { addAll } from './bulk-add.js';
import { constantsOf } from './constant-sets.js';
import {
  listEntries,
  listNames,
  listSets,
  nameOf,
  PREFIX,
  restore,
  SPARE_SET,
  SWITCH_SET,
  viaSpare,
  type SetSizes,
} from './ipsets.js';

/** Up to this size a set is swapped whole, which is atomic. A larger one is changed in place. */
const LARGEST_SWAPPED_SET = 10_000;
const LARGEST_CHANGE = 100_000;
const LISTED_SETS = 8;

interface LoadedSet extends SlotSet {
  readonly size: number;
}

/** An empty set whose name vouches for a large set's content. It loses that name while the content changes. */
const sealPrefix = ({ key }: SlotSet): string => `${PREFIX}seal_${digest(key).slice(0, 6)}`;
const sealOf = (set: SlotSet): string => sealPrefix(set) + digestOfRanges(set.ranges).slice(0, 13);

function loaded(set: SlotSet): LoadedSet {
  return { ...set, size: [...countByLength(set.ranges, set.family).values()].reduce((sum, count) => sum + count, 0) };
}

/** Keeps the slots' ipsets and the compiler's constant ones. */
export class SetKeeper {
  private readonly known = new Map<string, LoadedSet>();
  private readonly constantSizes = new Map<string, number>();
  private readonly rotation = new Rotation();

  async load(artifact: Artifact, contents: Contents): Promise<void> {
    const sizes = await listSets();
    this.forgetWrongSizes(sizes);
    const missing = [...constantsOf(artifact)].filter(
      ([name, { entries }]) => sizes.get(name) !== (this.constantSizes.get(name) ?? entries.length),
    );
    await restore(
      missing.flatMap(([name, { type, entries }], index) => {
        const [start, end] = viaSpare(
          name,
          type,
          [name, ...(index === 0 ? [SPARE_SET] : [])].filter((set) => sizes.has(set)),
        );
        return [...start, ...entries.map((entry) => `add ${SPARE_SET} ${entry}`), ...end];
      }),
    );
    await this.fill(artifact, contents);
    // ipset may store a range as several entries, so only it can say how many there should be.
    const after = missing.length > 0 ? await listSets() : sizes;
    for (const name of constantsOf(artifact).keys()) this.constantSizes.set(name, after.get(name) ?? 0);
  }

  async fill(artifact: Artifact, contents: Contents): Promise<void> {
    for (const set of slotSetsOf(artifact, contents)) {
      const before = this.known.get(set.key);
      if (before && sameRanges(before.ranges, set.ranges)) continue;
      this.known.delete(set.key);
      const after = (before && (await changeInPlace(before, set))) ?? (await replace(set));
      this.known.set(set.key, after);
    }
  }

  async recognize(artifact: Artifact, contents: Contents): Promise<void> {
    const sizes = await listSets();
    for (const set of slotSetsOf(artifact, contents)) if (sizes.has(sealOf(set))) this.known.set(set.key, loaded(set));
    this.forgetWrongSizes(sizes);
  }

  async audit(): Promise<string[]> {
    if (this.known.size === 0) return [];
    const wrong = this.forgetWrongSizes(await listSets());
    const small = [...this.known.values()].filter(({ size }) => size <= LARGEST_SWAPPED_SET);
    for (const set of this.rotation.take(small, LISTED_SETS)) {
      const found = addressList(await listEntries(nameOf(set)));
      if (!sameRanges(found[set.family], set.ranges) && this.known.delete(set.key)) wrong.push(set);
    }
    return wrong.map(({ slot }) => `the addresses of "${slot.label}" were changed`);
  }

  /** Our sets that the artifact has no use for, which from now on are not ours to keep. */
  release(artifact: Artifact, names: readonly string[]): string[] {
    const slotSets = slotSetsOf(artifact);
    for (const key of this.known.keys()) if (!slotSets.some((set) => set.key === key)) this.known.delete(key);
    const used = new Set([...constantsOf(artifact).keys(), ...slotSets.map(nameOf)]);
    for (const name of this.constantSizes.keys()) if (!used.has(name)) this.constantSizes.delete(name);
    const kept = [SWITCH_SET, ...slotSets.map(sealPrefix)];
    return names.filter((name) => !used.has(name) && !kept.some((prefix) => name.startsWith(prefix)));
  }

  private forgetWrongSizes(sizes: SetSizes): SlotSet[] {
    return [...this.known.values()].filter((set) => sizes.get(nameOf(set)) !== set.size && this.known.delete(set.key));
  }
}

async function changeInPlace(before: LoadedSet, set: SlotSet): Promise<LoadedSet | undefined> {
  if (before.size <= LARGEST_SWAPPED_SET) return undefined;
  const { added, removed } = differenceOf(before.ranges, set.ranges, set.family, LARGEST_CHANGE) ?? {};
  if (!added || !removed) return undefined;
  const after = { ...set, size: before.size + added.length - removed.length };
  if (after.size <= LARGEST_SWAPPED_SET) return undefined;
  await restore([
    `rename ${sealOf(before)} ${sealPrefix(set)}`,
    // Additions first: an address that stays in the table, under another prefix, is then never out of it.
    ...added.map((element) => `add ${nameOf(set)} ${cidrOf(element)}`),
    ...removed.map((element) => `del ${nameOf(set)} ${cidrOf(element)}`),
    `rename ${sealPrefix(set)} ${sealOf(after)}`,
  ]);
  return after;
}

async function replace(set: SlotSet): Promise<LoadedSet> {
  const after = loaded(set);
  const existing = await listNames();
  const family = set.family === 4 ? 'inet' : 'inet6';
  const type = `hash:net family ${family} maxelem ${2 ** 30}`;
  const [start, end] = viaSpare(nameOf(set), `${type} hashsize ${Math.max(64, after.size >> 1)}`, existing);
  const unseal = existing.filter((name) => name.startsWith(sealPrefix(set))).map((seal) => `destroy ${seal}`);
  const seal = after.size > LARGEST_SWAPPED_SET ? [`create ${sealOf(after)} list:set`] : [];
  await restore(start);
  await addAll(SPARE_SET, type, set.ranges, set.family);
  await restore([...unseal, ...end, ...seal]);
  return after;
}
