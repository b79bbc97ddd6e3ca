import type { Status } from '../../proto/messages.js';

const MAX_PATHS = 64;
const MAX_SLOTS = 1000;
const MAX_ALERTS = 200;
const MAX_SAMPLE = 16;
const MAX_TEXT = 2000;
const MAX_WORD = 255;

/** An oversized status is cut down, not refused, so that its agent still gets bundles. */
export function trimmed(status: Status): Status {
  const cut = (value: string, length: number): string =>
    value.length > length ? `${value.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : value;
  const word = (value: string): string => cut(value, MAX_WORD);
  const text = (value: string): string => cut(value, MAX_TEXT);
  const { refusal, drift } = status;
  return {
    ...status,
    agentVersion: word(status.agentVersion),
    hostname: word(status.hostname),
    keyId: word(status.keyId),
    paths: status.paths.slice(0, MAX_PATHS).map((path) => ({
      ...path,
      source: word(path.source),
      destination: word(path.destination),
      host: word(path.host),
      device: word(path.device),
    })),
    refusal: refusal && {
      ...refusal,
      reason: word(refusal.reason),
      detail: text(refusal.detail),
      payloadSha256: refusal.payloadSha256.subarray(0, 32),
    },
    slots: status.slots.slice(0, MAX_SLOTS).map((slot) => ({
      ...slot,
      name: word(slot.name),
      label: word(slot.label),
      kind: word(slot.kind),
      sample: slot.sample.slice(0, MAX_SAMPLE).map(word),
    })),
    alerts: status.alerts
      .slice(0, MAX_ALERTS)
      .map((alert) => ({ ...alert, kind: word(alert.kind), subject: word(alert.subject), detail: text(alert.detail) })),
    drift: drift && { ...drift, lastDetail: text(drift.lastDetail) },
  };
}
