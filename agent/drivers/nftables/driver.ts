/**
 * One nftables transaction is not gap-free if it replaces sets. For some microseconds after the commit, a new interval
 * set is still empty, and a packet that is in the old rules finds their verdict maps emptied. So an install has three
 * steps: build a new generation of chains and sets that no packet reaches; switch the base chains to it, in one
 * transaction that makes and deletes no such set; delete the old generation. The base chains (a hook that is deleted
 * and added again misses packets), the named counters and the slots' sets stay throughout.
 */
import { sameRanges } from '../../../compiler/address-list/index.js';
import type { Declaration } from '../../../proto/applying/nftables.js';
import type { Artifact } from '../../plan.js';
import { failureOf } from '../../system/errors.js';
import type { Contents, Driver, Observed, Ruleset } from '../driver.js';
import { digestOfRanges, slotSetsOf, type SlotSet } from '../elements.js';
import { Auditor } from './audit.js';
import { deleteItems, expectLongerListing, listTable, type Item, type Listing } from './listing.js';
import { OWN, TABLE, transaction, transactionLimits } from './nft.js';
import { leftovers, observe } from './observe.js';
import { lifeOf, newLife, readRecord, writeRecord } from './record.js';
import { declare, generationFor, generationOf, hookOf, inTransactions } from './ruleset.js';
import { changeSmallSet } from './small-sets.js';
import { firstFree } from './table-layout.js';
import { isIntact, loadedTable, TableStager, type LoadedTable } from './table-sets.js';

export class NftablesDriver implements Driver {
  private life?: string;
  private generation = '';
  /** What we know the kernel's sets to hold. A set that is not here is read, or loaded whole. */
  private smallSets = new Map<string, SlotSet>();
  private tables = new Map<string, LoadedTable>();
  private readonly auditor = new Auditor();

  async install(ruleset: Ruleset, contents: Contents): Promise<void> {
    const listing = await this.list();
    const before = [...listing.items.values()];
    const generation = firstFree((letters) => before.some(({ name }) => generationOf(name) === letters));
    const { aside, bases } = generationFor(ruleset.artifact, generation);
    try {
      // Declaring the table also wakes it, if someone has made it dormant.
      for (const text of inTransactions(aside, transactionLimits().characters)) {
        expectLongerListing(text.length);
        await transaction([text]);
      }
      // New interval sets get their elements before any packet asks for them.
      await transaction(await this.smallSetChanges(ruleset, contents));
      await this.commit(ruleset, contents, generation, listing, switchTo(bases, before));
    } catch (error) {
      await failureOf(() => this.undo(listing));
      throw error;
    }
    const kept = new Set([...aside, ...bases].map(({ name }) => name));
    const old = before.filter(
      ({ kind, name, lines }) => kind !== 'counter' && !name.startsWith(OWN) && !kept.has(name) && !hookOf(lines),
    );
    // The new rules are in force. What cannot be deleted now is left to the sweep.
    await failureOf(() => transaction(deleteItems(old)));
  }

  async fill(ruleset: Ruleset, contents: Contents): Promise<void> {
    const changed = slotSetsOf(ruleset.artifact, contents).filter((set) => !this.holds(set));
    if (changed.length === 0) return;
    const stems = changed.map(({ key }) => this.tables.get(key)?.stem);
    try {
      await this.commit(ruleset, contents, this.generation, undefined, await this.smallSetChanges(ruleset, contents));
    } catch (error) {
      for (const { key } of changed) this.forget(key);
      throw error;
    }
    if (changed.some(({ key }, index) => this.tables.get(key)?.stem !== stems[index])) {
      await transaction(deleteItems(leftovers(await listTable())));
    }
  }

  async recognize(artifact: Artifact, contents: Contents): Promise<void> {
    const listing = await this.list();
    const recorded = readRecord(listing).tables;
    for (const set of slotSetsOf(artifact, contents)) {
      const record = recorded.get(set.key);
      if (record?.digest !== digestOfRanges(set.ranges)) continue;
      const table = loadedTable(set, record.generation);
      if (isIntact(table, listing)) this.tables.set(set.key, table);
    }
    await this.audit();
  }

