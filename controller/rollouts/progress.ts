import type { MemberState, Strategy } from '../api.js';
import type { Replicas } from '../fleet/replicas.js';
import { someOf } from '../../compiler/wording.js';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';
import type { Signal } from '../storage/storage.js';
import { assign, type Wanted } from './bundles.js';
import { judge, readMembers, saveMembers, type Member, type Sighting } from './members.js';
import { amountOf } from './waves.js';

/** How long an agent is expected back after its stream has ended, and after its replica has. */
const REDIAL_MS = 1000;
const FAILOVER_MS = 45_000;

const GOING_BACK: Partial<Record<MemberState, MemberState>> = { sent: 'reverting', confirmed: 'reverted' };

export type Rollout = Schema['rollouts'];
type Entry = { member: Member; seen: Sighting };

/**
 * One rollout, within an exclusive transaction. All that it knows is in the database, so any replica can take the next
 * step at any time, and a crash loses nothing.
 */
export class Progress {
  private readonly now = Date.now();
  private readonly strategy: Strategy;
  private readonly changed = new Set<Entry>();
  private readonly lastWave: number;

  private constructor(
    private readonly db: Database,
    private readonly signal: (signal: Signal) => void,
    private readonly replicas: Replicas,
    private readonly deliveriesAtOnce: number,
    public rollout: Rollout,
    private readonly entries: Entry[],
  ) {
    this.strategy = JSON.parse(rollout.strategy) as Strategy;
    this.lastWave = entries.reduce((last, { member }) => Math.max(last, member.wave), 0);
  }

  static async read(
    db: Database,
    signal: (signal: Signal) => void,
    replicas: Replicas,
    deliveriesAtOnce: number,
    rollout: Rollout,
  ): Promise<Progress> {
    return new Progress(db, signal, replicas, deliveriesAtOnce, rollout, await readMembers(db, rollout.id));
  }

  get failures(): Member[] {
    return this.inState('failed').map(({ member }) => member);
  }

  /** Takes every step that is due, and stores the result. */
  async advance(): Promise<void> {
    if (this.rollout.finished_at === null) this.look();
    const trouble = ['running', 'paused'].includes(this.rollout.state) && this.trouble();
    if (trouble && this.strategy.onFailure === 'roll-back') await this.rollBack(trouble);
    else if (trouble && this.rollout.state === 'running') this.set({ state: 'paused', reason: trouble });

    if (this.rollout.state === 'running') await this.moveOn();
    if (this.rollout.state === 'rolling-back' && this.inState('reverting').length === 0)
      this.set({ state: 'rolled-back', finished_at: this.now });
    await saveMembers(
      this.db,
      [...this.changed].map(({ member }) => member),
    );
  }

  set(change: Partial<Rollout>): void {
    this.rollout = { ...this.rollout, ...change };
  }

  /** Whoever resumes accepts what has happened so far: the failures, or a wave that proved nothing. */
  resume(): void {
    this.look();
    const isStuck = this.wave('confirmed', 'sent').length === 0;
    this.set({
      state: 'running',
      reason: null,
      excused: this.failures.length,
      ...(isStuck && { soak_until: this.now }),
    });
  }

  /** Gives each firewall that has had the new rules its earlier ones, under a new serial. */
  async rollBack(reason: string): Promise<void> {
    this.set({ state: 'rolling-back', reason, soak_until: null });
    const wanted: Wanted[] = [];
    for (const entry of this.entries.filter(({ member }) => member.state !== 'waiting')) {
      const { firewall, state, detail, previous_artifact, previous_revision, previous_basis } = entry.member;
      // There is no way back to having no rules, but first rules that never left need not go.
      if (previous_artifact === null && state !== 'offline' && state !== 'no-agent')
        this.update(entry, { state: 'kept', detail: detail ?? 'it had no earlier rules' });
      else
        wanted.push({
          name: firewall,
          artifact: previous_artifact,
          bundle_revision: previous_revision,
          basis: previous_basis,
        });
    }
    await this.send(wanted);
  }

