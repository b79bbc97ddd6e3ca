/**
 * The specification of a resolved firewall: what becomes of one packet. Every processor, target and analysis is tested
 * against it, so it stays small and takes no shortcuts.
 */
import { holds, type Condition } from '../conditions/condition.js';
import type { End, Path } from '../conditions/fields.js';
import { contains } from '../model/ranges.js';
import type { Rejection } from '../model/rules.js';
import { PROTOCOL } from '../model/services.js';
import {
  STAGE_PATHS,
  type Effect,
  type ResolvedFirewall,
  type Rule,
  type Stage,
  type TranslateAction,
  type Translation,
} from '../resolve/resolved.js';
import { answer, type RunTime } from './answer.js';
import type { Network } from './network.js';
import { stateOf, type Packet } from './packet.js';

export interface Step {
  readonly stage: Stage;
  readonly rule: Rule;
}

export interface Outcome {
  /** `queue`: a program on the firewall decides. */
  readonly verdict: 'pass' | 'drop' | 'reject' | 'queue';
  readonly rejectedWith?: Rejection;
  /** Absent if the packet was not routed. */
  readonly path?: Path;
  /** As it was last seen: translated, marked, and with its outbound interface. */
  readonly packet: Packet;
  readonly translations: Readonly<Partial<Record<End, Translation>>>;
  /** The rules that applied, in order. */
  readonly steps: readonly Step[];
}

export function interpret(firewall: ResolvedFirewall, arriving: Packet, network: Network, runTime: RunTime): Outcome {
  const lists = firewall.families[arriving.family]?.lists;
  const sent = arriving.in === undefined;
  const translatable = stateOf(arriving) === 'new';
  const steps: Step[] = [];
  const translations: Partial<Record<End, Translation>> = {};
  // The firewall's own packets are routed before any rule sees them. For others, the path is not known yet.
  let packet: Packet = { ...arriving, out: sent ? (network.route(arriving) ?? undefined) : undefined };
  let path: Path = sent ? 'output' : 'forward';

  const matches = (condition: Condition): boolean => holds(condition, (test) => answer(test, packet, path, runTime));

  /** The rule that ends the stage, if one does. */
  const walk = (stage: Stage, list: string): Rule | undefined => {
    for (const rule of lists?.get(list) ?? []) {
      if (
        !matches(rule.match) ||
        !rule.limits.every((limit) => runTime.guess({ kind: 'limit', id: rule.origin.id, limit }))
      )
        continue;
      steps.push({ stage, rule });
      packet = rule.effects.reduce(affect, packet);
      const { action } = rule;
      if (action.kind === 'continue' || action.kind === 'custom') continue;
      if (action.kind === 'return') return undefined;
      if (action.kind !== 'branch' && action.kind !== 'goto') return rule;
      const ending = walk(stage, action.list);
      if (ending || action.kind === 'goto') return ending;
    }
    return undefined;
  };

  let sources: TranslateAction['sources'] = [];
  const translateSource = (): Packet => {
    const chosen = sources.find(({ when }) => matches(when));
    translations.source = chosen?.translation;
    return chosen ? translate(packet, 'source', chosen.translation, network) : packet;
  };

  /** The outcome, if the stage stops the packet. */
  const run = (stage: Stage): Outcome | undefined => {
    if (!STAGE_PATHS[stage].includes(path) || (stage.includes('nat') && !translatable)) return undefined;
    const action = walk(stage, stage)?.action;
    if (action?.kind === 'translate') {
      if (action.destination) packet = translate(packet, 'destination', action.destination, network);
      translations.destination ??= action.destination;
      sources = action.sources;
    }
    if (action?.kind === 'reject') {
      const rejectedWith = action.resetTcp && packet.protocol === PROTOCOL.tcp ? 'tcp-reset' : action.icmp;
      if (network.canAnswer(packet, rejectedWith))
        return { verdict: 'reject', rejectedWith, path, packet, translations, steps };
    }
    const undecided = stage === 'policy' && lists !== undefined && action === undefined;
    if (action?.kind === 'drop' || action?.kind === 'reject' || undecided)
      return { verdict: 'drop', path, packet, translations, steps };
    return action?.kind === 'queue' ? { verdict: 'queue', path, packet, translations, steps } : undefined;
  };

  const early = run('raw') ?? run('mark-in') ?? run('nat') ?? run('dnat');
  if (early) return { ...early, path: undefined };

  const out = network.route({ ...packet, out: arriving.out });
  if (out === undefined) return { verdict: 'drop', packet, translations, steps };
  // The policy sees the interface that the firewall's own packet had before NAT sent it elsewhere, as it does on Linux.
  if (!sent) [packet, path] = out === null ? [packet, 'input'] : [{ ...packet, out }, 'forward'];

  const stopped = run('mark-through');
  if (stopped) return stopped;
  const { source, sourcePort } = packet;
  packet = translateSource();
  const decided = run('policy');
  if (decided) return decided;

  packet = { ...packet, source, sourcePort, out: out ?? undefined };
  return (
    run('mark-out') ??
    run('snat') ??
    run('snat-input') ?? { verdict: 'pass', path, packet: translateSource(), translations, steps }
  );
}

function affect(packet: Packet, effect: Effect): Packet {
  if (effect.kind === 'restoreMark') return { ...packet, mark: ((packet.connectionMark ?? 0) & effect.mask) >>> 0 };
  if (effect.kind !== 'mark') return packet;
  const field = effect.of === 'packet' ? 'mark' : 'connectionMark';
  return { ...packet, [field]: (((packet[field] ?? 0) & ~effect.mask) | effect.value) >>> 0 };
}

/** Where the kernel is free to choose from a pool, this keeps the old value if it can, or else takes the lowest. */
function translate(packet: Packet, end: End, { to, ports }: Translation, network: Network): Packet {
  let address = packet[end];
  if (to.kind === 'network') address = to.range[0] | (address & (to.range[1] - to.range[0]));
  if (to.kind === 'pool' && !contains(to.members ?? [to.range], address)) address = to.range[0];
  if (to.kind === 'interface') {
    const device = (end === 'source' ? packet.out : packet.in) ?? network.loopback;
    address = network.primaryAddress(device, packet.family) ?? address;
  }
  const port = packet[`${end}Port`] ?? 0;
  if (!ports || (port >= ports.range[0] && port <= ports.range[1])) return { ...packet, [end]: address };
  return { ...packet, [end]: address, [`${end}Port`]: ports.range[0] };
}
