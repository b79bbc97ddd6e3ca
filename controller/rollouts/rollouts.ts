import { Inject, Injectable } from '@nestjs/common';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import type { MemberView, Page, PlanView, RolloutRequest, RolloutState, RolloutView } from '../api.js';
import { eachFirewall, type FirewallRow } from '../fleet/firewall-rows.js';
import { Replicas } from '../fleet/replicas.js';
import { ApiError, notFound } from '../http/errors.js';
import { pageOf, type PageQuery } from '../http/input.js';
import { isoTime } from '../http/time.js';
import { hasLabels } from '../labels.js';
import type { PlannedFirewall } from '../plans/job.js';
import { addRevision } from '../plans/revisions.js';
import { nextId, type Database } from '../storage/database.js';
import { Storage } from '../storage/storage.js';
import { refuseIfBusy, refuseIfStale, refuseIfUnsafe } from './refusals.js';
import { RolloutEngine } from './engine.js';
import { saveMembers } from './members.js';
import type { Progress, Rollout } from './progress.js';
import { StateChanges } from './state-changes.js';
import { readRollout, viewOf } from './views.js';
import { wayBackOf, type WayBack } from './way-back.js';
import { planWaves } from './waves.js';

/** What people do with rollouts. */
@Injectable()
export class Rollouts {
  private readonly changes: StateChanges;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(RolloutEngine) private readonly engine: RolloutEngine,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {
    this.changes = new StateChanges(storage);
  }

  /** Makes a plan a revision, and sends its first wave. */
  async start({ plan: planId, message, force, strategy }: RolloutRequest, actor: Actor): Promise<RolloutView> {
    const id = await this.storage.exclusively(async (db, signal) => {
      const plan = await db
        .selectFrom('plans')
        .selectAll()
        .where('id', '=', planId)
        .where('expires_at', '>', Date.now())
        .executeTakeFirst();
      if (!plan) throw notFound('unexpired plan', planId);
      if (plan.rollout !== null) throw new ApiError(409, 'plan-used', `this plan has become rollout ${plan.rollout}`);
      const [view, planned] = [JSON.parse(plan.view) as PlanView, JSON.parse(plan.firewalls) as PlannedFirewall[]];
      const lockedOut = refuseIfUnsafe(view, force);
      const compiled = planned.filter(({ artifact }) => artifact !== null);
      // A rollout whose last firewall has just confirmed is not in the way.
      await this.engine.stepAll(db, signal);
      await refuseIfBusy(
        db,
        compiled.map(({ name }) => name),
      );
      await refuseIfStale(db, compiled);

      const { restores, diagnostics } = view;
      const revision = await addRevision(
        db,
        { author: actor.name, message, restores, source: plan.source, diagnostics: JSON.stringify(diagnostics) },
        planned,
      );
      const [id, now] = [await nextId(db, 'rollouts'), Date.now()];
      const rollout: Rollout = {
        ...{ id, revision, author: actor.name, created_at: now, finished_at: null, state: 'running', reason: null },
        ...{ strategy: JSON.stringify(strategy), wave: 0, wave_started_at: now, soak_until: null, excused: 0 },
      };
      await db.insertInto('rollouts').values(rollout).execute();
      await db.updateTable('plans').set({ rollout: id }).where('id', '=', planId).execute();
      const changed = planned.filter(({ outcome }) => outcome === 'changed');
      // A canary that has not changed, or does not compile, gets a stand-in.
      const hasCanary = planned.some(({ labels }) => hasLabels(labels, 'canary'));
      await this.addMembers(db, id, changed, strategy.waves ?? (hasCanary ? ['canary'] : []));
      await audit(db, actor, 'rollout.start', id, {
        revision,
        restores,
        message,
        path: view.path,
        changed: changed.length,
        ...(lockedOut.length > 0 && { forced: lockedOut }),
      });
      await this.engine.step(db, signal, rollout);
      return id;
    });
    return this.get(id);
  }

  pause(id: number, actor: Actor): Promise<RolloutView> {
    return this.command(id, actor, 'pause', ['running'], (progress) =>
      progress.set({ state: 'paused', reason: `paused by ${actor.name}` }),
    );
  }

