import type { Diagnostic } from '../../compiler/diagnostic.js';
import { statusCodec, type Status } from '../../proto/messages.js';
import type { AgentView, FirewallState, FirewallView } from '../api.js';
import { isoTime, optionalTime } from '../http/time.js';
import { storedLabels } from '../labels.js';
import { refusalOfWantedBundle, runsWantedBundle, type FirewallRow } from './firewall-rows.js';

export function firewallView(row: FirewallRow, connected: boolean): FirewallView {
  const { revision, serial, bundle_revision, target } = row;
  const status = row.status ? statusCodec.decode(row.status) : undefined;
  const { refusal, drift, slots = [], alerts = [] } = status ?? {};
  return {
    name: row.name,
    labels: storedLabels(row.labels),
    state: stateOf(row, connected, status),
    policy: revision === null ? null : { revision, errors: errorsOf(row) },
    wanted:
      bundle_revision === null || target === null
        ? null
        : { revision: bundle_revision, serial: String(serial), target, basis: row.basis ?? bundle_revision },
    running: status?.serial
      ? { revision: Number(status.revision), serial: String(status.serial), confirmed: status.confirmed }
      : null,
    agent: agentView(row, connected, status),
    ssh: row.ssh ? (JSON.parse(row.ssh) as FirewallView['ssh']) : null,
    refusal: refusal ? { reason: refusal.reason, detail: refusal.detail, at: optionalTime(refusal.atMs) } : null,
    slots: slots.map(({ name, label, kind, entries, sample, refreshedAtMs, badLines }) => ({
      name,
      label,
      kind,
      entries: Number(entries),
      sample,
      refreshedAt: optionalTime(refreshedAtMs),
      badLines: Number(badLines),
    })),
    alerts: alerts.map(({ kind, subject, detail, sinceMs }) => ({
      kind,
      subject,
      detail,
      since: optionalTime(sinceMs),
    })),
    drift: drift?.repairs
      ? { repairs: Number(drift.repairs), lastAt: optionalTime(drift.lastAtMs), lastDetail: drift.lastDetail }
      : null,
  };
}

function stateOf(row: FirewallRow, connected: boolean, status?: Status): FirewallState {
  if (row.agent_id === null) return 'no-agent';
  if (!connected) return 'offline';
  if (row.serial === null) return 'no-policy';
  if (refusalOfWantedBundle(row)) return 'refused';
  if (!runsWantedBundle(row)) return 'pending';
  return status?.confirmed ? 'in-sync' : 'confirming';
}

function errorsOf({ outcome, diagnostics }: FirewallRow): Diagnostic[] {
  if (outcome !== 'failed' || diagnostics === null) return [];
  return (JSON.parse(diagnostics) as Diagnostic[]).filter(({ severity }) => severity === 'error');
}

function agentView(row: FirewallRow, connected: boolean, status?: Status): AgentView | null {
  if (row.agent_id === null || row.enrolled_at === null) return null;
  return {
    id: row.agent_id,
    connected,
    version: status?.agentVersion ?? '',
    hostname: status?.hostname ?? '',
    address: row.address,
    ownAddresses: [...new Set(status?.paths.map(({ source }) => source))],
    enrolledAt: isoTime(row.enrolled_at),
    lastSeenAt: optionalTime(row.last_seen_at),
    confirmedAt: optionalTime(row.confirmed_at),
    certificateExpiresAt: optionalTime(row.certificate_expires_at),
    keyId: status?.keyId ?? '',
  };
}
