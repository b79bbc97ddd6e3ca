import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { FAMILIES, type Family } from '../../../compiler/address-list/index.js';
import type { Artifact } from '../../plan.js';
import type { IptablesBackend } from '../../settings.js';
import { failureOf } from '../../system/errors.js';
import { isInUserNamespace } from '../../system/privilege.js';
import { run } from '../../system/run.js';
import type { Contents, Driver, Observed, Ruleset } from '../driver.js';
import { constantsOf } from './constant-sets.js';
import { buildAside, deleteChains, freeLetter, generationOf, isSwitching, settle } from './generations.js';
import { armSwitch, destroySets, isSwitched, listNames, listSets, throwSwitch } from './ipsets.js';
import { liveGenerations, observe, type Families } from './observe.js';
import { jumpTo } from './placement.js';
import { parseTables, type Tables } from './saved.js';
import type { Script } from './script.js';
import { SetKeeper } from './set-keeper.js';

const LOCK_WAIT_SECONDS = '20';
const RULES_PER_SMALL_COMMIT = 100;

/** `generations.ts` explains how a change is made atomic. */
export class IptablesDriver implements Driver {
  private readonly sets = new SetKeeper();

  constructor(private readonly backend: IptablesBackend) {}

  async install({ artifact, serial }: Ruleset, contents: Contents): Promise<void> {
    const compiled = (family: Family): Tables =>
      parseTables(artifact.files.find(({ name }) => name === `rules.v${family}`)?.content ?? '');
    const before = await this.settled();
    const generation = { letter: freeLetter(before.values()), life: randomBytes(4).toString('hex'), serial };
    const scripts = new Map(
      [...before].map(([family, tables]) => [family, buildAside(tables, compiled(family), generation)]),
    );
    const setsBefore = await listNames();
    try {
      await this.sets.load(artifact, contents);
      await armSwitch();
      await this.restore(before, (_, family) => scripts.get(family)!);
      await throwSwitch();
    } catch (error) {
      // If the undoing fails too, the switch is still off: the old rules stay in force, and the next check tidies up.
      await this.undo(generation.letter, new Set(setsBefore)).catch(() => undefined);
      throw error;
    }
    // The new rules are in force. If tidying fails, `inspect` reports an unfinished change.
    await failureOf(async () => this.restore(await this.save(), (tables) => settle(tables, true)));
  }

  fill({ artifact }: Ruleset, contents: Contents): Promise<void> {
    return this.sets.fill(artifact, contents);
  }

  recognize(artifact: Artifact, contents: Contents): Promise<void> {
    return this.sets.recognize(artifact, contents);
  }

  async inspect(artifact: Artifact | undefined): Promise<Observed> {
    const families = await this.save();
    const observed = observe(families, artifact);
    // Even a terse listing walks every bucket of every set.
    const constants = artifact ? [...constantsOf(artifact).keys()] : [];
    const sizes = constants.length > 0 ? await listSets() : undefined;
    for (const name of constants) observed.parts.set(`set ${name}`, String(sizes?.get(name)));
    const live = liveGenerations(families);
    const isRetired = (chain: string): boolean => generationOf(chain) !== undefined && !live.has(generationOf(chain));
    return {
      ...observed,
      sweep: async () => {
        await this.restore(families, (tables) => deleteChains(tables, isRetired));
        if (artifact) await destroySets(this.sets.release(artifact, await listNames()));
      },
    };
  }

  async glance(): Promise<boolean> {
    const command = [
      `iptables-${this.backend}`,
      '--wait',
      LOCK_WAIT_SECONDS,
      '--check',
      'INPUT',
      ...jumpTo('INPUT').split(' '),
    ];
    return (await failureOf(() => run(command))) === undefined;
  }

  audit(): Promise<string[]> {
    return this.sets.audit();
  }

  async remove(remaining: readonly Driver[]): Promise<void> {
    await this.restore(await this.save(), (tables) => deleteChains(tables, () => true));
    // Both back ends use the same sets.
    if (!remaining.some((driver) => driver instanceof IptablesDriver)) await destroySets(await listNames());
  }

  /** The rules, after finishing or undoing any switch that a killed process left. */
  private async settled(): Promise<Families> {
    const families = await this.save();
    if (![...families.values()].some(isSwitching)) return families;
    const switched = isSwitched(await listSets());
    await this.restore(families, (tables) => settle(tables, switched));
    return this.save();
  }

  private async undo(letter: string, setsBefore: ReadonlySet<string>): Promise<void> {
    const families = await this.settled();
    if (liveGenerations(families).has(letter)) return;
    await this.restore(families, (tables) => deleteChains(tables, (chain) => generationOf(chain) === letter));
    await destroySets((await listNames()).filter((name) => !setsBefore.has(name)));
  }

  private async save(): Promise<Families> {
    const present = FAMILIES.filter((family) => family === 4 || existsSync('/proc/net/if_inet6'));
    const saved = present.map(async (family) => {
      const text = await run([this.tool(family, 'save'), '--counters']);
      const hidden = /^# Table `(filter|nat|mangle)' is incompatible/m.exec(text)?.[1];
      if (hidden)
        throw new Error(
          `iptables cannot read its table ${hidden}, which holds native nftables rules: use the nftables target`,
        );
      return [family, parseTables(text)] as const;
    });
    return new Map(await Promise.all(saved));
  }

  private async restore(families: Families, scriptFor: (tables: Tables, family: Family) => Script): Promise<void> {
    const limit = this.backend === 'nft' && isInUserNamespace() ? RULES_PER_SMALL_COMMIT : undefined;
    for (const [family, tables] of families) {
      const input = scriptFor(tables, family).toText(limit);
      if (input) await run([this.tool(family, 'restore'), '--noflush', '--wait', LOCK_WAIT_SECONDS], { input });
    }
  }

  private tool(family: Family, job: 'save' | 'restore'): string {
    return `${family === 4 ? 'iptables' : 'ip6tables'}-${this.backend}-${job}`;
  }
}