  async inspect(artifact: Artifact | undefined): Promise<Observed> {
    return observe(await this.list(), artifact);
  }

  /** The counter that names the table's life cannot be deleted, even on trial, while the record's rule uses it. */
  async glance(): Promise<boolean> {
    const failure = await failureOf(() => transaction([`delete counter ${TABLE} ${this.life}`], '--check'));
    return failure?.includes('busy') ?? false;
  }

  async audit(): Promise<string[]> {
    const wrong = await this.auditor.audit(this.smallSets.values(), this.tables.values());
    return wrong.map((key) => {
      const label = (this.tables.get(key) ?? this.smallSets.get(key))?.slot.label;
      this.forget(key);
      return `the addresses of "${label}" were changed`;
    });
  }

  async remove(): Promise<void> {
    await transaction([`add table ${TABLE}`, `delete table ${TABLE}`]);
  }

  private async smallSetChanges({ artifact }: Ruleset, contents: Contents): Promise<string[]> {
    const changed = slotSetsOf(artifact, contents).filter((set) => set.slot.kind !== 'table' && !this.holds(set));
    for (const { key } of changed) this.forget(key);
    return (await Promise.all(changed.map(changeSmallSet))).flat();
  }

  /** Makes `first`, the tables' changes and the record one transaction. */
  private async commit(
    ruleset: Ruleset,
    contents: Contents,
    generation: string,
    listing: Listing | undefined,
    first: string[],
  ): Promise<void> {
    const stager = new TableStager(generation, listing);
    const [smallSets, tables] = [new Map<string, SlotSet>(), new Map<string, LoadedTable>()];
    const commands = [first];
    for (const set of slotSetsOf(ruleset.artifact, contents)) {
      if (set.slot.kind === 'table') {
        const staged = await stager.stage(set, this.tables.get(set.key));
        tables.set(set.key, staged.table);
        commands.push(staged.commands);
      } else smallSets.set(set.key, set);
    }
    const life = this.life ?? newLife();
    await transaction([...commands.flat(), ...writeRecord(life, { serial: ruleset.serial, generation, tables })]);
    [this.life, this.generation, this.smallSets, this.tables] = [life, generation, smallSets, tables];
  }

  private async undo(before: Listing): Promise<void> {
    if (!before.exists) return this.remove();
    const added = [...(await listTable()).items].filter(([title]) => !before.items.has(title));
    await transaction(deleteItems(added.map(([, item]) => item)));
  }

  private holds({ key, ranges }: SlotSet): boolean {
    const known = this.tables.get(key) ?? this.smallSets.get(key);
    return known !== undefined && sameRanges(known.ranges, ranges);
  }

  private forget(key: string): void {
    this.tables.delete(key);
    this.smallSets.delete(key);
  }

  /** Lists the table, and forgets the sets that are no longer in it. */
  private async list(): Promise<Listing> {
    const listing = await listTable();
    const sameLife = this.life === lifeOf(listing);
    for (const [key, table] of this.tables) if (!sameLife || !isIntact(table, listing)) this.forget(key);
    for (const key of this.smallSets.keys()) if (!sameLife || !listing.items.has(`set ${key}`)) this.forget(key);
    [this.life, this.generation] = [lifeOf(listing), readRecord(listing).generation];
    return listing;
  }
}

function switchTo(bases: readonly Declaration[], before: readonly Item[]): string[] {
  const hooks = new Map(bases.map(({ name, statements }) => [name, hookOf(statements)]));
  const old = before.filter(({ kind, name, lines }) => kind === 'chain' && (hooks.has(name) || hookOf(lines)));
  // A chain that someone made again, on another hook or none, cannot be declared over.
  const stays = ({ name, lines }: Item): boolean => hookOf(lines) === hooks.get(name);
  return [
    ...old.filter(stays).map(({ name }) => `flush chain ${TABLE} ${name}`),
    ...deleteItems(old.filter((chain) => !stays(chain))),
    ...bases.map(declare),
  ];
}
