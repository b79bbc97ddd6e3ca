import { parseIp } from '../model/ip.js';
import type { Translation } from '../resolve/resolved.js';
import type { Outcome } from './interpreter.js';
import { writeOutcome, type PacketForm } from './packet-form.js';

/** True if every key of `expected` is as in the outcome, or is a choice that a pool leaves to the kernel. */
export function isExpected(outcome: Outcome, expected: PacketForm): boolean {
  const actual: PacketForm = { ...writeOutcome(outcome) };
  const { source, destination } = outcome.verdict === 'pass' ? outcome.translations : {};
  const addressFits = (value: unknown, ours: unknown, { to }: Partial<Translation> = {}): boolean => {
    const [address, own] = [value, ours].map((text) => (typeof text === 'string' ? parseIp(text)?.address : undefined));
    return (
      address !== undefined &&
      (address === own || (to?.kind === 'pool' && to.range[0] <= address && address <= to.range[1]))
    );
  };
  const portFits = (value: unknown, { ports, random }: Partial<Translation> = {}): boolean =>
    typeof value === 'number' && (ports ? ports.range[0] <= value && value <= ports.range[1] : random === true);

  return Object.entries(expected).every(([key, value]) => {
    if (value === actual[key]) return true;
    if (key === 'src' || key === 'dst') return addressFits(value, actual[key], key === 'src' ? source : destination);
    return (key === 'sport' && portFits(value, source)) || (key === 'dport' && portFits(value, destination));
  });
}
