/**
 * The agent owns pf's main ruleset, which pfctl replaces in one transaction. That starts every counter again, so they
 * are read a moment before, and reported as retired until the ledger has saved them.
 */
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { pfRuleset } from '../../../proto/applying/pf.js';
import type { Artifact } from '../../plan.js';
import { failureOf } from '../../system/errors.js';
import type { Contents, Driver, Observed, Reading, Ruleset } from '../driver.js';
import {
  isCompiledAnchor,
  isEnabled,
  listAnchors,
  listRules,
  listTables,
  listTranslations,
  markerName,
  pfctl,
} from './listing.js';
import type { Listing, Marker } from './listing.js';
import { NoRoom, PfTables } from './tables.js';

const HOST_RULES = '/etc/pf.conf';
/** A limit holds only from the end of its load, so it must be there before a policy has any table. */
const ROOM_FOR_TABLES = 'set limit table-entries 2000000\n';

export class PfDriver implements Driver {
  private readonly tables = new PfTables();
  private retired: Reading[] = [];
  private marker?: Marker;

  async install({ artifact, serial }: Ruleset, contents: Contents): Promise<void> {
    const rules = pfRuleset(artifact);
    const [wasOn, { marker: ours }, before] = [await isEnabled(), await listRules(), await listTables()];
    const marker = { serial, life: randomBytes(4).toString('hex'), wasOff: (ours ?? this.marker)?.wasOff ?? !wasOn };
    const limit = /^set limit .*table-entries/m.test(rules) ? '' : ROOM_FOR_TABLES;
    const text = `${limit}${rules}\nanchor "${markerName(marker)}"\n`;
    await pfctl(['-n', '-f', '-'], text);
    let isFull = true;
    try {
      await this.tables.audit();
      // With no rules of ours, as at boot, a large table may find room only once they are in. They should not wait.
      // Nor should they for a table that keeps its last addresses, or no policy could ever raise the limit.
      await this.tables.fill(artifact, contents).catch((error: unknown) => {
        const keepsLast = error instanceof NoRoom && [...error.tables.keys()].every((table) => before.has(table));
        if (ours && !keepsLast) throw error;
        isFull = false;
      });
      const last = await listRules();
      await pfctl(['-f', '-'], text);
      this.retired.push(...readingsOf(last, true));
    } catch (error) {
      await failureOf(() => this.tables.release((table) => before.has(table)));
      throw error;
    }
    this.marker = marker;
    if (!wasOn) await pfctl(['-e']);
    // The new rules are in force. If this fails again, the next check says so.
    if (!isFull) await failureOf(() => this.tables.fill(artifact, contents));
  }

  fill({ artifact }: Ruleset, contents: Contents): Promise<void> {
    return this.tables.fill(artifact, contents);
  }

  /** Replacing a table's addresses with the same ones changes nothing, so there is no harm in not knowing. */
  recognize(): Promise<void> {
    return Promise.resolve();
  }

  async inspect(artifact: Artifact | undefined): Promise<Observed> {
    const listing = await listRules();
    const { marker } = listing;
    const parts = new Map<string, string>();
    const faults: string[] = [];
    if (marker) {
      this.marker = marker;
      for (const [path, rules] of listing.rules)
        parts.set(path ? `anchor ${path}` : 'the main ruleset', rules.join('\n'));
      parts.set('the list of translations', await listTranslations());
      if (!(await isEnabled())) faults.push('pf was disabled');
    } else faults.push('the main ruleset was replaced or flushed');
    const retired = [...this.retired];
    return {
      parts,
      faults,
      problems: [],
      serial: marker?.serial ?? 0n,
      readings: [...retired, ...readingsOf(listing, false)],
      sweep: async () => {
        this.retired = this.retired.filter((reading) => !retired.includes(reading));
        if (artifact) await this.clearAway(listing, pfRuleset(artifact));
      },
    };
  }

  async glance(): Promise<boolean> {
    const name = this.marker && markerName(this.marker);
    return (await isEnabled()) && (await listAnchors()).some((anchor) => anchor === name);
  }

  audit(): Promise<string[]> {
    return this.tables.audit();
  }

  /** Leaves pf as the host's own start-up would. A ruleset that is not ours stays. */
  async remove(): Promise<void> {
    const { marker } = await listRules();
    if (marker?.wasOff && (await isEnabled())) await pfctl(['-d']);
    if (marker) {
      const isBack = !marker.wasOff && existsSync(HOST_RULES) && !(await failureOf(() => pfctl(['-f', HOST_RULES])));
      if (!isBack) await pfctl(['-f', '-'], '');
    }
    const listing = await listRules();
    await this.clearAway(listing, [...listing.rules.values()].flat().join('\n'));
  }

  /** An anchor keeps its rules, and a table its addresses, when the rules that used it have gone. */
  private async clearAway({ rules }: Listing, inUse: string): Promise<void> {
    const stale = (await listAnchors()).filter((path) => isCompiledAnchor(path) && !rules.has(path));
    for (const path of stale.sort().reverse()) await failureOf(() => pfctl(['-a', path, '-F', 'rules']));
    await this.tables.release((table) => inUse.includes(`<${table}>`));
  }
}

function readingsOf({ marker, counts }: Listing, retired: boolean): Reading[] {
  return marker ? [...counts].map(([name, count]) => ({ key: `${marker.life} ${name}`, name, ...count, retired })) : [];
}
