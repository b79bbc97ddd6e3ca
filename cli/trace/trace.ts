import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { printableJson } from '../../agent/terminal/json.js';
import { decodeText } from '../../compiler/address-list/index.js';
import type { Hop } from '../../compiler/analysis/paths/follow.js';
import { resolveFirewall } from '../../compiler/compile.js';
import { printable, type SourcePosition } from '../../compiler/diagnostic.js';
import { isExpected } from '../../compiler/interpreter/expectation.js';
import { interpret, type Outcome } from '../../compiler/interpreter/interpreter.js';
import { PacketError, writeOutcome, type PacketForm } from '../../compiler/interpreter/packet-form.js';
import { loadPolicy, type Loaded, type Selection } from '../load.js';
import { readLimited } from '../files.js';
import { report } from '../report.js';
import { decidingStep, describeTrace, stepForm } from '../../compiler/interpreter/describe.js';
import { routeThrough, type Route } from './follow.js';
import { arriving } from '../../compiler/interpreter/arriving.js';
import { surroundingsOf, type SurroundingFlags } from './surroundings.js';

const MAX_PACKETS_BYTES = 256 << 20;
const CHARACTERS_PER_WRITE = 1 << 16;

export interface TraceFlags extends Selection, SurroundingFlags {
  readonly packets?: string;
  readonly json?: boolean;
  readonly follow?: boolean;
  readonly in?: string;
}

export async function trace(path: string, flags: TraceFlags): Promise<void> {
  const { firewall: name, target, packets, json, follow, address, set, interfaces, ...form } = flags;
  if (packets !== undefined && Object.keys(form).length > 0)
    throw new Error('give either --packets or the flags of one packet');
  if (packets === undefined && Object.keys(form).length === 0)
    throw new Error('describe a packet, as in --src 192.0.2.7 --dst 198.51.100.1 --dport 443');
  const loaded = await loadPolicy(path, name);
  if (!loaded) return;
  const beside = packets === undefined ? '' : join(dirname(packets), 'interfaces.json');
  const given = { address, set, interfaces: interfaces ?? (existsSync(beside) ? beside : undefined) };
  const isPath = follow === true || (name === undefined && loaded.units.length > 1);
  const route = await (isPath ? routeThrough : routeAt)(loaded, name, target, given);
  if (!route) return;

  if (packets === undefined) {
    const hops = route.follow(form);
    const text = hops.flatMap(({ firewall, packet, outcome }) => {
      const lines = describeTrace(packet, outcome);
      return isPath ? [printable(`${firewall.name}:`), ...lines.map((line) => `  ${line}`)] : lines;
    });
    console.log(
      json ? printableJson({ ...resultOf(hops, isPath, true), assumed: route.assumed() }, 2) : text.join('\n'),
    );
  } else {
    traceFile(route, isPath, packets);
  }
  for (const assumption of route.assumed()) console.error(printable(`glacis: note: assuming that ${assumption}`));
}

/** One firewall on its own. */
function routeAt(
  loaded: Loaded,
  name: string | undefined,
  target: string | undefined,
  flags: SurroundingFlags,
): Route | undefined {
  const { firewall, diagnostics } = resolveFirewall(loaded.policy, name ?? loaded.units[0]!.name, {
    target,
    externals: loaded.externals,
  });
  report(diagnostics);
  if (!firewall) return undefined;
  const surroundings = surroundingsOf(firewall, flags);
  return {
    follow(form) {
      const packet = arriving(firewall, form, surroundings);
      return [{ firewall, packet, outcome: interpret(firewall, packet, surroundings.network, surroundings) }];
    },
    assumed: () => [...surroundings.assumed],
  };
}

/** What the last firewall did and, for a path, what each did. */
function resultOf(hops: readonly Hop[], isPath: boolean, withSteps: boolean): Record<string, unknown> {
  const lines = hops.map(({ firewall, packet, outcome }) => ({
    ...(isPath && { firewall: firewall.name, in: packet.in ?? null }),
    ...outcomeLine(outcome),
    ...(withSteps && { steps: outcome.steps.map(stepForm) }),
  }));
  return { ...lines.at(-1), ...(isPath && { hops: lines }) };
}

function outcomeLine(outcome: Outcome): Record<string, unknown> {
  const step = decidingStep(outcome);
  return { ...writeOutcome(outcome), rule: step ? stepForm(step) : null };
}

function traceFile(route: Route, isPath: boolean, file: string): void {
  const bytes = readLimited(file, MAX_PACKETS_BYTES);
  if ('error' in bytes) throw new Error(`cannot read ${file}: ${bytes.error}`);
  let [batch, line] = ['', 0];
  for (const [, text = ''] of decodeText(bytes).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (text.trim() !== '') batch += `${printableJson(traceLine(route, isPath, text, { file, line }))}\n`;
    if (batch.length < CHARACTERS_PER_WRITE) continue;
    process.stdout.write(batch);
    batch = '';
  }
  process.stdout.write(batch);
}

function traceLine(route: Route, isPath: boolean, text: string, at: SourcePosition): object {
  try {
    const { expect, ...form } = parseObject(text);
    // The examples of `check` and `diff` have this remark.
    delete form.assuming;
    const hops = route.follow(form);
    const { outcome } = hops.at(-1)!;
    if (expect && !isExpected(outcome, expect as PacketForm)) {
      const message = `expected ${JSON.stringify(expect)}, got ${JSON.stringify(writeOutcome(outcome))}`;
      report([{ ...at, severity: 'warning', message }]);
      process.exitCode ||= 1;
    }
    return resultOf(hops, isPath, false);
  } catch (error) {
    if (!(error instanceof PacketError)) throw error;
    report([{ ...at, severity: 'error', message: error.message }]);
    // A line is printed all the same, so that results stay in step with packets.
    return { error: error.message };
  }
}

function parseObject(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  } catch {
    // Reported below, like any other line that is no object.
  }
  throw new PacketError('the line is not a JSON object');
}
