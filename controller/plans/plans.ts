import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { RefusalReason } from '../../proto/signing.js';
import type { Actor } from '../access/roles.js';
import type { PlanOptions, PlanView } from '../api.js';
import { live } from '../blocks/block-rows.js';
import { eachFirewall, refusalOfWantedBundle, runsWantedBundle, type FirewallRow } from '../fleet/firewall-rows.js';
import { ApiError, notFound } from '../http/errors.js';
import { someOf } from '../../compiler/wording.js';
import { isoTime } from '../http/time.js';
import { newId } from '../secrets.js';
import { SETTINGS, type Settings } from '../settings.js';
import { batches } from '../storage/database.js';
import { readMark } from '../storage/marks.js';
import { Storage } from '../storage/storage.js';
import { Turns } from '../turns.js';
import { Compiler } from './compiler.js';
import type { NewArtifact, Source, Standing } from './job.js';
import { Revisions } from './revisions.js';
import { storeSource } from './sources.js';

const MAX_WAITING_PLANS = 8;
const PLAN_LIFETIME_MS = 24 * 3600_000;

/** Refusals that say nothing against the rules, so that the same rules in a new bundle can do no harm. */
const DELIVERY_FAULTS: readonly string[] = [
  'bad-signature',
  'unknown-key',
  'wrong-firewall',
  'stale-serial',
] satisfies RefusalReason[];

/** A plan says what a policy would change, and holds the compiled rules. It changes nothing until it is rolled out. */
@Injectable()
export class Plans implements OnModuleDestroy {
  private readonly compiler: Compiler;
  private readonly turns = new Turns(1);
  private readonly stopping = new AbortController();

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Revisions) private readonly revisions: Revisions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.compiler = new Compiler(settings.compileTimeoutMs);
  }

  async make(source: Source, options: PlanOptions, actor: Actor, restores: number | null = null): Promise<PlanView> {
    if (this.turns.length >= MAX_WAITING_PLANS)
      throw new ApiError(429, 'busy', `${MAX_WAITING_PLANS} plans are already waiting: try again later`);
    // The fleet is read before the wait, so that a push which gets in first makes this plan stale, not part of its base.
    const [fleet, changedIn] = await this.readFleet(options.retry);
    const blocks = (await live(this.storage.db)).map(({ cidr, table_name }) => ({ cidr, table: table_name }));
    const { rejection, diagnostics, tests, firewalls, groups } = await this.turns.take(() => {
      const errands = {
        store: (artifacts: NewArtifact[]) => this.storeArtifacts(artifacts),
        sourceOf: (revision: number) => this.revisions.source(revision),
      };
      return this.compiler.run({ source, quick: options.quick, fleet, blocks }, errands, this.stopping.signal);
    });
    if (rejection !== undefined) throw new ApiError(422, 'bad-policy', rejection, diagnostics);
    const { base = Infinity } = options;
    const overtaken = firewalls.filter(
      ({ name, outcome }) => outcome === 'changed' && (changedIn.get(name) ?? 0) > base,
    );
    if (overtaken.length > 0) {
      const names = overtaken.map(({ name }) => `${name} (revision ${changedIn.get(name)})`);
      throw new ApiError(
        409,
        'stale-base',
        `this would overwrite changes made after revision ${base}: ${someOf(names)}`,
      );
    }

    const [id, now] = [newId(), Date.now()];
    const expires_at = now + PLAN_LIFETIME_MS;
    const times = { createdAt: isoTime(now), expiresAt: isoTime(expires_at) };
    const view: PlanView = {
      id,
      author: actor.name,
      path: source.path,
      restores,
      ...times,
      diagnostics,
      tests,
      groups: [...groups.values()],
    };
    await this.storage.exclusively(async (db) => {
      const stored = await storeSource(db, source, expires_at);
      await db
        .insertInto('plans')
        .values({ id, expires_at, source: stored, firewalls: JSON.stringify(firewalls), view: JSON.stringify(view) })
        .execute();
    });
    return view;
  }

  /** Compiles an earlier revision again, from the files and addresses that were pushed with it. */
  async goBackTo(revision: number, options: PlanOptions, actor: Actor): Promise<PlanView> {
    const source = await this.revisions.source(revision);
    const label = [source.label, options.label].filter(Boolean).join() || undefined;
    return this.make({ ...source, firewalls: options.firewalls ?? source.firewalls, label }, options, actor, revision);
  }

  async get(id: string): Promise<PlanView> {
    const row = await this.storage.db.selectFrom('plans').select('view').where('id', '=', id).executeTakeFirst();
    if (!row) throw notFound('plan', id);
    return JSON.parse(row.view) as PlanView;
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort(new ApiError(503, 'stopping', 'the controller is stopping, and has not made the plan'));
    await this.turns.take(() => this.compiler.close());
  }

  private async readFleet(retry: boolean): Promise<[Map<string, Standing>, Map<string, number | null>]> {
    const restoredAt = await readMark(this.storage.db, 'restored-at');
    const [fleet, changedIn] = [new Map<string, Standing>(), new Map<string, number | null>()];
    for await (const row of eachFirewall(this.storage.db)) {
      fleet.set(row.name, standingOf(row, retry, restoredAt));
      changedIn.set(row.name, row.bundle_revision);
    }
    return [fleet, changedIn];
  }

  private storeArtifacts(artifacts: NewArtifact[]): Promise<void> {
    const keep_until = Date.now() + this.settings.compileTimeoutMs + 2 * PLAN_LIFETIME_MS;
    return this.storage.exclusively(async (db) => {
      for (const batch of batches([...new Map(artifacts.map((it) => [it.sha256, it])).values()])) {
        await db
          .insertInto('artifacts')
          .values(batch.map(({ sha256, target, tables }) => ({ sha256, keep_until, target, tables })))
          .onConflict((conflict) => conflict.column('sha256').doUpdateSet({ keep_until }))
          .execute();
        await db
          .insertInto('artifact_contents')
          .values(batch.map(({ sha256, rules, content }) => ({ sha256, rules, content: Buffer.from(content) })))
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
    });
  }
}

/** Rules that a host has turned down are not tried again just because someone changed another firewall. */
function standingOf(row: FirewallRow, retry: boolean, restoredAt: number): Standing {
  const refusal = refusalOfWantedBundle(row);
  const isVouchedFor =
    (row.serial ?? 0) > restoredAt || ((row.last_seen_at ?? 0) > restoredAt && runsWantedBundle(row));
  const isAhead = (row.running_serial ?? 0) > (row.serial ?? 0);
  return {
    artifact: row.artifact,
    basis: row.basis,
    tables: row.tables,
    resend: isAhead || !isVouchedFor || (refusal !== undefined && (retry || DELIVERY_FAULTS.includes(refusal.reason))),
    refusal: refusal && `${refusal.reason}: ${refusal.detail} (--retry sends them again)`,
    hasAgent: row.agent_id !== null,
    isOverSsh: row.ssh !== null,
    address: row.address,
    status: row.status && new Uint8Array(row.status),
  };
}
