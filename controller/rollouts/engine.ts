import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import { audit } from '../access/audit.js';
import { THE_CONTROLLER } from '../access/roles.js';
import { Replicas } from '../fleet/replicas.js';
import { Notices } from '../monitoring/notices.js';
import { Repeater } from '../repeater.js';
import { LOG, SETTINGS, type Settings } from '../settings.js';
import type { Database } from '../storage/database.js';
import { Storage, type Signal } from '../storage/storage.js';
import { Progress, type Rollout } from './progress.js';

const TICK_MS = 500;

/** Moves every unfinished rollout on. Each replica runs one, and the fleet's lock makes them take turns. */
@Injectable()
export class RolloutEngine implements OnModuleDestroy {
  private readonly ticker: Repeater;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Notices) private readonly notices: Notices,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOG) private readonly log: Logger,
  ) {
    this.ticker = new Repeater('move rollouts on', TICK_MS, log, () => this.tick());
    this.ticker.wake();
  }

  /** An agent has said something that a rollout may be waiting for. */
  wake(): void {
    this.ticker.wake();
  }

  onModuleDestroy(): Promise<void> {
    return this.ticker.stop();
  }

  /** Within an exclusive transaction, does what a person has asked for, and then whatever is due. */
  async step(
    db: Database,
    signal: (signal: Signal) => void,
    rollout: Rollout,
    command?: (progress: Progress) => void | Promise<void>,
  ): Promise<void> {
    const progress = await Progress.read(db, signal, this.replicas, this.settings.deliveriesAtOnce, rollout);
    await command?.(progress);
    const before = progress.rollout;
    await progress.advance();
    if (progress.rollout === rollout) return;
    const { id, ...values } = progress.rollout;
    await db.updateTable('rollouts').set(values).where('id', '=', id).execute();

    const { state, reason, revision, wave } = values;
    if (state !== rollout.state) signal({ kind: 'rollout', id });
    if (state !== rollout.state || wave !== rollout.wave)
      this.log.info({ rollout: id, state, wave, reason }, 'a rollout moved on');
    if (state === before.state) return;
    await audit(db, THE_CONTROLLER, `rollout.${state}`, id, { revision, reason });
    const failed = progress.failures.map(({ firewall }) => firewall);
    if (state !== 'completed' && before.state !== 'rolling-back') {
      const text = `Rollout ${id} of revision ${revision} ${state === 'paused' ? 'is paused' : 'is being rolled back'}: ${reason}`;
      await this.notices.add(db, 'rollout-halted', text, { rollout: id, revision });
    } else if (failed.length > 0) {
      await this.notices.add(
        db,
        'rollout-failures',
        `Rollout ${id} has ended with failed firewalls: ${failed.length}`,
        { rollout: id, revision },
      );
    }
  }

  async stepAll(db: Database, signal: (signal: Signal) => void): Promise<void> {
    for (const rollout of await unfinished(db)) await this.step(db, signal, rollout);
  }

  private async tick(): Promise<void> {
    if ((await unfinished(this.storage.db)).length === 0) return;
    await this.storage.exclusively((db, signal) => this.stepAll(db, signal));
  }
}

function unfinished(db: Database): Promise<Rollout[]> {
  return db.selectFrom('rollouts').selectAll().where('finished_at', 'is', null).execute();
}
