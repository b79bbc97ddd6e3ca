import { join } from 'node:path';
import {
  addressList,
  cidrsOf,
  firstCidrs,
  intersect,
  sizeOf,
  withoutSecrets,
} from '../../compiler/address-list/index.js';
import type { Contents } from '../drivers/driver.js';
import type { Plan, Slot } from '../plan.js';
import type { Problem } from '../problems.js';
import type { SlotReport } from '../report.js';
import type { Settings } from '../settings.js';
import type { Document } from '../state/document.js';
import { deleteAllBut } from '../state/plan-files.js';
import type { State } from '../state/state.js';
import type { CentralBlocks } from './central-blocks.js';
import { compose, contentProblems, type Composed } from './compose.js';
import { Interfaces } from './interfaces.js';
import type { LocalEntries } from './local-entries.js';
import { originFor, type Wanted } from './origins.js';
import { sourceProblems } from './source-problems.js';
import { Source, type Urgency } from './source.js';

const SAMPLE_SIZE = 8;

export interface SlotsContext {
  readonly stateDir: string;
  readonly settings: Settings;
  readonly state: Document<State>;
  readonly localEntries: LocalEntries;
  readonly centralBlocks: CentralBlocks;
  readonly changed: () => void;
}

/** The run-time addresses of the plans that we hold. It knows nothing of the kernel. */
export class Slots {
  readonly interfaces = new Interfaces();
  private readonly sources = new Map<string, Source>();
  private readonly composed = new Map<string, { inputs: unknown[]; result: Composed }>();
  private readonly cacheDir: string;

  constructor(private readonly context: SlotsContext) {
    this.cacheDir = join(context.stateDir, 'cache');
  }

  /** Throws if the plan has a slot that this agent cannot fill. */
  checkKinds(plan: Plan): void {
    for (const slot of plan.artifact.slots) this.wanted(plan, slot);
  }

  /** Makes a plan's sources, with what they held when they were last read. */
  async open(plan: Plan): Promise<void> {
    for (const slot of plan.artifact.slots) {
      const { key, cache, origin } = this.wanted(plan, slot);
      if (this.sources.has(key)) continue;
      const source = new Source(origin(), cache && join(this.cacheDir, cache), this.context.changed);
      await source.loadCache();
      this.sources.set(key, source);
    }
  }

  async refresh(plan: Plan, which: (source: Source) => boolean, urgency?: Urgency): Promise<void> {
    const { slots } = plan.artifact;
    if (slots.some(({ kind }) => kind === 'table')) await this.interfaces.read().catch(() => undefined);
    const sources = slots.map((slot) => this.sourceOf(plan, slot));
    await Promise.all(sources.filter(which).map((source) => source.refresh(urgency)));
  }

  /** Follows the sources of one plan, keeps those of the others at hand, and forgets the rest. */
  async keep(followed: Plan | undefined, kept: readonly Plan[]): Promise<void> {
    const wantedBy = (plan: Plan): Wanted[] => plan.artifact.slots.map((slot) => this.wanted(plan, slot));
    const wanted = kept.flatMap(wantedBy);
    const live = new Set((followed ? wantedBy(followed) : []).map(({ key }) => key));
    for (const [key, source] of this.sources) {
      if (live.has(key)) source.follow();
      else source.close();
      if (!wanted.some((other) => other.key === key)) this.sources.delete(key);
    }
    const names = new Set(kept.flatMap(({ artifact }) => artifact.slots.map(({ name }) => name)));
    for (const name of this.composed.keys()) if (!names.has(name)) this.composed.delete(name);
    if (kept.length > 0)
      await deleteAllBut(
        this.cacheDir,
        wanted.map(({ cache }) => cache),
      );
  }

  close(): void {
    for (const source of this.sources.values()) source.close();
  }

  sourceOf(plan: Plan, slot: Slot): Source {
    return this.sources.get(this.wanted(plan, slot).key)!;
  }

  contents(plan: Plan): Contents {
    return new Map(plan.artifact.slots.map((slot) => [slot.name, this.compose(plan, slot).addresses]));
  }

  /** The value of {@link State.admitted} for a plan that is about to be applied. */
  admissions(plan: Plan): State['admitted'] {
    const tables = plan.artifact.slots.filter(({ kind, permits }) => kind === 'table' && permits);
    const management = addressList(this.management());
    return Object.fromEntries(
      tables.map((slot) => [
        `${plan.id} ${slot.name}`,
        [...cidrsOf(intersect(management, this.sourceOf(plan, slot).addresses))],
      ]),
    );
  }

  report(plan: Plan): SlotReport[] {
    return plan.artifact.slots.map((slot) => {
      const { name, label, kind } = slot;
      const { refreshedAtMs, snapshot } = this.sourceOf(plan, slot);
      const { addresses } = this.compose(plan, slot);
      const content = { entries: sizeOf(addresses), sample: firstCidrs(addresses, SAMPLE_SIZE) };
      return {
        name,
        label,
        kind,
        source: withoutSecrets(slot.source),
        ...content,
        refreshedAtMs,
        badLines: snapshot?.badLineCount ?? 0,
      };
    });
  }

  problems(plan: Plan): Problem[] {
    const own = this.interfaces.all
      .filter(({ device, address }) => device !== 'lo' && !address.startsWith('fe80:'))
      .map(({ address }) => address);
    return plan.artifact.slots.flatMap((slot) => [
      ...sourceProblems(slot, this.sourceOf(plan, slot)),
      ...contentProblems(slot, this.compose(plan, slot), own, this.admitted(plan, slot)),
    ]);
  }

  /** Gives the same arrays for the same inputs, so that drivers see at a glance that nothing has changed. */
  compose(plan: Plan, slot: Slot): Composed {
    const listed = this.sourceOf(plan, slot).addresses;
    const edits = slot.kind === 'table' ? this.context.localEntries.editsOf(slot.label) : undefined;
    const [management, admitted] = [this.management(), this.admitted(plan, slot)];
    const blocked = this.context.centralBlocks.for(slot);
    const inputs = [
      listed,
      blocked,
      edits?.added,
      edits?.hidden,
      JSON.stringify([management, admitted, slot.blocks, slot.families]),
    ];
    const known = this.composed.get(slot.name);
    if (known?.inputs.every((input, index) => input === inputs[index])) return known.result;
    const result = compose(slot, { listed, edits, blocked, management, admitted });
    this.composed.set(slot.name, { inputs, result });
    return result;
  }

  private management(): string[] {
    return [...this.context.state.value.management, ...this.context.settings.protect];
  }

  private admitted(plan: Plan, slot: Slot): readonly string[] {
    return this.context.state.value.admitted[`${plan.id} ${slot.name}`] ?? [];
  }

  private wanted(plan: Plan, slot: Slot): Wanted {
    return originFor(slot, plan.grant, this.context.settings, this.interfaces);
  }
}
