/**
 * Every change is one transaction. It empties and refills our table but keeps the base chains (a hook that is
 * deleted and added again misses packets), the named counters and the slots' sets.
 */
import { sameRanges } from '../../../compiler/address-list/index.js';
import type { Artifact } from '../../plan.js';
import type { Contents, Driver, Observed, Ruleset } from '../driver.js';
import { cidrOf, digestOfRanges, elementsOf, slotSetsOf, type SlotSet } from '../elements.js';
import { Auditor } from './audit.js';
import { listTable, type Listing } from './listing.js';
import { checkConfined, OWN, TABLE, transaction } from './nft.js';
import { deleteUnusedSets, observe } from './observe.js';
import { lifeOf, newLife, readRecord, RECORD_CHAIN, writeRecord } from './record.js';
import { isIntact, loadedTable, TableStager, type LoadedTable } from './table-sets.js';

export class NftablesDriver implements Driver {
  private life?: string;
  /** What we know the kernel's sets to hold. A set that is not here is loaded whole. */
  private smallSets = new Map<string, SlotSet>();
  private tables = new Map<string, LoadedTable>();
  private readonly auditor = new Auditor();

  async install(ruleset: Ruleset, contents: Contents): Promise<void> {
    const text = ruleset.artifact.files.find(({ name }) => name === 'glacis.nft')?.content;
    if (text === undefined) throw new Error('the ruleset has no file glacis.nft');
    checkConfined(text);
    const listing = await listTable();
    this.forgetWhatIsGone(listing);
    // The kernel does not let the transaction that wakes a table change its hooks.
    if (listing.dormant) await transaction([`add table ${TABLE}`]);
    try {
      await this.commit(ruleset, contents, listing, [...clear(listing, ruleset.artifact, text), text]);
    } catch (error) {
      if (!listing.exists) await this.remove().catch(() => undefined);
      throw error;
    }
  }

  async fill(ruleset: Ruleset, contents: Contents): Promise<void> {
    const changed = slotSetsOf(ruleset.artifact, contents).filter((set) => !this.holds(set));
    if (changed.length === 0) return;
    const generations = changed.map(({ key }) => this.tables.get(key)?.generation);
    try {
      await this.commit(ruleset, contents);
    } catch (error) {
      for (const { key } of changed) this.forget(key);
      throw error;
    }
    if (changed.some(({ key }, index) => this.tables.get(key)?.generation !== generations[index])) {
      await transaction(deleteUnusedSets(await listTable()));
    }
  }

  async recognize(artifact: Artifact, contents: Contents): Promise<void> {
    const listing = await listTable();
    this.life = lifeOf(listing);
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
    const listing = await listTable();
    this.forgetWhatIsGone(listing);
    return observe(listing, artifact);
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

  private async commit(ruleset: Ruleset, contents: Contents, listing?: Listing, rules: string[] = []): Promise<void> {
    const stager = new TableStager(listing);
    const [smallSets, tables] = [new Map<string, SlotSet>(), new Map<string, LoadedTable>()];
    const commands = [rules];
    for (const set of slotSetsOf(ruleset.artifact, contents)) {
      if (set.slot.kind === 'table') {
        const staged = await stager.stage(set, this.tables.get(set.key));
        tables.set(set.key, staged.table);
        commands.push(staged.commands);
      } else {
        smallSets.set(set.key, set);
        if (!this.holds(set)) commands.push(refill(set));
      }
    }
    const life = this.life ?? newLife();
    await transaction([...commands.flat(), ...writeRecord(life, ruleset.serial, tables)]);
    [this.life, this.smallSets, this.tables] = [life, smallSets, tables];
  }

  private holds({ key, ranges }: SlotSet): boolean {
    const known = this.tables.get(key) ?? this.smallSets.get(key);
    return known !== undefined && sameRanges(known.ranges, ranges);
  }

  private forget(key: string): void {
    this.tables.delete(key);
    this.smallSets.delete(key);
  }

  private forgetWhatIsGone(listing: Listing): void {
    const sameLife = this.life === lifeOf(listing);
    for (const [key, table] of this.tables) if (!sameLife || !isIntact(table, listing)) this.forget(key);
    for (const key of this.smallSets.keys()) if (!sameLife || !listing.items.has(`set ${key}`)) this.forget(key);
    this.life = lifeOf(listing);
  }
}

function refill({ key, ranges, family }: SlotSet): string[] {
  const elements = [...elementsOf(ranges, family)].map(cidrOf).join(', ');
  return [`flush set ${TABLE} ${key}`, ...(elements ? [`add element ${TABLE} ${key} { ${elements} }`] : [])];
}

/** Makes room for a new ruleset. Maps go before chains, which they may name. */
function clear(listing: Listing, artifact: Artifact, text: string): string[] {
  const slotSets = new Set(slotSetsOf(artifact).map(({ key }) => key));
  const chains = new Set([...artifact.chains, RECORD_CHAIN]);
  const hooks = new Map(
    [...text.matchAll(/chain (\S+) \{\s*type \w+ hook (\w+)/g)].map(([, name, hook]) => [name, hook]),
  );
  const stale = [...listing.items.values()].filter(({ kind, name, lines }) => {
    if (kind === 'counter') return false;
    if (kind === 'set') return !slotSets.has(name) && !name.startsWith(OWN);
    // A chain that someone made again, on another hook or none, cannot be declared over.
    return (
      kind !== 'chain' || !chains.has(name) || /^type \w+ hook (\w+)/.exec(lines[0] ?? '')?.[1] !== hooks.get(name)
    );
  });
  const order = (kind: string): number => (kind === 'map' ? 0 : 1);
  return [
    `add table ${TABLE}`,
    `flush table ${TABLE}`,
    ...stale.sort((a, b) => order(a.kind) - order(b.kind)).map(({ kind, name }) => `delete ${kind} ${TABLE} ${name}`),
  ];
}
