import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Logger } from 'pino';
import type { BlockList, Signed } from '../../proto/messages.js';
import { Replicas } from '../fleet/replicas.js';
import { Sessions } from '../fleet/sessions.js';
import { Keys, type Signer } from '../keys/keys.js';
import { Repeater } from '../repeater.js';
import { LOG } from '../settings.js';
import { readMark } from '../storage/marks.js';
import { Storage, type Signal } from '../storage/storage.js';

/** Signals bring changes at once. This mends a read that failed, and keeps watch on certificates. */
const REREAD_MS = 2000;

/** Passes signals on to this replica's streams, and keeps at hand what all of them send. */
@Injectable()
export class SharedState implements OnModuleDestroy {
  private list: BlockList = { serial: 0n, blocks: [] };
  private signed?: Signed;
  private readonly reader: Repeater;

  constructor(
    @Inject(Storage) private readonly storage: Storage,
    @Inject(Keys) private readonly keys: Keys,
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(Sessions) private readonly sessions: Sessions,
    @Inject(LOG) log: Logger,
  ) {
    this.reader = new Repeater('read the keys and blocks', REREAD_MS, log, () => this.read());
    storage.signals.on('signal', (signal) => this.dispatch(signal));
  }

  get blocksSerial(): bigint {
    return this.list.serial;
  }

  blocksSignedBy(signer: Signer): Signed {
    if (this.signed?.keyId !== signer.publicKey.keyId) this.signed = signer.blocks(this.list);
    return this.signed;
  }

  onModuleDestroy(): Promise<void> {
    return this.reader.stop();
  }

  private dispatch(signal: Signal): void {
    if (signal.kind === 'reload') for (const name of signal.names) this.sessions.of(name)?.reload();
    else if (signal.kind === 'firewalls') for (const name of signal.names) this.sessions.of(name)?.refresh();
    else if (signal.kind === 'shared' || signal.kind === 'missed') this.reader.wake();
    if (signal.kind === 'missed') for (const session of this.sessions.all) session.refresh();
  }

  private async read(): Promise<void> {
    await this.keys.refresh();
    await this.replicas.refresh();
    if (BigInt(await readMark(this.storage.db, 'blocks-serial')) !== this.list.serial) {
      this.list = await this.storage.snapshot(async (db) => ({
        serial: BigInt(await readMark(db, 'blocks-serial')),
        blocks: (
          await db.selectFrom('blocks').select(['cidr', 'table_name', 'expires_at']).orderBy('id').execute()
        ).map(({ cidr, table_name, expires_at }) => ({
          cidr,
          table: table_name,
          expiresAtMs: BigInt(expires_at ?? 0),
        })),
      }));
      this.signed = undefined;
    }
    for (const session of this.sessions.all) session.share();
  }
}
