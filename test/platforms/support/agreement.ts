/** Holds a reader of a target's text against the interpreter. */
import { compileFirewall, formatDiagnostic } from '../../../compiler/index.js';
import { isExpected } from '../../../compiler/interpreter/expectation.js';
import { writeOutcome, type OutcomeForm } from '../../../compiler/interpreter/packet-form.js';
import { stateOf, type Packet } from '../../../compiler/interpreter/packet.js';
import { formatIp, networkOf } from '../../../compiler/model/ip.js';
import type { Artifact } from '../../../compiler/targets/artifact.js';
import { counterName } from '../../../compiler/targets/inventory.js';
import { policyOf, type FirewallSpec } from '../../support/fwb.js';
import { randomFirewall, type Features } from '../../support/random-policy.js';
import { Host } from './host.js';

/** What became of a packet. A key that is left out is not compared, as for a port that the platform chooses. */
export interface Fate extends OutcomeForm {
  /** The names of the counters that it added to, of those that the artifact lists. */
  readonly counted?: readonly string[];
  /** The counters to compare, if not all of them. */
  readonly among?: ReadonlySet<string>;
  readonly logged?: boolean;
}

/** Reads an artifact's text, and throws on anything that the platform would refuse. No fate means no opinion. */
export type Reader = (artifact: Artifact, host: Host) => (packet: Packet) => Fate | undefined;

export interface Subject {
  readonly target: string;
  readonly reader: Reader;
}

/** The packets on which reader and interpreter differ, as text. */
export function disagreements(reader: Reader, artifact: Artifact, host: Host, packets: readonly Packet[]): string[] {
  const fateOf = reader(artifact, host);
  const listed = new Set(artifact.counters.map(({ name }) => name));
  return packets.flatMap((packet) => {
    const outcome = host.interpret(packet);
    if (isLeftOpen(host, packet, outcome)) return [];
    const found = fateOf(packet);
    if (!found) return [];
    const { counted, among = listed, logged, ...fate } = found;
    const has = (kind) => outcome.steps.filter(({ rule }) => rule.effects.some((effect) => effect.kind === kind));
    const counts = has('count')
      .map(({ rule }) => counterName(rule.origin))
      .filter((name) => among.has(name));
    const isDelivered = outcome.path === 'input' && outcome.translations.source;
    const agrees =
      isExpected(
        outcome,
        isDelivered ? Object.fromEntries(Object.entries(fate).filter(([key]) => !/^s(rc|port)/.test(key))) : fate,
      ) &&
      (!counted || counted.toSorted().join() === counts.sort().join()) &&
      (logged === undefined || logged === has('log').length > 0);
    if (agrees) return [];
    const shown = {
      ...packet,
      source: formatIp(packet.source, packet.family),
      destination: formatIp(packet.destination, packet.family),
    };
    const rules = outcome.steps.map(
      ({ stage, rule }) => `${stage}: ${rule.origin.ruleSet} ${rule.origin.position} ${counterName(rule.origin)}`,
    );
    return [JSON.stringify({ packet: shown, reader: found, interpreter: { ...writeOutcome(outcome), rules } })];
  });
}

/** The differences that every such platform has from the model, which docs/targets.md lists. */
function isLeftOpen(host: Host, packet: Packet, outcome): boolean {
  const translatable = stateOf(packet) === 'new' ? outcome : host.interpret({ ...packet, state: 'new' });
  const { source, destination } = translatable.translations;
  if (packet.in === undefined && destination) return true;
  if (
    stateOf(packet) !== 'new' &&
    (source ||
      destination ||
      translatable.steps.some(({ rule }) => rule.action.kind === 'translate') ||
      (outcome.verdict === 'pass' && translatable.verdict !== 'pass'))
  )
    return true;
  // The model would forward to a link-local address, which no host does.
  if (packet.family === 6 && outcome.packet.destination >> 118n === 0x3fan && outcome.path !== 'input') return true;
  // Only Linux answers for the first address of an IPv6 network that it is given at run time.
  const { destination: to } = outcome.packet;
  const given = host.firewall.devices.flatMap(({ name, dynamic }) => (dynamic && host.interfaces.get(name)) || []);
  if (packet.family === 6 && given.some((own) => own.family === 6 && networkOf(own)[0] === to)) return true;
  // It has no route, so Linux shows it to no rule of the policy.
  return outcome.path === undefined && host.network.route(outcome.packet) === undefined;
}

export interface RandomOptions extends Features {
  /** What the target may refuse. The rule that such an error names is disabled, and the policy compiled again. */
  readonly refusals?: RegExp;
  /** Changes the policy first, as to its version or options. */
  readonly adapt?: (spec: FirewallSpec) => FirewallSpec;
  readonly verify?: boolean;
  readonly optimize?: boolean;
  readonly packets?: number;
}

/** Without the objects that only Linux has. */
export function portable(spec: FirewallSpec): FirewallSpec {
  const replace = (_, value) =>
    typeof value !== 'string'
      ? value
      : value.startsWith('custom:')
        ? 'udp/53>'
        : /^mac:|^host:.*,/.test(value)
          ? '10.1.0.10'
          : value;
  return JSON.parse(JSON.stringify(spec), replace);
}

/** Compiles a random policy. `refused` has the errors of the rules that had to go. */
export function compileRandom(target: string, seed: number, options: RandomOptions = {}) {
  const { refusals, adapt = (same) => same, verify, optimize } = options;
  const spec = adapt(portable(randomFirewall(seed, options)));
  const refused: string[] = [];
  for (;;) {
    const { artifact, firewall, diagnostics } = compileFirewall(policyOf(spec), 'gw', { target, verify, optimize });
    if (artifact) return { spec, artifact, host: new Host(firewall!), diagnostics, refused };
    const error = diagnostics.find(({ severity }) => severity === 'error')!;
    const [, set, position] = /^(\w+) rule (\d+)/.exec(error.message) ?? [];
    const rule = { Policy: spec.policy, NAT: spec.nat, ...spec.branches, ...spec.natBranches }[set]?.[position];
    if (!rule || rule.disabled || !refusals?.test(error.message))
      throw new Error(`seed ${seed}: ${formatDiagnostic(error)}`);
    rule.disabled = true;
    refused.push(error.message);
  }
}

/** Throws if the reader and the interpreter differ on a random policy. Returns what the target refused. */
export function agreeOnRandom({ target, reader }: Subject, seed: number, options: RandomOptions = {}): string[] {
  const { artifact, host, refused } = compileRandom(target, seed, options);
  const found = disagreements(reader, artifact, host, host.packets(seed, options.packets ?? 400));
  if (found.length > 0)
    throw new Error(`seed ${seed}: ${found.length} packets differ\n${found.slice(0, 2).join('\n')}`);
  return refused;
}

/** True if the reader differs from the interpreter once `plant` has changed it. */
export function catchesFault(reader: Reader, artifact: Artifact, host: Host, plant: (text: string) => string): boolean {
  const files = artifact.files.map((file) => ({ ...file, content: plant(file.content) }));
  if (files.every(({ content }, index) => content === artifact.files[index].content))
    throw new Error('no fault was planted');
  return disagreements(reader, { ...artifact, files }, host, host.packets(1, 1500)).length > 0;
}
