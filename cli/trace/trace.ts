import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../../compiler/address-list/index.js';
import { printable } from '../../compiler/diagnostic.js';
import { isExpected } from '../../compiler/interpreter/expectation.js';
import { interpret, type Outcome } from '../../compiler/interpreter/interpreter.js';
import { PacketError, readPacket, writeOutcome, type PacketForm } from '../../compiler/interpreter/packet-form.js';
import type { Packet } from '../../compiler/interpreter/packet.js';
import type { ResolvedFirewall } from '../../compiler/resolve/resolved.js';
import { readLimited, report, resolveFile, type Selection } from '../load.js';
import { decidingStep, describeTrace, stepForm } from './describe.js';
import { surroundingsOf, type SurroundingFlags, type Surroundings } from './surroundings.js';

const MAX_PACKETS_BYTES = 256 << 20;

export interface TraceFlags extends Selection, SurroundingFlags {
  readonly packets?: string;
  readonly json?: boolean;
  readonly in?: string;
}

export async function trace(path: string, flags: TraceFlags): Promise<void> {
  const { firewall: name, target, packets, json, address, set, interfaces, ...form } = flags;
  if (packets !== undefined && Object.keys(form).length > 0)
    throw new Error('give either --packets or the flags of one packet');
  const firewall = await resolveFile(path, { firewall: name, target });
  if (!firewall) return;
  const beside = packets === undefined ? '' : join(dirname(packets), 'interfaces.json');
  const surroundings = await surroundingsOf(firewall, {
    address,
    set,
    interfaces: interfaces ?? (existsSync(beside) ? beside : undefined),
  });

  if (packets === undefined) {
    const packet = complete(firewall, form, surroundings);
    const outcome = interpret(firewall, packet, surroundings.network, surroundings);
    const details = { ...outcomeLine(outcome), steps: outcome.steps.map(stepForm), assumed: [...surroundings.assumed] };
    console.log(json ? JSON.stringify(details, null, 2) : describeTrace(packet, outcome).join('\n'));
  } else {
    await traceFile(firewall, packets, surroundings);
  }
  for (const assumption of surroundings.assumed) console.error(printable(`glacis: note: assuming that ${assumption}`));
}

/** A packet that does not say where it arrives comes the way that its source would be reached. */
function complete({ devices }: ResolvedFirewall, form: PacketForm, { network }: Surroundings): Packet {
  const packet = readPacket(form, Math.floor(Date.now() / 1000));
  if (form.in === null || (packet.in === 'local' && !devices.some(({ name }) => name === 'local')))
    return { ...packet, in: undefined };
  if (packet.in !== undefined || network.isOwn(packet.family, packet.source)) return packet;
  const arrival = network.towards(packet.family, packet.source);
  if (arrival === undefined)
    throw new PacketError('the firewall has no interface for the packet to arrive on; name one with "in"');
  return { ...packet, in: arrival };
}

function outcomeLine(outcome: Outcome): Record<string, unknown> {
  const step = decidingStep(outcome);
  return { ...writeOutcome(outcome), rule: step ? stepForm(step) : null };
}

async function traceFile(firewall: ResolvedFirewall, file: string, surroundings: Surroundings): Promise<void> {
  const bytes = await readLimited(file, MAX_PACKETS_BYTES);
  if ('error' in bytes) throw new Error(`cannot read ${file}: ${bytes.error}`);
  const results = decodeText(bytes)
    .split(/\r\n?|\n/)
    .flatMap((text, index) => {
      if (text.trim() === '') return [];
      const at = { file, line: index + 1 };
      try {
        const { expect, ...form } = parseObject(text);
        const outcome = interpret(firewall, complete(firewall, form, surroundings), surroundings.network, surroundings);
        if (expect && !isExpected(outcome, expect as PacketForm)) {
          report([
            {
              ...at,
              severity: 'warning',
              message: `expected ${JSON.stringify(expect)}, got ${JSON.stringify(writeOutcome(outcome))}`,
            },
          ]);
          process.exitCode ||= 1;
        }
        return [outcomeLine(outcome)];
      } catch (error) {
        if (!(error instanceof PacketError)) throw error;
        report([{ ...at, severity: 'error', message: error.message }]);
        // A line is printed all the same, so that results stay in step with packets.
        return [{ error: error.message }];
      }
    });
  process.stdout.write(results.map((result) => `${JSON.stringify(result)}\n`).join(''));
}

function parseObject(text: string): PacketForm {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as PacketForm;
  } catch {
    // Reported below, like any other line that is no object.
  }
  throw new PacketError('the line is not a JSON object');
}
