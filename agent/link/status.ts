import { hostname } from 'node:os';
import manifest from '../../package.json' with { type: 'json' };
import type { ControllerPath, Status } from '../../proto/messages.js';
import type { Report } from '../report.js';
import type { Identity } from '../state/identity.js';

export function statusOf(
  { policy, refusal, slots, alerts, drift, blocksSerial }: Report,
  identity: Identity,
  paths: ControllerPath[],
): Status {
  return {
    agentVersion: manifest.version,
    hostname: hostname(),
    keyId: identity.keys[0]?.keyId ?? '',
    keySerial: BigInt(identity.keySerial ?? 0),
    blocksSerial: BigInt(blocksSerial),
    paths,
    serial: BigInt(policy?.serial ?? 0),
    revision: BigInt(policy?.revision ?? 0),
    confirmed: policy?.confirmed ?? false,
    refusal: refusal && {
      reason: refusal.reason,
      detail: refusal.detail,
      serial: BigInt(refusal.serial),
      payloadSha256: Buffer.from(refusal.plan, 'hex'),
      atMs: BigInt(refusal.atMs),
    },
    slots: slots.map(({ name, label, kind, entries, sample, refreshedAtMs, badLines }) => ({
      name,
      label,
      kind,
      entries: BigInt(entries),
      sample,
      refreshedAtMs: BigInt(refreshedAtMs),
      badLines: BigInt(badLines),
    })),
    alerts: alerts.map((alert) => ({ ...alert, sinceMs: BigInt(alert.sinceMs) })),
    drift: { repairs: BigInt(drift.repairs), lastAtMs: BigInt(drift.lastAtMs), lastDetail: drift.lastDetail },
  };
}
