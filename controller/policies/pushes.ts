import { setImmediate } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import type { RefusalReason } from '../../proto/signing.js';
import type { Outcome, RevisionView } from '../api.js';
import { firewallRows, refusalOfWantedBundle, type FirewallRow } from '../fleet/firewall-rows.js';
import { Sessions } from '../fleet/sessions.js';
import { ApiError } from '../http/errors.js';
import { LOG } from '../settings.js';
import { DATABASE, type Database } from '../storage/database.js';
import { Bundles } from './bundles.js';
import type { FirewallResult } from './compile-job.js';
import { Compiler } from './compiler.js';
import type { PushRequest } from './push-request.js';
import { Revisions } from './revisions.js';

const MAX_WAITING_PUSHES = 8;

/** Refusals that say nothing against the rules, so that the same rules in a new bundle can do no harm. */
const DELIVERY_FAULTS: readonly string[] = [
  'bad-signature',
  'unknown-key',
  'wrong-firewall',
  'stale-serial',
] satisfies RefusalReason[];

/** Turns pushed policies into revisions and bundles, one push at a time and in the order in which they came. */
@Injectable()
export class Pushes implements OnModuleDestroy {
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private readonly stopping = new AbortController();

  constructor(
    @Inject(DATABASE) private readonly db: Database,
    @Inject(Compiler) private readonly compiler: Compiler,
    @Inject(Revisions) private readonly revisions: Revisions,
    @Inject(Bundles) private readonly bundles: Bundles,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(LOG) private readonly log: Logger,
  ) {}

  push(request: PushRequest, author: string): Promise<RevisionView> {
    if (this.waiting >= MAX_WAITING_PUSHES) {
      throw new ApiError(429, 'busy', `${MAX_WAITING_PUSHES} pushes are already waiting: try again later`);
    }
    this.waiting++;
    const result = this.queue.then(() => this.handle(request, author)).finally(() => this.waiting--);
    this.queue = result.catch(() => undefined);
    return result;
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort(new ApiError(503, 'stopping', 'the controller is stopping, and has not stored the policy'));
    await this.queue;
  }

  private async handle(request: PushRequest, author: string): Promise<RevisionView> {
    const { rejection, diagnostics, firewalls } = await this.compiler.compile(request, this.stopping.signal);
    if (rejection !== undefined) throw new ApiError(422, 'bad-policy', rejection, diagnostics);

    const revision = await this.db.transaction().execute(async (db) => {
      const number = await this.revisions.add(db, request, author, diagnostics);
      const known = new Map((await firewallRows(db, {})).map((row) => [row.name, row]));
      for (const result of firewalls) {
        await this.settle(db, number, result, known.get(result.name), request.retry);
        // SQLite never yields, and keep-alives must be answered.
        await setImmediate();
      }
      return number;
    });

    const view = await this.revisions.get(revision);
    const those = (wanted: Outcome): string[] =>
      view.firewalls.filter(({ outcome }) => outcome === wanted).map(({ firewall }) => firewall);
    for (const firewall of those('changed')) this.sessions.of(firewall)?.offer();
    this.log.info({ revision, author, changed: those('changed').length, failed: those('failed') }, 'stored a revision');
    return view;
  }

  /** Records what the revision means for one firewall. One that did not compile keeps its bundle. */
  private async settle(
    db: Database,
    revision: number,
    { name, inactive, compiled, diagnostics }: FirewallResult,
    known: FirewallRow | undefined,
    retry: boolean,
  ): Promise<void> {
    let outcome: Outcome = inactive ? 'inactive' : compiled ? 'unchanged' : 'failed';
    let serial = known?.serial ?? null;
    if (compiled && (!known || known.artifact_sha256 !== compiled.artifactSha256 || needsResending(known, retry))) {
      outcome = 'changed';
      serial = await this.bundles.issue(db, name, revision, compiled, known);
    }
    await db
      .insertInto('revision_firewalls')
      .values({ revision, firewall: name, outcome, serial, diagnostics: JSON.stringify(diagnostics) })
      .execute();
    if (inactive && !known) return;
    await db
      .insertInto('firewalls')
      .values({ name, revision, serial })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ revision, serial }))
      .execute();
  }
}

/** Rules that locked a host out once are not tried again just because someone changed another firewall. */
function needsResending(known: FirewallRow, retry: boolean): boolean {
  const refusal = refusalOfWantedBundle(known);
  return refusal !== undefined && (retry || DELIVERY_FAULTS.includes(refusal.reason));
}