  private look(): void {
    const { state, wave } = this.rollout;
    const isGoingBack = state === 'rolling-back';
    const queueMovedAt = this.queueMovedAt();
    for (const entry of this.entries) {
      const { member, seen } = entry;
      if (member.serial === null || member.state === 'kept') continue;
      const [verdict, why] = judge(member, seen, {
        connected: this.replicas.isConnected(seen),
        overdue: this.isOverdue(Math.max(member.since, queueMovedAt)),
        onWatch: !isGoingBack && member.wave === wave && wave < this.lastWave,
      });
      // On the way back, the detail goes on saying why the firewall failed.
      const next = isGoingBack
        ? { state: GOING_BACK[verdict] ?? verdict, detail: why ?? member.detail }
        : { state: verdict, detail: why };
      if (next.state !== member.state || next.detail !== member.detail) this.update(entry, next);
    }
  }

  /** In a wave so large that its bundles wait their turn, nobody is late while others are still being served. */
  private queueMovedAt(): number {
    if (this.entries.length <= this.deliveriesAtOnce) return 0;
    const served = this.rollout.state === 'rolling-back' ? this.inState('reverted') : this.wave('confirmed');
    return served.reduce((last, { member }) => Math.max(last, member.since), 0);
  }

  /** Why the rollout must halt, if it must. A wave in which nothing worked halts it whatever the threshold. */
  private trouble(): string | undefined {
    const { failures } = this;
    if (failures.length < this.rollout.excused) this.set({ excused: failures.length });
    const fresh = failures.length - this.rollout.excused;
    const isHopeless = this.wave('failed').length > 0 && this.wave('confirmed', 'sent').length === 0;
    if (fresh === 0 || (fresh <= amountOf(this.strategy.maxFailures, this.entries.length) && !isHopeless))
      return undefined;
    return `${someOf(failures.map(({ firewall }) => firewall))} failed: ${failures[0]?.detail}`;
  }

  private async moveOn(): Promise<void> {
    const { wave, wave_started_at, soak_until } = this.rollout;
    if (this.inState('sent').length > 0 || this.wave('offline').some(({ seen }) => this.isExpectedBack(seen))) return;
    if (wave === this.lastWave) return this.set({ state: 'completed', finished_at: this.now, soak_until: null });
    if (wave > 0 && soak_until === null) {
      if (this.wave('confirmed').length > 0) this.set({ soak_until: this.now + this.strategy.soakSeconds * 1000 });
      else if (this.isOverdue(wave_started_at) || this.wave('offline').length === 0)
        this.set({
          state: 'paused',
          reason: `no firewall of wave ${wave} is connected, so nothing has tried the new rules`,
        });
    }
    if (wave > 0 && this.now < (this.rollout.soak_until ?? Infinity)) return;

    this.set({ wave: wave + 1, wave_started_at: this.now, soak_until: null });
    const { revision } = this.rollout;
    await this.send(
      this.wave('waiting').map(({ member }) => ({
        name: member.firewall,
        artifact: member.artifact,
        bundle_revision: revision,
        basis: revision,
      })),
    );
    if (wave + 1 === this.lastWave) await this.moveOn();
  }

  private async send(wanted: Wanted[]): Promise<void> {
    const serials = await assign(this.db, wanted);
    for (const entry of this.entries.filter(({ member }) => serials.has(member.firewall))) {
      const serial = serials.get(entry.member.firewall) ?? null;
      this.update(entry, { serial, state: serial === null ? 'waiting' : 'offline' });
      entry.seen = { ...entry.seen, refusal: null };
    }
    this.look();
    this.signal({ kind: 'firewalls', names: [...serials.keys()] });
  }

  private isOverdue(since: number): boolean {
    const { isSteady, steadySince } = this.replicas;
    return isSteady && this.now > Math.max(since, steadySince) + this.strategy.timeoutSeconds * 1000;
  }

  private isExpectedBack({ replica_id, seen_at, last_seen_at }: Sighting): boolean {
    if (replica_id === null) return this.now < (last_seen_at ?? 0) + REDIAL_MS;
    return (
      this.now < Math.max(seen_at ?? 0, this.replicas.steadySince) + FAILOVER_MS &&
      !this.isOverdue(this.rollout.wave_started_at)
    );
  }

  private update(entry: Entry, change: Partial<Member>): void {
    entry.member = { ...entry.member, ...change, ...(change.state !== entry.member.state && { since: this.now }) };
    this.changed.add(entry);
  }

  private inState(...states: MemberState[]): Entry[] {
    return this.entries.filter(({ member }) => states.includes(member.state));
  }

  private wave(...states: MemberState[]): Entry[] {
    return this.inState(...states).filter(({ member }) => member.wave === this.rollout.wave);
  }
}