  resume(id: number, actor: Actor): Promise<RolloutView> {
    return this.command(id, actor, 'resume', ['paused'], (progress) => progress.resume());
  }

  /** Aborting one that is rolling back only stops the wait: its firewalls have their earlier rules to come. */
  abort(id: number, keep: boolean, actor: Actor): Promise<RolloutView> {
    return this.command(
      id,
      actor,
      keep ? 'abort-and-keep' : 'abort',
      ['running', 'paused', 'rolling-back'],
      async (progress) => {
        const reason = `aborted by ${actor.name}`;
        if (progress.rollout.state === 'rolling-back') progress.set({ state: 'rolled-back', finished_at: Date.now() });
        else if (keep) progress.set({ state: 'aborted', reason, finished_at: Date.now(), soak_until: null });
        else await progress.rollBack(reason);
      },
    );
  }

  async get(id: number): Promise<RolloutView> {
    return viewOf(this.storage.db, await readRollout(this.storage.db, id));
  }

  follow(id: number, waitMs: number, abandoned: AbortSignal): Promise<RolloutView> {
    return this.changes.read(id, waitMs, abandoned, () => this.get(id));
  }

  /** Newest first. */
  async list({ limit, after = Number.MAX_SAFE_INTEGER }: PageQuery<number>): Promise<Page<RolloutView>> {
    const rows = await this.storage.db
      .selectFrom('rollouts')
      .selectAll()
      .where('id', '<', after)
      .orderBy('id', 'desc')
      .limit(limit + 1)
      .execute();
    const views: RolloutView[] = [];
    for (const row of rows) views.push(await viewOf(this.storage.db, row));
    return pageOf(views, limit, ({ id }) => id);
  }

  async members(id: number, { limit, after = '' }: PageQuery<string>): Promise<Page<MemberView>> {
    await readRollout(this.storage.db, id);
    const rows = await this.storage.db
      .selectFrom('rollout_firewalls')
      .select(['firewall', 'wave', 'state', 'detail', 'since', 'previous_basis as previousRevision'])
      .where('rollout', '=', id)
      .where('firewall', '>', after)
      .orderBy('firewall')
      .limit(limit + 1)
      .execute();
    return pageOf(
      rows.map((row) => ({ ...row, since: isoTime(row.since) })),
      limit,
      ({ firewall }) => firewall,
    );
  }

  private async addMembers(db: Database, rollout: number, changed: PlannedFirewall[], waves: string[]): Promise<void> {
    const planned = new Map(changed.map((it) => [it.name, it]));
    const rows = new Map<string, FirewallRow>();
    for await (const row of eachFirewall(db)) if (planned.has(row.name)) rows.set(row.name, row);
    const previous = new Map<string, WayBack>();
    for (const [name, row] of rows) previous.set(name, await wayBackOf(db, row));
    const candidates = changed.map((it) => ({ ...it, connected: this.replicas.isConnected(rows.get(it.name)!) }));
    const members = planWaves(candidates, waves).flatMap((names, index) =>
      names.map((firewall) => {
        const start = { state: 'waiting', detail: null, since: Date.now(), serial: null } as const;
        return {
          rollout,
          firewall,
          wave: index + 1,
          artifact: planned.get(firewall)!.artifact!,
          ...start,
          ...previous.get(firewall)!,
        };
      }),
    );
    await saveMembers(db, members);
  }

  private async command(
    id: number,
    actor: Actor,
    verb: string,
    from: RolloutState[],
    work: (progress: Progress) => void | Promise<void>,
  ): Promise<RolloutView> {
    await this.storage.exclusively(async (db, signal) => {
      const rollout = await readRollout(db, id);
      if (!from.includes(rollout.state)) throw new ApiError(409, 'wrong-state', `rollout ${id} is ${rollout.state}`);
      await audit(db, actor, `rollout.${verb}`, id);
      await this.engine.step(db, signal, rollout, work);
    });
    return this.get(id);
  }
}
