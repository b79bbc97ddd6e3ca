import { printable } from '../../compiler/diagnostic.js';
import type { Outcome, Step } from '../../compiler/interpreter/interpreter.js';
import { writeOutcome } from '../../compiler/interpreter/packet-form.js';
import { stateOf, type Packet } from '../../compiler/interpreter/packet.js';
import { formatIp, formatIpRange, type Family } from '../../compiler/model/ip.js';
import { PROTOCOL } from '../../compiler/model/services.js';
import { describeOrigin, endsStage, type Effect, type Translation } from '../../compiler/resolve/resolved.js';

/** The rule that settled the packet's fate, if one did. */
export function decidingStep({ steps, verdict }: Outcome): Step | undefined {
  return steps.findLast(({ stage, rule }) => endsStage(rule.action) && (verdict !== 'pass' || stage === 'policy'));
}

/** A step as JSON shows it. */
export function stepForm({ stage, rule: { origin } }: Step): Record<string, unknown> {
  return {
    stage,
    id: origin.id,
    ruleSet: origin.ruleSet,
    position: origin.position,
    action: origin.action,
    line: origin.at.line,
  };
}

export function describePacket(packet: Packet): string {
  const { family, protocol, icmpType, icmpCode } = packet;
  const end = (address: bigint, port: number | undefined): string => {
    const text = formatIp(address, family);
    return port === undefined ? text : family === 6 ? `[${text}]:${port}` : `${text}:${port}`;
  };
  const name = Object.entries(PROTOCOL).find(([, number]) => number === protocol)?.[0] ?? `protocol ${protocol}`;
  const type = icmpType === undefined ? '' : ` ${icmpType}/${icmpCode ?? 0}`;
  return `${name}${type} ${end(packet.source, packet.sourcePort)} -> ${end(packet.destination, packet.destinationPort)}`;
}

export function describeTrace(packet: Packet, outcome: Outcome): string[] {
  const rows = outcome.steps.map((step) => {
    const { origin } = step.rule;
    const comment = origin.position < 0 ? '' : (origin.comment.trim().split('\n')[0] ?? '').slice(0, 70);
    return [
      describeOrigin(origin),
      describeWork(step, packet.family),
      origin.position < 0 ? '' : `line ${origin.at.line}`,
      comment,
    ];
  });
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return [
    `${describePacket(packet)}, ${stateOf(packet)}, ${packet.in === undefined ? 'sent by the firewall' : `arrives on ${packet.in}`}`,
    ...rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd()),
    describeFate(outcome),
  ].map(printable);
}

function describeFate(outcome: Outcome): string {
  const { verdict, path, packet } = outcome;
  if (verdict === 'pass')
    return `pass: ${path === 'input' ? 'delivered to the firewall' : `leaves by ${packet.out}`} as ${describePacket(packet)}`;
  if (verdict === 'reject') return `reject: answered with ${outcome.rejectedWith} (${writeOutcome(outcome).with})`;
  if (verdict === 'queue') return 'queue: a program on the firewall decides';
  const step = decidingStep(outcome);
  if (!step) return path ? 'drop: no rule accepts it' : 'drop: there is no route for it';
  return step.rule.action.kind === 'reject' ? 'drop: rejected, but a packet like this is never answered' : 'drop';
}

function describeWork({ rule: { origin, effects, action } }: Step, family: Family): string {
  const changes =
    action.kind === 'translate'
      ? [
          ...(action.destination ? [describeTranslation('destination', action.destination, family)] : []),
          ...action.sources.slice(0, 1).map(({ translation }) => describeTranslation('source', translation, family)),
        ]
      : [origin.action];
  return [...changes, ...new Set(effects.flatMap(describeEffect))].join(', ');
}

function describeTranslation(end: string, { to, ports }: Translation, family: Family): string {
  const address =
    'range' in to ? ` ${formatIpRange(to.range, family)}` : to.kind === 'interface' ? " the interface's address" : '';
  return `${end} to${address}${ports ? ` port ${[...new Set(ports.range)].join('-')}` : ''}`;
}

function describeEffect(effect: Effect): string[] {
  if (effect.kind === 'mark') return [`mark 0x${effect.value.toString(16)}`];
  if (effect.kind === 'classify') return [`class ${effect.trafficClass}`];
  return effect.kind === 'log' || effect.kind === 'copy' ? [effect.kind] : [];
}
