import { Inject, Injectable } from '@nestjs/common';
import { overlaps, type Ranges } from '../../compiler/model/ranges.js';
import { someOf } from '../../compiler/wording.js';
import { parseEndpoint } from '../../proto/address.js';
import { statusCodec } from '../../proto/messages.js';
import { audit } from '../access/audit.js';
import type { Actor } from '../access/roles.js';
import type {
  BlockQuery,
  BlockRequest,
  BlockResult,
  BlockView,
  Page,
  ReachQuery,
  ReachView,
  UnblockRequest,
} from '../api.js';
import { firstFirewalls, runsWantedBundle, type FirewallRow } from '../fleet/firewall-rows.js';
import { Replicas } from '../fleet/replicas.js';
import { ApiError } from '../http/errors.js';
import { pageOf } from '../http/input.js';
import { optionalTime } from '../http/time.js';
import type { BlockingTable } from '../plans/job.js';
import { readMark } from '../storage/marks.js';
import { Storage } from '../storage/storage.js';
import { fewCidrsIn, live, publish, remainsOf, remove, save, view } from './block-rows.js';
import { effectOf } from './reach.js';
import { spansOf, spansOfEntries } from './spans.js';

/** Addresses that every agent adds to its blocking tables, with no new bundle. */
@Injectable()
export class Blocks {
  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Replicas) private readonly replicas: Replicas,
  ) {}

  async block({ addresses, table, expiresInSeconds, reason }: BlockRequest, actor: Actor): Promise<BlockResult> {
    const spans = spansOfEntries(addresses);
    const cidrs = fewCidrsIn(spans);
    const fleet = await firstFirewalls(this.storage.db, {}, Infinity);
    this.refuseManagement(spans, fleet);
    const reach = await this.reachOf(fleet, spans, table);
    if (reach.every(({ effect }) => effect === 'none')) {
      const why = reach[0] ? `${reach[0].firewall}, for one: ${reach[0].detail}` : 'there are no firewalls';
      throw new ApiError(
        422,
        'no-effect',
        `no firewall would act on this block (${why}): add a rule that drops what comes from a run-time table`,
      );
    }
    const created_at = Date.now();
    const terms = { table_name: table ?? '', reason, author: actor.name, created_at };
    const expires_at = expiresInSeconds ? created_at + expiresInSeconds * 1000 : null;
    const rows = await this.storage.exclusively(async (db, signal) => {
      const rows = await save(
        db,
        cidrs.map((cidr) => ({ cidr, ...terms, expires_at })),
      );
      await audit(db, actor, 'block.add', someOf(cidrs), { cidrs, table, reason, expiresAt: optionalTime(expires_at) });
      await publish(db, signal);
      return rows;
    });
    return { blocks: rows.map(view), firewalls: await this.reachOf(fleet, spans, table) };
  }

  /** Cuts the addresses out of every block that holds them. Returns those blocks as they were. */
  async unblock({ addresses, table }: UnblockRequest, actor: Actor): Promise<BlockResult> {
    const spans = spansOfEntries(addresses);
    const cidrs = fewCidrsIn(spans);
    const fleet = await firstFirewalls(this.storage.db, {}, Infinity);
    const rows = await this.storage.exclusively(async (db, signal) => {
      const rows = (await live(db)).filter(
        (row) => (table === undefined || row.table_name === table) && overlaps(spansOf(row.cidr), spans),
      );
      if (rows.length === 0)
        throw new ApiError(
          404,
          'not-found',
          `no central block${table ? ` in "${table}"` : ''} holds ${someOf(addresses)}`,
        );
      await remove(db, rows);
      await save(db, remainsOf(rows, spans));
      await audit(db, actor, 'block.remove', someOf(addresses), { cidrs, table });
      await publish(db, signal);
      return rows;
    });
    return { blocks: rows.map(view), firewalls: await this.reachOf(fleet, spans, table) };
  }

  async list({ limit, after = '', address }: BlockQuery): Promise<Page<BlockView>> {
    const spans = address === undefined ? undefined : spansOfEntries([address]);
    const rows = (await live(this.storage.db, after)).filter(({ cidr }) => !spans || overlaps(spansOf(cidr), spans));
    const { items, next } = pageOf(rows, limit, ({ id }) => id);
    return { items: items.map(view), next };
  }

  async reach({ limit, after, address, table }: ReachQuery): Promise<Page<ReachView>> {
    const fleet = await firstFirewalls(this.storage.db, { after }, limit);
    return pageOf(await this.reachOf(fleet, spansOfEntries([address]), table), limit, ({ firewall }) => firewall);
  }

  /** Agents drop expired blocks by their own clocks. This tidies up, and mends a clock that is behind. */
  async expire(): Promise<void> {
    const { db } = this.storage;
    if (!(await db.selectFrom('blocks').select('id').where('expires_at', '<=', Date.now()).limit(1).executeTakeFirst()))
      return;
    await this.storage.exclusively(async (db, signal) => {
      await db.deleteFrom('blocks').where('expires_at', '<=', Date.now()).execute();
      await publish(db, signal);
    });
  }

  /** An agent spares its own management addresses, but not those of the agents whose traffic it forwards. */
  private refuseManagement(spans: Ranges, fleet: readonly FirewallRow[]): void {
    const refuse = (address: string | null, whose: string): void => {
      if (address && overlaps(spansOf(address), spans))
        throw new ApiError(
          422,
          'lock-out',
          `this would block ${address}, ${whose}; an agent could lose the controller`,
        );
    };
    for (const endpoint of [...this.replicas.ownAddresses, ...this.replicas.addresses])
      refuse(parseEndpoint(endpoint).host, "the controller's address");
    for (const { name, address, status } of fleet) {
      refuse(address, `the address of ${name}`);
      for (const { source, destination, inbound } of status ? statusCodec.decode(status).paths : []) {
        refuse(inbound ? destination : source, `the address of ${name}`);
        refuse(inbound ? source : destination, `where ${name} finds the controller`);
      }
    }
  }

  private async reachOf(fleet: readonly FirewallRow[], spans: Ranges, table?: string): Promise<ReachView[]> {
    const { db } = this.storage;
    const serial = BigInt(await readMark(db, 'blocks-serial'));
    return fleet.map((row) => {
      // What is said of its tables is true only of the bundle that it should run.
      const hasList = runsWantedBundle(row) && row.status && statusCodec.decode(row.status).blocksSerial === serial;
      const delivery =
        row.agent_id === null
          ? 'no-agent'
          : hasList
            ? 'applied'
            : this.replicas.isConnected(row)
              ? 'pending'
              : 'offline';
      return {
        firewall: row.name,
        ...effectOf(row.tables === null ? undefined : (JSON.parse(row.tables) as BlockingTable[]), spans, table),
        delivery,
      };
    });
  }
}
