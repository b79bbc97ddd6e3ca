// What the commands print. Names and details come from policies and feeds, so each line is made safe for a terminal.
import { printable } from '../../compiler/address-list/printable.js';
import type { LocalStatus, PolicyReport, Report } from '../report.js';

export function say(...lines: string[]): void {
  for (const line of lines) console.log(printable(line));
}

/** Prints the alerts as warnings, and returns whether there were any. */
export function warnOf({ alerts }: Report, program = 'glacis-agent'): boolean {
  for (const { subject, detail } of alerts) console.error(printable(`${program}: warning: ${subject}: ${detail}`));
  return alerts.length > 0;
}

export function span(ms: number): string {
  const seconds = Math.max(0, Math.round(ms / 1000));
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}

const ago = (atMs: number): string => `${span(Date.now() - atMs)} ago`;

export function describePolicy({ firewall, target, serial, revision }: PolicyReport): string {
  return `${firewall} on ${target}, ${serial === '0' ? 'applied locally' : `revision ${revision}`}`;
}

function section(title: string, rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  return [
    '',
    title,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column]!)).join('  ')}`.trimEnd()),
  ];
}

export function statusLines(status: LocalStatus, withCounters: boolean): string[] {
  const { running, controller, policy, refusal, drift, differences, slots, alerts, counters } = status;
  const link = controller?.connected
    ? 'connected'
    : `not connected${controller?.lastError ? `: ${controller.lastError}` : ''}`;
  const trial = policy?.rollbackInMs === undefined ? '' : `; NOT CONFIRMED, rolls back in ${span(policy.rollbackInMs)}`;
  const facts = {
    Agent: running ? 'running' : 'not running, so addresses and tables are not kept fresh and drift is not repaired',
    Controller: controller ? `${controller.addresses.join(', ')} as ${controller.firewall}; ${link}` : 'none',
    Policy: policy ? describePolicy(policy) + trial : 'none',
    Differs: differences.length > 0 && `${differences.join('; ')}; \`glacis-agent restore\` mends this`,
    Refused: refusal && `${refusal.reason}, ${ago(refusal.atMs)}: ${refusal.detail}`,
    Drift: drift.repairs > 0 && `${drift.repairs} repaired, the last ${ago(drift.lastAtMs)}: ${drift.lastDetail}`,
  };
  return [
    ...Object.entries(facts).flatMap(([name, text]) => (text ? [`${name}:`.padEnd(12) + text] : [])),
    ...section(
      'Alerts',
      alerts.map(({ kind, subject, detail }) => [kind, `${subject}: ${detail}`]),
    ),
    ...section(
      'Run-time addresses',
      slots.map(({ label, kind, entries, sample, refreshedAtMs }) => [
        label,
        kind,
        refreshedAtMs ? `read ${ago(refreshedAtMs)}` : 'never read',
        entries === 0 ? 'empty' : sample.slice(0, 3).join(' ') + (entries > 3 ? ` and ${entries - 3} more` : ''),
      ]),
    ),
    ...section(
      'Counters',
      (withCounters ? counters : []).map(
        ({ ruleId, ruleSet, position, action, label, accountingName, packets, bytes }) => [
          position < 0 ? ruleId : `${ruleSet} ${position}`,
          action,
          `${packets} packets`,
          `${bytes} bytes`,
          accountingName || label,
        ],
      ),
    ),
  ];
}
