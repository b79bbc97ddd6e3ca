import { artifactCodec, statusCodec, type Artifact, type Status } from '../../proto/messages.js';
import type { Schema } from '../storage/schema.js';
import type { Storage } from '../storage/storage.js';
import type { Host } from './hosts.js';

type Row = Schema['ssh_hosts'];

export class LeaseLost extends Error {}

export interface Orders {
  readonly host: Host;
  readonly wanted?: { readonly serial: number; readonly revision: number; readonly sha256: string };
  readonly status?: Status;
  /** Of the artifact that {@link Lease.keptArtifact} gives. */
  readonly keptSerial: number | null;
}

/** One replica's hold on one host's row. Every method throws {@link LeaseLost} once the row is no longer its own. */
export class Lease {
  constructor(
    private readonly storage: Storage,
    readonly replica: string,
    readonly firewall: string,
    readonly agentId: string,
  ) {}

  async orders(): Promise<Orders> {
    const row = await this.storage.db
      .selectFrom('ssh_hosts as h')
      .innerJoin('firewalls as f', 'f.agent_id', 'h.agent_id')
      .innerJoin('agents as a', 'a.id', 'h.agent_id')
      .select(['h.login', 'h.kept_serial', 'f.serial', 'f.bundle_revision', 'f.artifact', 'a.status'])
      .where('f.name', '=', this.firewall)
      .where('h.firewall', '=', this.firewall)
      .where('h.agent_id', '=', this.agentId)
      .where('h.replica_id', '=', this.replica)
      .executeTakeFirst();
    if (!row) throw new LeaseLost();
    const { login, serial, bundle_revision, artifact, status, kept_serial } = row;
    return {
      host: JSON.parse(login) as Host,
      wanted: serial && artifact ? { serial, revision: bundle_revision ?? 0, sha256: artifact } : undefined,
      status: status ? statusCodec.decode(status) : undefined,
      keptSerial: kept_serial,
    };
  }

  async artifact(sha256: string): Promise<Artifact> {
    const query = this.storage.db.selectFrom('artifact_contents').select('content').where('sha256', '=', sha256);
    return artifactCodec.decode((await query.executeTakeFirstOrThrow()).content);
  }

  /** The artifact that the device runs is kept, since it may outlast its place among the firewalls' wanted ones. */
  async keep(serial: number, artifact: Artifact): Promise<void> {
    await this.write({ kept_serial: serial, kept_artifact: Buffer.from(artifactCodec.encode(artifact)) });
  }

  async keptArtifact(serial: number): Promise<Artifact | undefined> {
    const { kept_serial, kept_artifact } = await this.read('kept_serial', 'kept_artifact');
    return kept_serial === serial && kept_artifact ? artifactCodec.decode(kept_artifact) : undefined;
  }

  /** For a device that has nowhere to write down what is being done to it. */
  async journal<T>(): Promise<T | undefined> {
    const { journal } = await this.read('journal');
    return journal === null ? undefined : (JSON.parse(journal) as T);
  }

  writeJournal(journal: object | undefined): Promise<void> {
    return this.write({ journal: journal ? JSON.stringify(journal) : null });
  }

  private get own(): Pick<Row, 'firewall' | 'agent_id' | 'replica_id'> {
    return { firewall: this.firewall, agent_id: this.agentId, replica_id: this.replica };
  }

  private async read<Column extends keyof Row>(...columns: Column[]): Promise<Pick<Row, Column>> {
    const row = await this.storage.db
      .selectFrom('ssh_hosts')
      .select(columns as (keyof Row)[])
      .where((row) => row.and(this.own))
      .executeTakeFirst();
    if (!row) throw new LeaseLost();
    return row;
  }

  private async write(values: Partial<Row>): Promise<void> {
    const { numUpdatedRows } = await this.storage.report(this.firewall, (db) =>
      db
        .updateTable('ssh_hosts')
        .set(values)
        .where((row) => row.and(this.own))
        .executeTakeFirstOrThrow(),
    );
    if (numUpdatedRows === 0n) throw new LeaseLost();
  }
}
