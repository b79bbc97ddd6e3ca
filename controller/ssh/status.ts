// A visit's outcome, in the words in which an agent would report it.
import { statusCodec, type Alert, type Status } from '../../proto/messages.js';
import type { Problem } from './device.js';
import type { Outcome } from './steward.js';
import { HostKeyError } from './transport/host-keys.js';

const NOTHING = statusCodec.decode(new Uint8Array());
const FAILURES = ['ssh-failed', 'host-key-changed'];

function alertsOf(problems: readonly Problem[], before: Status): Alert[] {
  return problems.map(({ kind, subject, detail }) => ({
    kind,
    subject,
    detail,
    sinceMs: before.alerts.find((it) => it.kind === kind && it.subject === subject)?.sinceMs ?? BigInt(Date.now()),
  }));
}

export function statusOf(outcome: Outcome, blocksSerial: number, before = NOTHING): Status {
  const { sight, refusal, filled, problems } = outcome;
  const { running, trial } = sight;
  const inForce = trial?.isLoaded ? trial : running;
  const now = BigInt(Date.now());
  const lastDetail = 'the rules in the kernel were not those that were pushed';
  return {
    ...NOTHING,
    hostname: sight.hostname,
    serial: BigInt(inForce?.serial ?? 0),
    revision: BigInt(inForce?.revision ?? 0),
    confirmed: running !== undefined && inForce?.serial === running.serial,
    refusal: refusal && {
      reason: refusal.reason,
      detail: refusal.detail,
      serial: BigInt(refusal.serial),
      payloadSha256: new Uint8Array(),
      atMs: before.refusal?.serial === BigInt(refusal.serial) ? before.refusal.atMs : now,
    },
    slots: filled?.slots ?? (running ? before.slots : []),
    alerts: alertsOf([...sight.problems, ...problems], before),
    drift: sight.wasRepaired
      ? { repairs: (before.drift?.repairs ?? 0n) + 1n, lastAtMs: now, lastDetail }
      : before.drift,
    blocksSerial: filled ? BigInt(blocksSerial) : inForce?.serial === Number(before.serial) ? before.blocksSerial : 0n,
    paths: sight.path ? [sight.path] : [],
  };
}

/** What was last known, and why nothing newer is. */
export function statusAfter(error: Error, host: string, before = NOTHING): Status {
  const problem =
    error instanceof HostKeyError
      ? { kind: 'host-key-changed', detail: `${error.message}; if that is right, run \`glacis ssh trust\`` }
      : { kind: 'ssh-failed', detail: error.message };
  const others = before.alerts.filter(({ kind }) => !FAILURES.includes(kind));
  return { ...before, alerts: [...alertsOf([{ ...problem, subject: host }], before), ...others] };
}
