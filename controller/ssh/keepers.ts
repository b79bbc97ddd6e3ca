import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import { live } from '../blocks/block-rows.js';
import { Agents } from '../fleet/agents.js';
import { Replicas } from '../fleet/replicas.js';
import { Sessions } from '../fleet/sessions.js';
import { Notices } from '../monitoring/notices.js';
import { Repeater } from '../repeater.js';
import { RolloutEngine } from '../rollouts/engine.js';
import { LOG } from '../settings.js';
import { readMark } from '../storage/marks.js';
import { Storage, type Signal } from '../storage/storage.js';
import { Turns } from '../turns.js';
import { Keeper } from './keeper.js';
import { Lease } from './lease.js';
import type { Blocks } from './sets.js';

const CLAIM_MS = 1000;
const VISITS_AT_ONCE = 32;
/** Replicas that start together each get some. */
const CLAIMS_AT_ONCE = 100;

/** Gives each SSH host to one replica, and to another when that one is gone. */
@Injectable()
export class Keepers implements OnModuleDestroy {
  readonly turns = new Turns(VISITS_AT_ONCE);
  private readonly byAgent = new Map<string, Keeper>();
  private readonly claimer: Repeater;
  private blocksSerial?: number;
  private lastBlocks?: Blocks;

  constructor(
    @Inject(Storage) readonly storage: Storage,
    @Inject(Agents) readonly agents: Agents,
    @Inject(Sessions) readonly sessions: Sessions,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Notices) readonly notices: Notices,
    @Inject(RolloutEngine) readonly engine: RolloutEngine,
    @Inject(LOG) private readonly log: Logger,
  ) {
    this.claimer = new Repeater('share out the SSH hosts', CLAIM_MS, log, () => this.claim());
    this.claimer.wake();
    storage.signals.on('signal', (signal) => this.dispatch(signal));
  }

  async onModuleDestroy(): Promise<void> {
    await this.claimer.stop();
    await Promise.all([...this.byAgent.values()].map((keeper) => keeper.stop()));
  }

  async blocks(): Promise<Blocks> {
    // The serial comes first, so that the list is never older than it says.
    const serial = await readMark(this.storage.db, 'blocks-serial');
    if (this.lastBlocks?.serial !== serial) this.lastBlocks = { serial, list: await live(this.storage.db) };
    return this.lastBlocks;
  }

  private dispatch(signal: Signal): void {
    if (signal.kind === 'reload' || signal.kind === 'rollout') return;
    const names = new Set(signal.kind === 'firewalls' && this.byAgent.size > 0 ? signal.names : []);
    for (const keeper of this.byAgent.values())
      if (signal.kind === 'missed' || names.has(keeper.lease.firewall)) keeper.wake();
    this.claimer.wake();
  }

  private async claim(): Promise<void> {
    const { storage, replicas, byAgent } = this;
    // Until its own heartbeat is on record, the others would take back whatever it claimed.
    if (!replicas.isSteady) return;
    const rows = await storage.db
      .selectFrom('ssh_hosts as h')
      .leftJoin('replicas as p', 'p.id', 'h.replica_id')
      .select(['h.firewall', 'h.agent_id', 'h.replica_id', 'p.seen_at', 'p.stopped'])
      .execute();
    const own = new Map(rows.filter((row) => row.replica_id === replicas.id).map((it) => [it.agent_id, it.firewall]));
    const free = rows.filter((row) => row.replica_id !== replicas.id && replicas.isGone(row));
    for (const { firewall, agent_id, replica_id } of free.slice(0, CLAIMS_AT_ONCE)) {
      const { numUpdatedRows } = await storage.report(firewall, (db) =>
        db
          .updateTable('ssh_hosts')
          .set({ replica_id: replicas.id })
          .where('firewall', '=', firewall)
          .where('agent_id', '=', agent_id)
          .where('replica_id', replica_id === null ? 'is' : '=', replica_id)
          .executeTakeFirstOrThrow(),
      );
      if (numUpdatedRows > 0n) own.set(agent_id, firewall);
    }

    for (const [id, keeper] of byAgent) if (!own.has(id) && byAgent.delete(id)) await keeper.stop();
    const blocksSerial = own.size > 0 ? await readMark(storage.db, 'blocks-serial') : undefined;
    if (blocksSerial !== this.blocksSerial) for (const keeper of byAgent.values()) keeper.wake();
    this.blocksSerial = blocksSerial;
    for (const [id, firewall] of own) {
      if (byAgent.has(id)) continue;
      byAgent.set(id, new Keeper(new Lease(storage, replicas.id, firewall, id), this, this.log.child({ firewall })));
    }
  }
}
