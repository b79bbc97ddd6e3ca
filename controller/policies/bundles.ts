import { Inject, Injectable } from '@nestjs/common';
import type { Counter } from '../../compiler/targets/artifact.js';
import type { SignedBundle } from '../../proto/messages.js';
import { BUNDLE_FORMAT_VERSION } from '../../proto/signing.js';
import type { FirewallRow } from '../fleet/firewall-rows.js';
import { Keys } from '../keys/keys.js';
import { batches, DATABASE, type Database } from '../storage/database.js';
import type { Compiled } from './compile-job.js';

/** Half of what a number holds exactly. An agent that claims a higher serial did not get it from a controller. */
const MAX_CREDIBLE_SERIAL = 2n ** 52n;

@Injectable()
export class Bundles {
  constructor(
    @Inject(DATABASE) private readonly db: Database,
    @Inject(Keys) private readonly keys: Keys,
  ) {}

  async wantedSerial(firewall: string): Promise<number | undefined> {
    const row = await this.db.selectFrom('firewalls').select('serial').where('name', '=', firewall).executeTakeFirst();
    return row?.serial ?? undefined;
  }

  get(firewall: string, serial: number): Promise<SignedBundle> {
    return this.db
      .selectFrom('bundles')
      .select(['payload', 'signature', 'key_id as keyId'])
      .where('firewall', '=', firewall)
      .where('serial', '=', serial)
      .executeTakeFirstOrThrow();
  }

  /** Signs and stores a bundle within the transaction `db`, and returns its serial. */
  async issue(
    db: Database,
    firewall: string,
    revision: number,
    compiled: Compiled,
    known?: FirewallRow,
  ): Promise<number> {
    const { artifact, artifactSha256 } = compiled;
    const serial = nextSerial(known);
    const { payload, signature, keyId } = this.keys.sign({
      formatVersion: BUNDLE_FORMAT_VERSION,
      firewall,
      serial: BigInt(serial),
      revision: BigInt(revision),
      artifact,
    });
    await db
      .insertInto('bundles')
      .values({
        firewall,
        serial,
        revision,
        target: artifact.target,
        artifact_sha256: artifactSha256,
        key_id: keyId,
        signature: Buffer.from(signature),
        payload: Buffer.from(payload),
      })
      .execute();
    await describeRules(db, firewall, serial, artifact.counters);
    return serial;
  }
}

/** The clock keeps serials growing after an older database is restored; the rest does when the clock goes back. */
function nextSerial(known?: FirewallRow): number {
  const running = known?.status?.serial ?? 0n;
  return Math.max(Date.now(), (known?.serial ?? 0) + 1, running < MAX_CREDIBLE_SERIAL ? Number(running) + 1 : 0);
}

/** As people know them: each rule set from the top, then the rules that the compiler adds. */
function inPolicyOrder(counters: Counter[]): Counter[] {
  const written = counters.filter(({ position }) => position >= 0);
  const ruleSets = new Map([...new Set(written.map(({ ruleSet }) => ruleSet))].map((name, rank) => [name, rank]));
  const rank = ({ ruleSet }: Counter): number => ruleSets.get(ruleSet) ?? 0;
  written.sort((a, b) => rank(a) - rank(b) || a.position - b.position);
  return [...written, ...counters.filter(({ position }) => position < 0)];
}

async function describeRules(db: Database, firewall: string, serial: number, counters: Counter[]): Promise<void> {
  const rows = inPolicyOrder(counters).map(({ ruleId, ruleSet, position, action, label, accountingName }, ordinal) => ({
    firewall,
    rule_id: ruleId,
    serial,
    ordinal,
    rule_set: ruleSet,
    position,
    action,
    label,
    accounting_name: accountingName,
  }));
  for (const batch of batches(rows)) {
    await db
      .insertInto('rules')
      .values(batch)
      .onConflict((conflict) =>
        conflict.columns(['firewall', 'rule_id']).doUpdateSet((row) => ({
          serial: row.ref('excluded.serial'),
          ordinal: row.ref('excluded.ordinal'),
          rule_set: row.ref('excluded.rule_set'),
          position: row.ref('excluded.position'),
          action: row.ref('excluded.action'),
          label: row.ref('excluded.label'),
          accounting_name: row.ref('excluded.accounting_name'),
        })),
      )
      .execute();
  }
}
