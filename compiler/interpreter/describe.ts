import { flowText, translationText } from '../analysis/describe/text.js';
import { printable } from '../diagnostic.js';
import type { Outcome, Step } from './interpreter.js';
import { writeOutcome } from './packet-form.js';
import { stateOf, type Packet } from './packet.js';
import { formatIp, type Family } from '../model/ip.js';
import { describeOrigin, endsStage, type Effect } from '../resolve/resolved.js';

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

function describePacket(packet: Packet): string {
  const { family, protocol: proto, sourcePort: sport, destinationPort: dport, icmpType: type, icmpCode: code } = packet;
  return flowText({
    src: formatIp(packet.source, family),
    dst: formatIp(packet.destination, family),
    proto,
    sport,
    dport,
    type,
    code,
  });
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

export function describeFate(outcome: Outcome): string {
  const { verdict, path, packet } = outcome;
  if (verdict === 'pass')
    return `pass: ${path === 'input' ? 'delivered to the firewall' : `leaves by ${packet.out}`} as ${describePacket(packet)}`;
  if (verdict === 'reject') return `reject: answered with ${outcome.rejectedWith} (${writeOutcome(outcome).with})`;
  if (verdict === 'queue') return 'queue: a program on the firewall decides';
  const step = decidingStep(outcome);
  if (!step) return path ? 'drop: no rule accepts it' : 'drop: there is no route for it';
  return step.rule.action.kind === 'reject' ? 'drop: rejected, but a packet like this is never answered' : 'drop';
}

export function describeWork({ rule: { origin, effects, action } }: Step, family: Family): string {
  const changes =
    action.kind === 'translate'
      ? [
          ...(action.destination ? [translationText('destination', action.destination, family)] : []),
          ...action.sources.slice(0, 1).map(({ translation }) => translationText('source', translation, family)),
        ]
      : [origin.action];
  return [...changes, ...new Set(effects.flatMap(describeEffect))].join(', ');
}

function describeEffect(effect: Effect): string[] {
  if (effect.kind === 'mark') return [`mark 0x${effect.value.toString(16)}`];
  if (effect.kind === 'classify') return [`class ${effect.trafficClass}`];
  return effect.kind === 'log' || effect.kind === 'copy' ? [effect.kind] : [];
}
